using System;
using ArmController.Firmware.Control;
using ArmController.Firmware.Motion;
using ArmController.Geometry;

namespace ArmController.Firmware.Gcode
{
    /// <summary>
    /// The programmed pose and its offsets. X, Y, Z, A, B and C are whole millionths of a millimetre or degree, so that any number of
    /// relative moves adds up exactly.
    /// </summary>
    internal sealed class Coordinates
    {
        /// <summary>The offsets of G54 and G92.</summary>
        public readonly long[] Work = new long[6], Shift = new long[6];

        /// <summary>The present line's target, in metres and radians.</summary>
        public readonly float[] Pose = new float[6];

        private const float Metres = 1e-9f, Radians = Scalar.RadiansPerDegree / 1e6f;
        private const long Turn = 360000000;

        private readonly Machine machine;
        private readonly Mover mover;
        private readonly MoveQueue queue;
        private readonly long[] position = new long[6], target = new long[6], keptWork = new long[6];
        private int revision = -1;
        private bool turned = true;

        public Coordinates(Machine machine, Mover mover, MoveQueue queue)
        {
            this.machine = machine;
            this.mover = mover;
            this.queue = queue;
        }

        /// <summary>Whether G-code was the last to move the robot, so that the programmed pose still holds.</summary>
        public bool IsCurrent => revision == queue.Revision;

        /// <summary>Takes the pose at which all queued motion ends for the programmed one, as a status report would print it.</summary>
        public void Adopt()
        {
            mover.GetPlannedPose(Pose);
            for (int i = 0; i < 3; i++)
            {
                position[i] = Round(Pose[i] * 1e6f) * 1000;
                position[i + 3] = Round(Pose[i + 3] * (Scalar.DegreesPerRadian * 1e4f)) * 100;
            }

            revision = queue.Revision;
            turned = true;
        }

        /// <summary>Works out a line's target. False if that is where the robot will be anyway.</summary>
        public bool Aim(GcodeBlock block)
        {
            bool absolute = block.Codes[Group.Once] == Code.MachineCoordinates, differs = false;
            bool relative = !absolute && block.Codes[Group.Distance] == Code.Relative;
            Array.Copy(position, target, 6);
            for (int i = 0, given = Given(block); given != 0; i++, given >>= 1)
            {
                if ((given & 1) == 0) continue;
                long value = Read(block, i) + (relative ? position[i] : absolute ? 0 : Work[i] + Shift[i]);
                if (value == target[i]) continue;
                target[i] = value;
                differs = true;
                turned |= i > 2;
            }

            return differs;
        }

        /// <summary>Writes the target to <see cref="Pose"/> and to a transform, which must be the same one every time.</summary>
        public void GetTarget(Transform result)
        {
            result.SetPosition(Pose[0] = target[0] * Metres, Pose[1] = target[1] * Metres, Pose[2] = target[2] * Metres);
            if (turned) result.SetRollPitchYaw(Pose[3] = target[3] % Turn * Radians, Pose[4] = target[4] % Turn * Radians, Pose[5] = target[5] % Turn * Radians);
        }

        /// <summary>Metres from the programmed position to the target along an axis.</summary>
        public float Way(int axis) => (target[axis] - position[axis]) * Metres;

        /// <summary>Metres from the programmed position to the target.</summary>
        public float Distance()
        {
            float x = Way(0), y = Way(1), z = Way(2);
            return Scalar.Sqrt(x * x + y * y + z * z);
        }

        /// <summary>The move to the target has been queued.</summary>
        public void Arrive()
        {
            Array.Copy(target, position, 6);
            revision = queue.Revision;
            turned = false;
        }

        /// <summary>Carries out G10, G92 or G92.1.</summary>
        public void SetOffset(GcodeBlock block)
        {
            int code = block.Codes[Group.Once];
            if (code == Code.ClearShift) Array.Clear(Shift, 0, 6);
            for (int i = 0, given = code == Code.ClearShift ? 0 : Given(block); given != 0; i++, given >>= 1)
            {
                if ((given & 1) == 0) continue;
                long value = Read(block, i);
                if (code == Code.SetShift) Shift[i] = position[i] - Work[i] - value;
                else Work[i] = block.Get('L') == 2 ? value : position[i] - Shift[i] - value;
            }

            if (!machine.Checking) Array.Copy(Work, keptWork, 6);
            Publish();
        }

        /// <summary>Forgets G92, and what check mode did to G54.</summary>
        public void Reset()
        {
            Array.Clear(Shift, 0, 6);
            Array.Copy(keptWork, Work, 6);
            Publish();
        }

        /// <summary>A bit for each axis of the pose that a line names.</summary>
        private static int Given(GcodeBlock block) => block.Words >> ('X' - 'A') | (block.Words & 7) << 3;

        private static long Round(float value) => (long)(value < 0 ? value - 0.5f : value + 0.5f);

        /// <summary>An axis word as it was typed: a float gives back its first seven digits exactly.</summary>
        private static long Read(GcodeBlock block, int axis)
        {
            float value = block.Values[axis < 3 ? 'X' - 'A' + axis : axis - 3];
            int whole = (int)value, size = whole < 0 ? -whole : whole, grain = size < 8 ? 1 : size < 100 ? 10 : size < 1000 ? 100 : 1000;
            long exact = whole * 1000000L + Round((value - whole) * (1000000 / grain)) * grain;
            return axis < 3 && block.Codes[Group.Units] == Code.Inches ? exact * 127 / 5 : exact;
        }

        private void Publish()
        {
            for (int i = 0; i < 6; i++) machine.Readout.WorkOffset[i] = (Work[i] + Shift[i]) * (i < 3 ? Metres : Radians);
            machine.Readout.OffsetRevision++;
        }
    }
}

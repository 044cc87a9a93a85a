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
        /// <summary>G54 to G59.</summary>
        public const int Systems = 6;

        /// <summary>The groups whose codes change the offset.</summary>
        public const int OffsetGroups = 1 << Group.Work | 1 << Group.ToolLength;

        /// <summary>The offset of G92.</summary>
        public readonly long[] Shift = new long[6];

        /// <summary>The offset of G43.1, along Z.</summary>
        public long ToolLength;

        /// <summary>The present line's target, in metres and radians.</summary>
        public readonly float[] Pose = new float[6];

        private const float Metres = 1e-9f, OnTheSpot = 5e-6f, Radians = Scalar.RadiansPerDegree / 1e6f;
        private const long Turn = 360000000;

        private readonly Machine machine;
        private readonly Mover mover;
        private readonly MoveQueue queue;
        private readonly long[] position = new long[6], target = new long[6], offset = new long[6];

        /// <summary>The offsets of all systems, once one has been set; and what they were before check mode changed one.</summary>
        private long[] systems, kept;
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
                position[i] = GcodeBlock.Round(Pose[i] * 1e6f) * 1000;
                position[i + 3] = GcodeBlock.Round(Pose[i + 3] * (Scalar.DegreesPerRadian * 1e4f)) * 100;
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
                long value = block.Exact(i);
                if (relative) value += position[i];
                else if (!absolute) value += (block.Groups & OffsetGroups) == 0 ? offset[i] : OffsetOf(block, i);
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
            if (turned)
            {
                result.SetRollPitchYaw(Pose[3] = target[3] % Turn * Radians, Pose[4] = target[4] % Turn * Radians, Pose[5] = target[5] % Turn * Radians);
            }
        }

        /// <summary>Metres from the programmed position to the target along an axis.</summary>
        public float Way(int axis) => (target[axis] - position[axis]) * Metres;

        /// <summary>Metres from the programmed position to the target.</summary>
        public float Distance()
        {
            float x = Way(0), y = Way(1), z = Way(2);
            return Scalar.Sqrt(x * x + y * y + z * z);
        }

        /// <summary>A line's feed in metres per second. For a turn on the spot F is in degrees, which G20 does not scale.</summary>
        public float FeedOf(GcodeBlock block)
        {
            bool turnsInInches = block.Codes[Group.Units] == Code.Inches && block.Codes[Group.Motion] == Code.Line && Distance() < OnTheSpot;
            return (turnsInInches ? block.Feed / block.Unit : block.Feed) / 60000;
        }

        /// <summary>The move to the target has been queued.</summary>
        public void Arrive()
        {
            Array.Copy(target, position, 6);
            revision = queue.Revision;
            turned = false;
        }

        /// <summary>The offset of a work coordinate system along an axis. G54 is system 0.</summary>
        public long Work(int system, int axis) => systems == null ? 0 : systems[6 * system + axis];

        /// <summary>Carries out G10, G92, G92.1, G43, G43.1, G49 and a change of the work coordinate system.</summary>
        public void SetOffset(GcodeBlock block)
        {
            int code = block.Codes[Group.Once], system = SystemOf(block.Codes);
            if (block.Has(Group.ToolLength)) ToolLength = block.Codes[Group.ToolLength] == Code.GivenLength ? block.Exact(2) : 0;
            if (code == Code.ClearShift) Array.Clear(Shift, 0, 6);
            for (int i = 0, given = code == Code.SetShift || code == Code.SetWork ? Given(block) : 0; given != 0; i++, given >>= 1)
            {
                if ((given & 1) == 0) continue;
                long value = block.Exact(i), rest = position[i] - value - (i == 2 ? ToolLength : 0);
                if (code == Code.SetShift) Shift[i] = rest - Work(system, i);
                else Store(block.Get('P') < 1 ? system : (int)block.Get('P') - 1, i, block.Get('L') == 2 ? value : rest - Shift[i]);
            }

            Select(block.Codes);
        }

        /// <summary>Forgets G92, the tool's length, and what check mode did to G54 to G59.</summary>
        public void Reset(int[] codes)
        {
            Array.Clear(Shift, 0, 6);
            ToolLength = 0;
            systems = kept ?? systems;
            kept = null;
            Select(codes);
        }

        /// <summary>Puts the work coordinate system of these modes in force, and has status reports show its offset.</summary>
        public void Select(int[] codes)
        {
            for (int i = 0, system = SystemOf(codes); i < 6; i++)
            {
                offset[i] = Work(system, i) + Shift[i] + (i == 2 ? ToolLength : 0);
                machine.Readout.WorkOffset[i] = offset[i] * (i < 3 ? Metres : Radians);
            }

            machine.Readout.OffsetRevision++;
        }

        /// <summary>A bit for each axis of the pose that a line names.</summary>
        private static int Given(GcodeBlock block) => block.Words >> ('X' - 'A') | (block.Words & 7) << 3;

        private static int SystemOf(int[] codes) => (codes[Group.Work] - Code.FirstSystem) / 10;

        /// <summary>The offset for a line that chooses a system or drops the tool's length, and moves as well.</summary>
        private long OffsetOf(GcodeBlock block, int axis) =>
            Work(SystemOf(block.Codes), axis) + Shift[axis] + (axis != 2 || block.Has(Group.ToolLength) ? 0 : ToolLength);

        [MayAllocate]
        private void Store(int system, int axis, long value)
        {
            systems ??= new long[6 * Systems];
            if (machine.Checking && kept == null) Array.Copy(systems, kept = new long[systems.Length], systems.Length);
            systems[6 * system + axis] = value;
        }
    }
}

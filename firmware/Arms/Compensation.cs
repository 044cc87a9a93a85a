using System;
using ArmController.Firmware.Control;
using ArmController.Firmware.Joints;
using ArmController.Firmware.Records;

namespace ArmController.Firmware.Arms
{
    /// <summary>
    /// Aims each servo past its target: by half its play, toward the side on which its gears bear, and by its lag along the way. It goes by
    /// the targets alone and never by a sensor, so at rest nothing changes and no servo hunts.
    /// </summary>
    internal sealed class Compensation : Subsystem
    {
        /// <summary>
        /// What gravity feed-forward adds to each joint, and the torque that holds each. Call <see cref="Stir"/> after a change.
        /// </summary>
        public readonly float[] Sag, Loads;

        /// <summary>Whether any servo has play, whose side its load decides.</summary>
        public readonly bool HasPlay;

        /// <summary>A target has turned round once it has gone back by this share of the play; less would be its jitter.</summary>
        private const float Reversal = 1 / 32f;

        private readonly Machine machine;
        private readonly Gear[] gears;
        private bool settled;

        public Compensation(Machine machine, RecordReader reader)
        {
            this.machine = machine;
            Sag = new float[machine.Joints.Length];
            Loads = new float[Sag.Length];
            gears = new Gear[reader.Byte()];
            for (int i = 0; i < gears.Length; i++)
            {
                gears[i] = new Gear(machine, reader);
                HasPlay |= gears[i].Half > 0;
            }
        }

        public void Stir() => settled = false;

        public override void Step()
        {
            Guard guard = machine.Guard;
            if (settled && guard.Still) return;
            settled = guard.Still;
            float[] feed = machine.Servos.Feed, change = guard.Change, loads = Loads;
            bool holds = machine.Alarm != null;
            Array.Copy(Sag, feed, feed.Length);
            foreach (Gear gear in gears)
            {
                int i = gear.Index;
                float[] moves = gear.Moves;
                float step = gear.Servo.Drives == null ? change[i] : gear.Servo.Mix(change);
                if (!holds)
                {
                    // The gears must overcome the load, and friction against the way that they last went.
                    float travel = gear.Travel + step, most = gear.Turn;
                    if (travel > most) gear.Drag = gear.Friction;
                    else if (travel < -most) gear.Drag = -gear.Friction;
                    gear.Travel = travel > most ? most : travel < -most ? -most : travel;
                    float push = gear.Drag + (moves == null ? loads[i] : Dot(moves, loads));
                    gear.Side = push > 0 ? gear.Half : push < 0 ? -gear.Half : 0;
                }

                float offset = gear.Side + step * gear.Lead;
                if (moves == null)
                {
                    feed[i] += offset;
                    continue;
                }

                for (i = 0; i < moves.Length; i++) feed[i] += moves[i] * offset;
            }
        }

        private static float Dot(float[] a, float[] b)
        {
            float sum = 0;
            for (int i = 0; i < a.Length; i++) sum += a[i] * b[i];
            return sum;
        }

        private sealed class Gear
        {
            public readonly int Index;
            public readonly Servo Servo;

            /// <summary>Half the play; half the travel that counts as turning round; the link's friction; the lag in frames.</summary>
            public readonly float Half, Turn, Friction, Lead;

            /// <summary>How far each joint goes when this servo alone goes by one; null if that is its own joint, one for one.</summary>
            public readonly float[] Moves;

            /// <summary>
            /// Where the target is between the two ends at which it counts as turning; the friction with its sign; the offset.
            /// </summary>
            public float Travel, Drag, Side;

            /// <summary>A link without friction and load still stays on the side to which it was pushed.</summary>
            private const float LeastFriction = 1e-6f;

            public Gear(Machine machine, RecordReader reader)
            {
                Index = reader.Byte();
                Servo = machine.Servos.All[Index];
                Half = reader.Float() / 2;
                Turn = Half * Reversal;
                Friction = reader.Float() + LeastFriction;
                Lead = reader.Float() / machine.Period;
                if (reader.Flag()) Moves = RecordLists.Floats(reader, machine.Joints.Length);
            }
        }
    }
}

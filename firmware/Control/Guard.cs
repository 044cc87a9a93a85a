using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Firmware.Control
{
    /// <summary>
    /// Stands between every source of motion and the outputs. Whatever it is asked for, its positions stay finite and inside each
    /// joint's position, speed and acceleration limits.
    /// </summary>
    internal sealed class Guard
    {
        /// <summary>The joint targets.</summary>
        public readonly float[] Position;

        /// <summary>Each joint's change in the last frame.</summary>
        public readonly float[] Change;

        /// <summary>Whether no joint moved in the last frame.</summary>
        public bool Still = true;

        /// <summary>Frames in which a source asked for more than the limits allow.</summary>
        public int Interventions;

        /// <summary>Room above the acceleration limit, so that a source that plans for exactly the limit is not clipped by rounding.</summary>
        private const float AccelerationMargin = 1.04f;

        private const float NoLimit = 1e6f;

        private readonly Limit[] limits;

        /// <summary>The same as a list, which the interpreter walks in half the opcodes.</summary>
        private readonly Limit first;

        public Guard(Joint[] joints, float period)
        {
            Position = new float[joints.Length];
            Change = new float[joints.Length];
            limits = new Limit[joints.Length];
            foreach (Joint joint in joints)
            {
                Position[joint.Index] = joint.Rest;
                limits[joint.Index] = new Limit(joint, period);
            }

            for (int i = limits.Length - 1; i >= 0; i--)
            {
                limits[i].Next = first;
                first = limits[i];
            }
        }

        /// <summary>Stops dead, whatever the acceleration: for an emergency stop.</summary>
        public void Freeze()
        {
            System.Array.Clear(Change, 0, Change.Length);
            Still = true;
        }

        /// <summary>Puts a joint at rest at a measured value, or at the limit nearest to it.</summary>
        public void Place(int joint, float value)
        {
            Position[joint] = Scalar.Clamp(value, limits[joint].Lower, limits[joint].Upper);
            Change[joint] = 0;
        }

        /// <summary>Slows every joint to rest as quickly as it may.</summary>
        public void Brake()
        {
            if (Still) return;
            int interventions = Interventions;
            Follow(Position);
            Interventions = interventions;
        }

        /// <summary>Moves as far toward the wanted values as the limits allow in one frame.</summary>
        public void Follow(float[] wanted)
        {
            float[] position = Position, change = Change;
            bool still = true, clipped = false;
            int i = 0;
            for (Limit limit = first; limit != null; limit = limit.Next)
            {
                // The usual cases in few opcodes: a joint that stays at rest, and one that moves gently, far from its ends. A NaN fails
                // the first test of that: '<' is false for it on the interpreter as well.
                float to = wanted[i], step = to - position[i], gain;
                if (step == 0)
                {
                    if (change[i] == 0)
                    {
                        i++;
                        continue;
                    }
                }
                else if ((gain = step - change[i]) * gain < limit.SquareChange && step * step < limit.SquareStep
                    && to > limit.FarLower && to < limit.FarUpper)
                {
                    still = false;
                    position[i] = to;
                    change[i++] = step;
                    continue;
                }

                if (!limit.Allows(to, step, step - change[i]))
                {
                    float asked = step;
                    step = Clip(limit, position[i], change[i], step * step < 1e6f ? asked : 0);
                    clipped |= step != asked;
                    to = Scalar.Clamp(step == asked ? to : position[i] + step, limit.Lower, limit.Upper);
                }

                if (step != 0) still = false;
                position[i] = to;
                change[i++] = step;
            }

            Still = still;
            if (clipped) Interventions++;
        }

        /// <summary>The allowed step nearest to the one asked for.</summary>
        private static float Clip(Limit limit, float from, float last, float step)
        {
            float most = limit.StepChange;
            if (step > last + most) step = last + most;
            else if (step < last - most) step = last - most;
            float size = step < 0 ? -step : step, room = step < 0 ? from - limit.Lower : limit.Upper - from;

            // A step of this size, and the ever shorter ones that stop the joint, cover at most (size + most / 2)² / (2·most).
            bool stops = size <= room && (size <= most || (size + most / 2) * (size + most / 2) <= 2 * most * room);
            if (size <= limit.Step && stops) return step;
            if (size > limit.Step) size = limit.Step;
            if (!stops) size = Scalar.Min(size, LongestStep(room, most));
            return step < 0 ? -size : size;
        }

        /// <summary>The longest step after which steps that each shrink by <paramref name="most"/> still fit in the room.</summary>
        private static float LongestStep(float room, float most)
        {
            int further = (int)Scalar.Min(1e6f, (Scalar.Sqrt(1 + 8 * room / most) - 1) / 2);
            return room / (further + 1) + most * further / 2;
        }

        private sealed class Limit
        {
            public readonly float Lower, Upper, Step, StepChange, SquareStep, SquareChange;

            /// <summary>Between these it could stop in time from any allowed speed.</summary>
            public readonly float FarLower, FarUpper;
            public Limit Next;

            public Limit(Joint joint, float period)
            {
                Lower = joint.Continuous ? -NoLimit : joint.Lower;
                Upper = joint.Continuous ? NoLimit : joint.Upper;
                Step = joint.MaxSpeed * period;
                StepChange = joint.MaxAcceleration * AccelerationMargin * period * period;
                SquareStep = Step * Step;
                SquareChange = StepChange * StepChange;
                float braking = StepChange > 0 ? SquareStep / (2 * StepChange) : NoLimit;
                FarLower = Lower + braking;
                FarUpper = Upper - braking;
            }

            public bool Allows(float to, float step, float gain) =>
                gain * gain < SquareChange && step * step < SquareStep && step * step <= 2 * StepChange * (step < 0 ? to - Lower : Upper - to);
        }
    }
}

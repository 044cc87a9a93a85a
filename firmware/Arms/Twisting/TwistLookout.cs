using ArmController.Firmware.Motion.Collision;
using ArmController.Geometry;

namespace ArmController.Firmware.Arms.Twisting
{
    /// <summary>
    /// Looks along a twist's newest joint step for as far as the arm needs to stop, and says whether its links may take it.
    /// </summary>
    internal sealed class TwistLookout
    {
        private const int Halvings = 3;

        /// <summary>Steps that it looks beyond the stop, so that the arm may speed up.</summary>
        private const float SpareSteps = 3;

        /// <summary>The arm sheds motion across its step this many times as slowly as it brakes along it.</summary>
        private const float SlowTurn = 2.5f;

        private readonly Arm arm;
        private readonly ClearWay way;
        private readonly float[] position, ahead;

        /// <summary>The old step is this many of the new one, plus a rest whose largest joint is <see cref="across"/>.</summary>
        private float along, across;
        private float steps, movedBefore;
        private bool started;

        public TwistLookout(Arm arm, float[] position)
        {
            this.arm = arm;
            this.position = position;
            way = new ClearWay(arm.Clearance, position.Length);
            ahead = new float[position.Length];
        }

        public void Restart() => started = false;

        /// <summary>One slice; true once it has looked. The arm needs some old steps to stop, and keeps a step for some frames.</summary>
        public bool Continue(float[] step, float[] old, float swing, int frames, float moved)
        {
            if (started) return way.Continue();
            float dot = 0, square = 1e-20f;
            for (int i = 0; i < step.Length; i++)
            {
                dot += step[i] * old[i];
                square += step[i] * step[i];
            }

            along = swing == 0 || dot < 0 ? 0 : dot / square;
            steps = 1.3f * along * Scalar.Abs(swing) + 2 * frames + SpareSteps;
            across = 0;
            for (int i = 0; i < step.Length; i++)
            {
                float rest = old[i] - along * step[i];
                if (rest > across) across = rest;
                else if (-rest > across) across = -rest;
                ahead[i] = position[i] + steps * step[i];
            }

            movedBefore = moved;
            started = !arm.TipIsTool || !arm.Links.Knows(position, ahead);
            if (started) way.Start(position, ahead, Halvings, !arm.TipIsTool);
            return !started;
        }

        /// <summary>Full steps that are known to be clear from where the arm is now.</summary>
        public float StepsLeft(float moved) => (started ? way.Share : 1) * steps - Scalar.Abs(moved - movedBefore) * along;

        /// <summary>Whether the arm has room to stop along the new step, and to swing onto it.</summary>
        public bool MayTake(float swing, float moved)
        {
            swing = Scalar.Abs(swing);
            if (swing == 0) return true;
            float drift = SlowTurn * across * swing;
            bool turns = drift * arm.Links.LongestLever < Clearance.CornerShare || drift < arm.Links.RoomAt(position);
            return turns && StepsLeft(moved) >= along * swing;
        }
    }
}

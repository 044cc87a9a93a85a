using ArmController.Geometry;

namespace ArmController.Firmware.Arms.Twisting
{
    /// <summary>The pose that the tool should have by now under velocity control, which keeps it from drifting off its line.</summary>
    internal sealed class TwistReference
    {
        /// <summary>The tool's motion in one frame.</summary>
        public readonly Twist Twist = new Twist();

        /// <summary>The reference must start again from the tool.</summary>
        public bool Lost;

        /// <summary>The share of the tool's error that is removed from one sample to the next.</summary>
        private const float Gain = 0.4f;

        /// <summary>Metres and radians. Further off than this the arm cannot follow.</summary>
        private const float LostDistance = 0.002f, LostAngle = 0.02f;

        private readonly Arm arm;
        private readonly Twist error;
        private readonly Transform pose;
        private float pull;

        /// <summary>No pose is solved for while a twist runs, and each twist starts as lost, so it borrows the solver's room.</summary>
        public TwistReference(Arm arm)
        {
            this.arm = arm;
            error = arm.Solver.Idle.Twist;
            pose = arm.Solver.Idle.Target;
        }

        /// <summary>Moves on by the steps that were made in some frames, and compares that with the chain's last forward pass.</summary>
        public void Advance(float steps, int frames)
        {
            if (!Lost)
            {
                Vector3 v = Twist.Linear, axis = error.Angular;
                pose.SetPosition(pose.X + v.X * steps, pose.Y + v.Y * steps, pose.Z + v.Z * steps);
                axis.Set(Twist.Angular);
                float angle = axis.Normalize() * steps;
                if (angle != 0)
                {
                    arm.Scratch.SetAxisAngle(axis, angle);
                    pose.SetRotationProduct(arm.Scratch, pose);
                }

                arm.Chain.Pose.GetErrorTo(pose, error);
                if (!arm.Tracker.HoldsOrientation) error.Angular.Set(0, 0, 0);
                Lost = error.Linear.Dot(error.Linear) > LostDistance * LostDistance || error.Angular.Dot(error.Angular) > LostAngle * LostAngle;
            }

            // The pull is part of the step, so it is scaled with it and used as often.
            pull = Lost || frames == 0 || steps < 0.02f * frames ? 0 : Gain / Scalar.Max(steps, 0.3f * frames);
            if (Lost) pose.Set(arm.Chain.Pose);
            Lost = false;
        }

        /// <summary>The twist plus a pull toward the reference.</summary>
        public void GetStep(Twist result)
        {
            result.Linear.SetSum(Twist.Linear, error.Linear, pull);
            result.Angular.SetSum(Twist.Angular, error.Angular, pull);
        }
    }
}

using System;
using ArmController.Geometry;

namespace ArmController.Kinematics
{
    /// <summary>How far a chain is from a goal, and the twist that would remove that error. A new kind of goal is one more case here.</summary>
    internal sealed class GoalError
    {
        /// <summary>What a squared radian counts beside a squared distance of the chain's size.</summary>
        public const float AngleWeight = 0.1f;

        public readonly Transform Target = new Transform();
        public readonly Vector3 ToolAxis = new Vector3(0, 0, 1);
        public readonly Twist Twist = new Twist();

        /// <summary>Metres and radians.</summary>
        public float Distance, Angle;

        /// <summary>The squared distance over the squared size, and that with the weighted squared angle where the goal needs it met.</summary>
        public float PositionCost, Cost;

        /// <summary>The Jacobian is costly enough to be a step of its own, and <see cref="Prepare"/> has not yet made it.</summary>
        public bool Unprepared;

        /// <summary>The tool's axis in the base frame, and the direction that is wanted of it.</summary>
        public readonly Vector3 Axis = new Vector3(), Wanted = new Vector3();

        private readonly Chain chain;

        public GoalError(Chain chain) => this.chain = chain;

        /// <summary>Runs the chain forward and compares its pose with the target.</summary>
        public void Measure(IkGoal goal, float[] values)
        {
            chain.Forward(values);
            Transform pose = chain.Pose;
            Vector3 linear = Twist.Linear, angular = Twist.Angular;
            linear.Set(Target.X - pose.X, Target.Y - pose.Y, Target.Z - pose.Z);
            Distance = linear.Length();
            Unprepared = chain.Coupled != null;
            switch (goal)
            {
                case IkGoal.Position:
                    angular.Set(0, 0, 0);
                    Angle = 0;
                    break;
                case IkGoal.Direction:
                    Target.Rotate(ToolAxis, Wanted);
                    Aim();
                    break;
                case IkGoal.LookAt:
                    Wanted.Set(linear);
                    linear.Set(0, 0, 0);
                    Distance = 0;
                    Aim();
                    break;
                default:
                    pose.GetTurnTo(Target, angular);
                    Angle = angular.Length();
                    break;
            }

            float share = Distance / chain.Size;
            PositionCost = share * share;
            Cost = goal == IkGoal.PositionFirst ? PositionCost : PositionCost + AngleWeight * Angle * Angle;
        }

        /// <summary>Makes the Jacobian. That of an aimed direction leaves out spin about the tool's axis.</summary>
        public void Prepare(IkGoal goal)
        {
            Unprepared = false;
            chain.UpdateJacobian();
            if (goal == IkGoal.LookAt) FoldTravelIntoTurn();
            else if (goal != IkGoal.Direction) return;
            float x = Axis.X, y = Axis.Y, z = Axis.Z;
            foreach (ChainLink link in chain.Links)
            {
                float spin = link.Wx * x + link.Wy * y + link.Wz * z;
                link.Wx -= spin * x; link.Wy -= spin * y; link.Wz -= spin * z;
            }
        }

        /// <summary>A tip that moves by v sees a point at r turn by -(r × v) / r², which is the same as turning itself the other way.</summary>
        private void FoldTravelIntoTurn()
        {
            float square = Wanted.Dot(Wanted) + 1e-12f, x = Wanted.X / square, y = Wanted.Y / square, z = Wanted.Z / square;
            foreach (ChainLink link in chain.Links)
            {
                link.Wx += y * link.Vz - z * link.Vy; link.Wy += z * link.Vx - x * link.Vz; link.Wz += x * link.Vy - y * link.Vx;
                link.Vx = link.Vy = link.Vz = 0;
            }
        }

        /// <summary>The shortest turn from the tool's axis to the wanted direction.</summary>
        private void Aim()
        {
            chain.Pose.Rotate(ToolAxis, Axis);
            Vector3 angular = Twist.Angular;
            angular.SetCross(Axis, Wanted);
            float sine = angular.Length();
            Angle = (float)Math.Atan2(sine, Axis.Dot(Wanted));
            float scale = sine > 1e-20f ? Angle / sine : 0;
            angular.Set(angular.X * scale, angular.Y * scale, angular.Z * scale);
            Unprepared = true;
        }
    }
}

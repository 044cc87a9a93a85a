using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Walking;

namespace ArmController.Firmware.Walking
{
    /// <summary>Refusals of a walk or of a move of the torso.</summary>
    [MayAllocate]
    internal static class WalkRefusals
    {
        public static Outcome StepCount(int most) => new Outcome(4, "The number of steps must be a whole number from 0 to " + most.ToString());

        public static Outcome NoYawJoints() => new Outcome(33, "These legs have no hip yaw joints, so the robot cannot turn or twist over its feet");

        public static Outcome NoSideSteps() => new Outcome(33, "Legs of two or three joints cannot step sideways. Turn, and walk forward");

        public static Outcome NoTorsoMoves() =>
            new Outcome(20, "Legs of two or three joints cannot move the torso over the feet. Use $Walk, $Gait or $Move");

        public static Outcome TooLong(RockingLegs legs) =>
            new Outcome(33, "These legs step " + Millimetres(legs.MostForward) + " mm or turn "
                + (legs.MostTurn * Scalar.DegreesPerRadian).ToString("F1") + " degrees at most, and less of each together. Take a shorter step");

        public static Outcome StepOutOfReach() => new Outcome(33, "The legs cannot reach this step. Take a shorter one");

        public static Outcome PoseOutOfReach(Biped biped) =>
            new Outcome(33, "The legs cannot reach this pose of the torso. It stands at X" + Millimetres(biped.TorsoX) + " Y" + Millimetres(biped.TorsoY)
                + " Z" + Millimetres(biped.TorsoZ) + ", measured from the floor between the feet");

        public static Outcome LikeAFall(float most) =>
            new Outcome(33, "The torso may tilt by " + (most / Scalar.RadiansPerDegree).ToString("F1") + " degrees at most: more could be taken for a fall. See biped.fall_angle");

        public static Outcome BeyondLimit(Joint joint) =>
            new Outcome(33, "The legs cannot reach so far: joint " + joint.Name + " would leave its limits of "
                + (joint.Lower * joint.UserUnits).ToString("F1") + " to " + (joint.Upper * joint.UserUnits).ToString("F1"));

        public static Outcome Constraint(JointConstraint constraint) =>
            new Outcome(33, "The legs cannot reach so far: it breaks a constraint on joint " + constraint.Joints[0].Name);

        public static Outcome TooFast(Joint joint, bool acceleration) =>
            new Outcome(33, "This step would take joint " + joint.Name + " past its " + (acceleration ? "max_accel" : "max_speed")
                + ". Take a shorter one, or raise biped.step_seconds");

        public static Outcome Unstable(float margin, float least) =>
            new Outcome(33, "The robot would tip over: its ZMP would come " + Millimetres(margin < 0 ? -margin : margin) + (margin < 0 ? " mm outside" : " mm from the edge of")
                + " the support polygon, and must stay " + Millimetres(least) + " mm inside");

        private static string Millimetres(float metres) => (metres > -5e-5f && metres < 5e-5f ? 0 : metres * 1000).ToString("F1");
    }
}

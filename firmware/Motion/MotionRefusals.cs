using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Motion;

namespace ArmController.Firmware.Motion
{
    /// <summary>Refusals of a move for where it goes.</summary>
    [MayAllocate]
    internal static class MotionRefusals
    {
        public static Outcome OutOfReach(float distance, float angle) =>
            new Outcome(33, "The target is out of reach within the joint limits; the nearest pose found is "
                + (distance * 1000).ToString("F1") + " mm and " + (angle * Scalar.DegreesPerRadian).ToString("F1") + " degrees away");

        public static Outcome BeyondLimit(Joint joint) => new Outcome(33, "Joint " + joint.Name + " would leave its limits" + Range(joint, joint.Lower, joint.Upper));

        public static Outcome BeyondConstraint(JointConstraint constraint)
        {
            string names = constraint.Joints[0].Name;
            for (int i = 1; i < constraint.Joints.Length; i++) names += " and " + constraint.Joints[i].Name;
            return new Outcome(33, "Joints " + names + " would leave their combined limits" + Range(constraint.Joints[0], constraint.Lower, constraint.Upper));
        }

        public static Outcome PathLost(float share) => new Outcome(33, "The path leaves the arm's reach or meets a singularity" + Along(share));

        public static Outcome KeptOut(int zone, float share) =>
            new Outcome(33, "The tool would " + (zone == KeepOut.TheFloor ? "go below the floor" : "enter keep-out box " + (zone + 1).ToString()) + Along(share));

        public static Outcome NoWayToPark(Outcome obstacle) =>
            new Outcome(33, "No clear way to park was found, so the arm holds. Jog it clear first. "
                + obstacle.Reason + " on the straight way");

        public static Outcome OutOfSight(float angle) =>
            new Outcome(33, "The head cannot aim there within its limits; it comes within " + (angle * Scalar.DegreesPerRadian).ToString("F1") + " degrees");

        public static Outcome JogBlocked(Outcome cause) => new Outcome(15, "The jog can go no further. " + cause.Reason);

        public static Outcome Jogging() => new Outcome(9, "A jog is running. Wait for it, or cancel it");

        public static Outcome Interrupted() => new Outcome(9, "The robot was stopped while this move was being planned");

        public static Outcome NotForBiped() => new Outcome(20, "This command is for arms, not for a biped");

        private static string Range(Joint joint, float lower, float upper) =>
            " of " + (lower * joint.UserUnits).ToString("F1") + " to " + (upper * joint.UserUnits).ToString("F1");

        private static string Along(float share) => " " + ((int)(share * 100)).ToString() + "% of the way along";
    }
}

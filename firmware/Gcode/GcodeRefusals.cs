using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Gcode
{
    /// <summary>Refusals that only G-code earns, with grbl's codes.</summary>
    [MayAllocate]
    internal static class GcodeRefusals
    {
        public static Outcome JogWhileRunning() => new Outcome(8, "A jog must wait until the queued moves have finished");

        public static Outcome BadJog() =>
            new Outcome(16, "A jog takes only axis words, F, G20, G21, G53, G90 and G91, as in $J=G91 X10 F600");

        public static Outcome NoGripper() => new Outcome(20, "M3 closes the gripper, and this robot's config has none");

        public static Outcome AxesClash() => new Outcome(24, "Two codes on this line both want the axis words");

        public static Outcome NoAxes() => new Outcome(26, "This command needs an axis word: X, Y, Z, A, B or C");

        public static Outcome BadLineNumber() => new Outcome(27, "N must be a whole number from 0 to 9999999");

        public static Outcome NoSuchSystem() => new Outcome(29, "P must be 1 to 6 for G54 to G59, or 0 for the system in use");

        public static Outcome NeedsLine() => new Outcome(30, "G53 needs G0 or G1");

        public static Outcome StrayAxes() => new Outcome(31, "After G80, axis words need a motion code such as G0");

        public static Outcome NoAxisInPlane() => new Outcome(32, "An arc given by R needs an axis word in its plane");

        public static Outcome CircleByRadius() =>
            new Outcome(33, "An arc given by R cannot end where it starts; give a full circle by its centre");

        public static Outcome OffTheCircle(float miss) =>
            new Outcome(33, "The arc's end is " + (miss * 1000).ToString("F3") + " mm off the circle through its start. "
                + "I, J and K count from the start, and need two decimals in mm or three in inches");

        public static Outcome RadiusTooSmall() => new Outcome(34, "The radius is too small to reach the arc's end");

        public static Outcome NoCentre() => new Outcome(35, "An arc needs R, or its centre as I, J or K in its plane");

        public static Outcome LengthNotInZ() => new Outcome(37, "G43.1 takes a Z word, and no other axis");
    }
}

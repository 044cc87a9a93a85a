using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Gcode
{
    /// <summary>Refusals that only G-code earns, with grbl's codes.</summary>
    [MayAllocate]
    internal static class GcodeRefusals
    {
        public static Outcome JogWhileRunning() => new Outcome(8, "A jog must wait until the queued moves have finished");

        public static Outcome BadJog() => new Outcome(16, "A jog takes only axis words, F, G20, G21, G53, G90 and G91, as in $J=G91 X10 F600");

        public static Outcome NoGripper() => new Outcome(20, "M3 closes the gripper, and this robot's config has none");

        public static Outcome Unsupported(int letter, float number)
        {
            int whole = (int)number;
            if (letter == 'G' && whole == number && whole >= 55 && whole <= 59) return OneWorkSystem();
            bool takesNoPoint = letter == 'M' || (whole != 90 && whole != 43 && whole != 38 && Group.OfG(whole * 10) >= 0);
            return whole != number && number > 0 && takesNoPoint ? new Outcome(23, "This code must be a whole number") : Refusals.UnknownCode(letter, number);
        }

        public static Outcome AxesClash() => new Outcome(24, "Two codes on this line both want the axis words");

        public static Outcome NoAxes() => new Outcome(26, "This command needs an axis word: X, Y, Z, A, B or C");

        public static Outcome BadLineNumber() => new Outcome(27, "N must be a whole number from 0 to 9999999");

        public static Outcome OneWorkSystem() => new Outcome(29, "G54 is the only work coordinate system");

        public static Outcome NeedsLine() => new Outcome(30, "G53 needs G0 or G1");

        public static Outcome StrayAxes() => new Outcome(31, "After G80, axis words need a motion code such as G0");

        public static Outcome NoAxisInPlane() => new Outcome(32, "An arc needs an axis word in its plane");

        public static Outcome CircleByRadius() => new Outcome(33, "An arc given by R cannot end where it starts; give a full circle by its centre");

        public static Outcome OffTheCircle(float miss) =>
            new Outcome(33, "The arc's end is " + (miss * 1000).ToString("F3") + " mm off the circle through its start");

        public static Outcome RadiusTooSmall() => new Outcome(34, "The radius is too small to reach the arc's end");

        public static Outcome NoCentre() => new Outcome(35, "An arc needs R, or its centre as I, J or K in its plane");

        public static Outcome TooLarge(char letter, int most) => new Outcome(38, letter.ToString() + " must be at most " + most.ToString());
    }
}

using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Gcode
{
    /// <summary>Refusals of what CAM and plotter programs write and an arm cannot do. Each says what to do about it.</summary>
    [MayAllocate]
    internal static class GcodeAdvice
    {
        private const string Post = "Export it again with a grbl post-processor";
        private const string Printer = "It is for a 3D printer or Marlin. " + Post;
        private const string Cutter = "Have the CAM program compensate for the tool in the computer";
        private const string Drill = "Have the CAM program expand drilling cycles into G0 and G1";
        private const string Expand = "Subroutines, loops, variables and expressions are not supported. " + Post;

        public static Outcome Subroutine() => new Outcome(20, Expand);

        /// <summary>The refusal for a character that stands where a letter or a number should.</summary>
        public static Outcome Unexpected(int found, Outcome otherwise) =>
            found == '#' || found == '[' ? new Outcome(otherwise.Code, Expand) : otherwise;

        public static Outcome UnknownWord(int letter) => Add(Refusals.UnknownWord(letter), letter switch
        {
            'D' => Cutter,
            'E' => "There is no extruder, and numbers take no exponent",
            'Q' => Drill,
            _ => "The axes are X, Y, Z, A, B and C",
        });

        public static Outcome Unsupported(int letter, float number)
        {
            int whole = (int)number, tenths = (int)(number * 10 + 0.5f);
            string advice = letter == 'G' ? ForG(whole, tenths) : ForM(whole);
            bool takesNoPoint = letter == 'M' || (advice == Post && Group.OfG(whole * 10) >= 0);
            if (whole != number && number > 0 && takesNoPoint) return new Outcome(23, "This code must be a whole number");
            return Add(Refusals.UnknownCode(letter, number), advice);
        }

        private static Outcome Add(Outcome refusal, string advice) => new Outcome(refusal.Code, refusal.Reason + ". " + advice);

        private static string ForG(int whole, int tenths)
        {
            if (whole == 73 || whole == 98 || whole == 99 || (whole >= 81 && whole <= 89)) return Drill;
            if (tenths == 281 || tenths == 301) return "G28 and G30 go to park, which the config sets";
            return whole switch
            {
                5 => "Have the CAM program write splines as lines or arcs",
                38 => "There is no probe. Jog to the point, and zero there with G10 L20",
                41 or 42 => Cutter,
                43 => "Give a tool length with G43.1 Z",
                90 => "Have the CAM program write arc centres relative to the start",
                93 or 95 => "Have the CAM program write feeds per minute, as G94",
                _ => Post,
            };
        }

        private static string ForM(int whole) => whole switch
        {
            17 or 18 or 84 => "$H turns the servos on, and $SLP off",
            97 or 98 or 99 => Expand,
            106 or 107 or 280 or 300 => "Have the program lower the pen with M3, and lift it with M5",
            82 or 83 or 104 or 105 or 109 or 114 or 115 or 140 or 190 => Printer,
            400 => "G4 P0 waits for the moves to end",
            _ => "Delete the line, if the job does not need it",
        };
    }
}

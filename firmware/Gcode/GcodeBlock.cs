using System;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Gcode
{
    /// <summary>A bit for each letter, by its place in the alphabet.</summary>
    internal static class Word
    {
        public const int F = 1 << ('F' - 'A'), I = 1 << ('I' - 'A'), L = 1 << ('L' - 'A'), N = 1 << ('N' - 'A'), P = 1 << ('P' - 'A');
        public const int R = 1 << ('R' - 'A'), S = 1 << ('S' - 'A'), T = 1 << ('T' - 'A'), X = 1 << ('X' - 'A');
        public const int H = 1 << ('H' - 'A'), Z = 1 << ('Z' - 'A');
        public const int Axes = 7 * X | 7, Centre = 7 * I, Signed = Axes | Centre | R, Known = Signed | F | H | L | N | P | S | T;
    }

    /// <summary>The words of one G-code line, parsed a few at a time, and the rules for which may stand together.</summary>
    internal sealed class GcodeBlock
    {
        /// <summary>The value of each letter that was given, by its place in the alphabet.</summary>
        public readonly float[] Values = new float[26];

        /// <summary>The code of each <see cref="Group"/> for this line: its own, or else the one in force.</summary>
        public readonly int[] Codes = new int[Group.Count];

        /// <summary>A bit for each letter and for each group that was given.</summary>
        public int Words, Groups;

        /// <summary>After the check: the feed for this line, in millimetres per minute.</summary>
        public float Feed;

        /// <summary>After the check: whether the axis words are a move's target, and whether the line ends in the park pose.</summary>
        public bool Moves, Parks;

        /// <summary>After the check: the motion code that stays in force. The line's own move may be of another kind.</summary>
        public int Motion;

        /// <summary>The percentage to which the gripper goes before the move, or <see cref="GcodePause.Stay"/>.</summary>
        public float Grip;

        private const int WordsPerSlice = 5, CharactersPerSlice = 40;
        private const int JogGroups = 1 << Group.Units | 1 << Group.Distance | 1 << Group.Once;

        /// <summary>Millimetres per unit of length.</summary>
        public float Unit => Codes[Group.Units] == Code.Inches ? 25.4f : 1;

        /// <summary>The axis of a pose, from 0 to 2, about which arcs turn.</summary>
        public int ArcAxis => Codes[Group.Plane] == Code.PlaneXy ? 2 : Codes[Group.Plane] == Code.PlaneZx ? 1 : 0;

        public bool Dwells => Codes[Group.Once] == Code.Dwell;

        public bool Has(int group) => (Groups & 1 << group) != 0;

        public float Get(char letter) => Values[letter - 'A'];

        /// <summary>Rounds to the nearest whole number.</summary>
        public static long Round(float value) => (long)(value < 0 ? value - 0.5f : value + 0.5f);

        /// <summary>
        /// An axis word in millionths of a millimetre or degree, as typed: a float gives back its first seven digits exactly.
        /// </summary>
        public long Exact(int axis)
        {
            float value = Values[axis < 3 ? 'X' - 'A' + axis : axis - 3];
            int whole = (int)value, size = whole < 0 ? -whole : whole, grain = size < 8 ? 1 : size < 100 ? 10 : size < 1000 ? 100 : 1000;
            long exact = whole * 1000000L + Round((value - whole) * (1000000 / grain)) * grain;
            return axis < 3 && Codes[Group.Units] == Code.Inches ? exact * 127 / 5 : exact;
        }

        public void Start(GcodeModes modes)
        {
            Words = Groups = 0;
            Feed = modes.Feed;
            Array.Copy(modes.Codes, Codes, Group.Count);
        }

        /// <summary>Reads a slice's worth of words. Null unless one is refused.</summary>
        public Outcome Parse(Line line)
        {
            for (int left = WordsPerSlice, stop = line.Position + CharactersPerSlice; left > 0 && line.Position < stop && line.Position != line.Length; left--)
            {
                int letter = line.Text[line.Position++], bit = 1 << (letter - 'A');
                if (letter < 'A' || letter > 'Z') return GcodeAdvice.Unexpected(letter, Refusals.LetterExpected(letter));
                if (letter == 'G' || letter == 'M')
                {
                    Outcome refusal = line.ReadNumber() ? TakeCode(letter, line.Number) : Refusals.BadNumber();
                    if (refusal != null) return refusal;
                    continue;
                }

                if ((Word.Known & bit) == 0) return letter == 'O' ? PassProgramNumber(line) : GcodeAdvice.UnknownWord(letter);
                if ((Words & bit) != 0) return Refusals.RepeatedWord(letter);
                Words |= bit;
                if (letter == 'N')
                {
                    int number = line.ReadWhole();
                    if (number < 0 || number > 9999999 || line.Take('.')) return GcodeRefusals.BadLineNumber();
                    continue;
                }

                if (!line.ReadNumber()) return GcodeAdvice.Unexpected(line.Text[line.Position], Refusals.BadNumber());
                if (line.Number < 0 && (bit & Word.Signed) == 0) return Refusals.Negative(letter);
                Values[letter - 'A'] = line.Number;
            }

            return null;
        }

        /// <summary>Null if the words of a whole line make sense together.</summary>
        public Outcome Check()
        {
            int words = Words, once = Codes[Group.Once], motion = Codes[Group.Motion], used = Word.F | Word.N | Word.S | Word.T | Word.Axes;
            bool axes = (words & Word.Axes) != 0, sets = once == Code.SetShift || once == Code.SetWork;
            if ((words & Word.F) != 0) Feed = Get('F') * Unit;
            if ((words & Word.S) != 0 && Get('S') > 100) Values['S' - 'A'] = 100;
            Motion = motion;
            Parks = once == Code.Park;
            if (Parks) Codes[Group.Motion] = motion = Code.Rapid;
            if (Codes[Group.ToolLength] == Code.TableLength) used |= Word.H;
            if (Codes[Group.ToolLength] == Code.GivenLength)
            {
                if (sets || Parks || Has(Group.Motion)) return GcodeRefusals.AxesClash();
                if ((words & Word.Axes) != Word.Z) return GcodeRefusals.LengthNotInZ();
                sets = true;
            }

            if (once != Code.None)
            {
                Outcome refusal = CheckOnce(once, axes);
                if (refusal != null) return refusal;
                used |= once == Code.Dwell ? Word.P : once == Code.SetWork ? Word.P | Word.L : 0;
            }

            if ((words & Word.P) != 0 && Has(Group.Corners) && Codes[Group.Corners] == Code.Blend)
            {
                if ((used & Word.P) != 0) return Refusals.ModalClash();
                used |= Word.P;
            }

            // A centre with no axis word is a full circle.
            bool arc = motion == Code.Clockwise || motion == Code.Anticlockwise;
            Moves = !sets && (axes || (arc && (words & (Word.Centre | Word.R)) != 0));
            if (Moves && motion == Code.NoMotion) return GcodeRefusals.StrayAxes();
            if (Moves && motion != Code.Rapid && Feed < 0.001f) return Refusals.NoFeed();
            if (arc && Moves)
            {
                int plane = 7 & ~(1 << ArcAxis);
                if ((words & (Word.R | plane * Word.X)) == Word.R) return axes ? GcodeRefusals.NoAxisInPlane() : GcodeRefusals.NoAxes();
                if ((words & (Word.R | plane * Word.I)) == 0) return GcodeRefusals.NoCentre();
                used |= (words & Word.R) != 0 ? Word.R : Word.Centre;
            }

            return (words & ~used) != 0 ? Refusals.UnusedWord() : null;
        }

        /// <summary>The same for a jog, which is a line at its own feed.</summary>
        public Outcome CheckJog()
        {
            int once = Codes[Group.Once];
            if ((Groups & ~JogGroups) != 0 || (once != Code.None && once != Code.MachineCoordinates)) return GcodeRefusals.BadJog();
            if ((Words & Word.F) == 0) return Refusals.NoFeed();
            if ((Words & (Word.S | Word.T)) != 0) return Refusals.UnusedWord();
            Codes[Group.Motion] = Code.Line;
            return (Words & Word.Axes) == 0 ? GcodeRefusals.NoAxes() : Check();
        }

        /// <summary>A program's number stands alone. Anything after it makes the line a subroutine or a loop.</summary>
        private static Outcome PassProgramNumber(Line line) => line.ReadWhole() >= 0 && line.AtEnd ? null : GcodeAdvice.Subroutine();

        private Outcome CheckOnce(int once, bool axes)
        {
            int motion = Codes[Group.Motion];
            if (once == Code.Dwell) return (Words & Word.P) == 0 ? Refusals.MissingWord('P') : null;
            if (once == Code.MachineCoordinates) return motion > Code.Line ? GcodeRefusals.NeedsLine() : null;
            if (once == Code.ClearShift || once == Code.Park) return null;
            if (Has(Group.Motion) && motion != Code.NoMotion) return GcodeRefusals.AxesClash();
            if (!axes) return GcodeRefusals.NoAxes();
            if (once == Code.SetShift) return null;
            if ((Words & Word.L) == 0 || (Words & Word.P) == 0) return Refusals.MissingWord((Words & Word.L) == 0 ? 'L' : 'P');
            if (Get('L') != 2 && Get('L') != 20) return Refusals.UnknownCode('L', Get('L'));
            return Get('P') > 6 ? GcodeRefusals.NoSuchSystem() : null;
        }

        private Outcome TakeCode(int letter, float number)
        {
            int code = (int)(number * 10 + 0.5f);
            float off = number * 10 - code;
            int group = number < 0 || off * off > 1e-6f ? -1 : letter == 'G' ? Group.OfG(code) : Group.OfM(code);
            if (group < 0) return GcodeAdvice.Unsupported(letter, number);
            if (Has(group))
            {
                // The safety line of many post-processors cancels drilling cycles beside a G0.
                if (group != Group.Motion || (code != Code.NoMotion && Codes[group] != Code.NoMotion)) return Refusals.ModalClash();
                if (code == Code.NoMotion) return null;
            }

            Groups |= 1 << group;
            if (group == Group.Once && code == Code.ParkToo) code = Code.Park;
            Codes[group] = group == Group.Gripper && code == Code.CloseToo ? Code.Close : code;
            return null;
        }
    }
}

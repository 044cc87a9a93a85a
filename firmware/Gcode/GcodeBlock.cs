using System;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Gcode
{
    /// <summary>A bit for each letter, by its place in the alphabet.</summary>
    internal static class Word
    {
        public const int F = 1 << ('F' - 'A'), I = 1 << ('I' - 'A'), L = 1 << ('L' - 'A'), N = 1 << ('N' - 'A'), P = 1 << ('P' - 'A');
        public const int R = 1 << ('R' - 'A'), S = 1 << ('S' - 'A'), T = 1 << ('T' - 'A'), X = 1 << ('X' - 'A');
        public const int Axes = 7 * X | 7, Centre = 7 * I, Signed = Axes | Centre | R, Known = Signed | F | L | N | P | S | T;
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

        /// <summary>After the check: whether the axis words are a move's target.</summary>
        public bool Moves;

        private const int WordsPerSlice = 5, CharactersPerSlice = 40;
        private const int JogGroups = 1 << Group.Units | 1 << Group.Distance | 1 << Group.Once;

        /// <summary>Millimetres per unit of length.</summary>
        public float Unit => Codes[Group.Units] == Code.Inches ? 25.4f : 1;

        /// <summary>The axis of a pose, from 0 to 2, about which arcs turn.</summary>
        public int ArcAxis => Codes[Group.Plane] == Code.PlaneXy ? 2 : Codes[Group.Plane] == Code.PlaneZx ? 1 : 0;

        public bool Dwells => Codes[Group.Once] == Code.Dwell;

        public bool Has(int group) => (Groups & 1 << group) != 0;

        public float Get(char letter) => Values[letter - 'A'];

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
                if (letter < 'A' || letter > 'Z') return Refusals.LetterExpected(letter);
                if (letter == 'G' || letter == 'M')
                {
                    Outcome refusal = line.ReadNumber() ? TakeCode(letter, line.Number) : Refusals.BadNumber();
                    if (refusal != null) return refusal;
                    continue;
                }

                if ((Word.Known & bit) == 0) return Refusals.UnknownWord(letter);
                if ((Words & bit) != 0) return Refusals.RepeatedWord(letter);
                Words |= bit;
                if (letter == 'N')
                {
                    int number = line.ReadWhole();
                    if (number < 0 || number > 9999999 || line.Take('.')) return GcodeRefusals.BadLineNumber();
                    continue;
                }

                if (!line.ReadNumber()) return Refusals.BadNumber();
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
            if ((words & Word.S) != 0 && Get('S') > 100) return GcodeRefusals.TooLarge('S', 100);
            if ((words & Word.T) != 0 && Get('T') > 255) return GcodeRefusals.TooLarge('T', 255);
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

            Moves = axes && !sets;
            bool arc = motion == Code.Clockwise || motion == Code.Anticlockwise;
            if (Moves && motion == Code.NoMotion) return GcodeRefusals.StrayAxes();
            if (Moves && motion != Code.Rapid && Feed < 0.001f) return Refusals.NoFeed();
            if (arc && (Moves || Has(Group.Motion)))
            {
                int plane = 7 & ~(1 << ArcAxis);
                if (!axes) return GcodeRefusals.NoAxes();
                if ((words & plane * Word.X) == 0) return GcodeRefusals.NoAxisInPlane();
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

        private Outcome CheckOnce(int once, bool axes)
        {
            int motion = Codes[Group.Motion];
            if (once == Code.Dwell) return (Words & Word.P) == 0 ? Refusals.MissingWord('P') : null;
            if (once == Code.MachineCoordinates) return motion > Code.Line ? GcodeRefusals.NeedsLine() : null;
            if (once == Code.ClearShift) return null;
            if (Has(Group.Motion) && motion != Code.NoMotion) return GcodeRefusals.AxesClash();
            if (!axes) return GcodeRefusals.NoAxes();
            if (once == Code.SetShift) return null;
            if ((Words & Word.L) == 0 || (Words & Word.P) == 0) return Refusals.MissingWord((Words & Word.L) == 0 ? 'L' : 'P');
            if (Get('L') != 2 && Get('L') != 20) return Refusals.UnknownCode('L', Get('L'));
            return Get('P') > 1 ? GcodeRefusals.OneWorkSystem() : null;
        }

        private Outcome TakeCode(int letter, float number)
        {
            int code = (int)(number * 10 + 0.5f);
            float off = number * 10 - code;
            int group = number < 0 || off * off > 1e-6f ? -1 : letter == 'G' ? Group.OfG(code) : Group.OfM(code);
            if (group < 0) return GcodeRefusals.Unsupported(letter, number);
            if (Has(group)) return Refusals.ModalClash();
            Groups |= 1 << group;
            Codes[group] = code;
            return null;
        }
    }
}

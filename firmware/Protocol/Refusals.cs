namespace ArmController.Firmware.Protocol
{
    /// <summary>Refusals of a line for its form or the controller's state, with grbl's codes.</summary>
    [MayAllocate]
    internal static class Refusals
    {
        public static Outcome LetterExpected(int found) =>
            new Outcome(1, found == ',' ? "A comma is not allowed here; write decimals with a point" : "Each word must begin with a letter");

        public static Outcome BadNumber() => new Outcome(2, "A number is missing, malformed or above 999999; write it like -12.5");

        public static Outcome UnknownCommand() => new Outcome(3, "Unknown $ command; send $ for a list");

        public static Outcome ValueCount(int count) => new Outcome(3, "This command takes " + count.ToString() + " values, separated by commas");

        public static Outcome NoValues() => new Outcome(3, "This command takes no values");

        public static Outcome NameExpected() => new Outcome(3, "This command takes a name, as in $Where=tool or $Where=tool,base");

        public static Outcome UnknownName(string name) => new Outcome(3, "The config has no point, joint or chain named '" + name.ToLower() + "'");

        public static Outcome FixedSetting() => new Outcome(3, "Numbered settings cannot be changed. Edit the config and use armctl push");

        public static Outcome Crashed() => new Outcome(9, "A firmware fault interrupted this line");

        public static Outcome Negative(int letter) => new Outcome(4, Word(letter) + " cannot be negative");

        public static Outcome TooLong() => new Outcome(11, "The line is longer than 255 characters");

        public static Outcome Overflow() => new Outcome(11, "Part of this line was lost: the sender overran the receive buffer");

        public static Outcome UnknownWord(int letter) => new Outcome(20, "Unknown word " + Word(letter));

        public static Outcome UnknownCode(int letter, float number) => new Outcome(20, Word(letter) + number.ToString() + " is not supported");

        public static Outcome ModalClash() => new Outcome(21, "Two codes on this line exclude each other");

        public static Outcome NoFeed() => new Outcome(22, "This move needs a feed rate above zero, such as F3000. armctl run --fit gives one to a drawing");

        public static Outcome RepeatedWord(int letter) => new Outcome(25, Word(letter) + " appears twice");

        public static Outcome NoSeal() => new Outcome(27, "Another sender is using checked lines, and this line is plain");

        public static Outcome MissingWord(int letter) => new Outcome(28, "This command needs a " + Word(letter) + " word");

        public static Outcome UnusedWord() => new Outcome(36, "The line has a word that none of its commands uses");

        private static string Word(int letter) => ((char)letter).ToString();
    }
}

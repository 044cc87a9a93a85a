using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Control
{
    /// <summary>The states of a status report.</summary>
    internal enum MachineState
    {
        Alarm,
        Idle,
        Run,
        Home,
        Jog,
        Holding,
        Held,
        Check,
        Sleep,
    }

    /// <summary>The states' names; the interpreter prints an enum as its number.</summary>
    internal static class StateNames
    {
        private const int Width = 6;
        private const string Padded = "Alarm Idle  Run   Home  Jog   Hold:1Hold:0Check Sleep ";

        private static readonly byte[] Table = Output.Bytes(Padded);

        [MayAllocate]
        public static string Of(MachineState state) => Padded.Substring((int)state * Width, Width).Trim();

        public static void Write(MachineState state, TextBuffer text)
        {
            for (int at = (int)state * Width, end = at + Width; at < end && Table[at] != ' '; at++) text.Write((char)Table[at]);
        }
    }
}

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
        public static readonly string[] All = { "Alarm", "Idle", "Run", "Home", "Jog", "Hold:1", "Hold:0", "Check", "Sleep" };

        public static string Of(MachineState state) => All[(int)state];
    }
}

using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Control
{
    /// <summary>Refusals of a line for the machine's state.</summary>
    [MayAllocate]
    internal static class StateRefusals
    {
        public static Outcome NotIdle(Alarm alarm) =>
            new Outcome(8, alarm == null ? "The robot must be standing still for this command" : "Locked. " + alarm.Text);

        public static Outcome Powered() => new Outcome(8, "Settings are stored only with the servos off. Send $SLP first");

        public static Outcome Locked(Alarm alarm) => new Outcome(9, "Locked. " + alarm.Text);

        public static Outcome Asleep() => new Outcome(9, "The robot is asleep. Reset it (Ctrl-X) and send $H");

        public static Outcome NotHomed() => new Outcome(9, "Servos are off. Send $H first");

        public static Outcome AfterRefusal() =>
            new Outcome(9, "An earlier line was refused, so this one would take another path. Send $X to go on");

        public static Outcome Uninformed(Alarm alarm) => alarm != null && alarm.Code != Alarms.HomingCode
            ? Locked(alarm)
            : new Outcome(9, "This line was sent before an earlier one was known to be refused. Send it again if it is still wanted");
    }
}

using ArmController.Firmware.Control;
using ArmController.Firmware.Records;
using ArmController.Firmware.Safety;
using ArmController.Firmware.SelfTest;

namespace ArmController.Firmware.Loop
{
    /// <summary>Makes the commands that test and calibrate a robot. They hold next to nothing until they are used.</summary>
    internal static class SetupParts
    {
        public static void Install(Machine machine, Record record, Parts parts, Supervisor supervisor)
        {
            parts.Add(new TestCommand(machine, supervisor, new SafetySettings(record).EstopPin >= 0));
            parts.Add(new ServoCommand(machine));
            parts.Add(new RawCommand(machine));
        }
    }
}

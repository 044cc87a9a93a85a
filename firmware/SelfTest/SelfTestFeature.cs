using ArmController.Firmware.Control;
using ArmController.Firmware.Features;

namespace ArmController.Firmware.SelfTest
{
    /// <summary>Makes the commands that test and calibrate a robot.</summary>
    [MayAllocate]
    internal sealed class SelfTestFeature : Feature
    {
        public override Command Make(Parts parts, string name) => name switch
        {
            "TEST" => new TestCommand(parts.Machine, parts.Supervisor, parts.Supervisor.HasStop, parts.Queue?.Clearance),
            "SERVO" => new ServoCommand(parts.Machine),
            "RAW" => new RawCommand(parts.Machine),
            _ => null,
        };
    }
}

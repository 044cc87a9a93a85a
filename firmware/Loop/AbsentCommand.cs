using ArmController.Firmware.Control;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Loop
{
    /// <summary>What a robot lacks for a command.</summary>
    internal enum Lack
    {
        Arm,
        Legs,
        Head,
    }

    /// <summary>A command that this robot cannot have. It says why, and the feature behind it costs nothing.</summary>
    [MayAllocate]
    internal sealed class AbsentCommand : Command
    {
        private readonly Lack lack;

        public AbsentCommand(string name, Lack lack)
            : base(name, Kind.Report) => this.lack = lack;

        public override Outcome Begin(Line line) => lack switch
        {
            Lack.Arm => MotionRefusals.NotForBiped(),
            Lack.Legs => new Outcome(3, "This robot cannot walk: its config has no [biped] table"),
            _ => new Outcome(20, "This command aims a head, and this robot's config has none"),
        };
    }
}

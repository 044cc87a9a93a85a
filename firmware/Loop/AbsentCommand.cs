using ArmController.Firmware.Control;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Loop
{
    /// <summary>A command of a feature that this robot lacks. It says why, and the feature costs nothing.</summary>
    [MayAllocate]
    internal sealed class AbsentCommand : Command
    {
        private readonly Outcome refusal;

        private AbsentCommand(string name, Outcome refusal)
            : base(name, Needs.Robot) => this.refusal = refusal;

        /// <summary>Null if no feature has a command of this name.</summary>
        public static Command Make(Machine machine, string name)
        {
            Outcome refusal = name switch
            {
                "WALK" or "GAIT" => new Outcome(3, "This robot cannot walk: its config has no [biped] table"),
                "LOOKAT" when machine.Torso == null => new Outcome(20, "This command aims a head, and this robot's config has none"),
                "MOVE" or "TWIST" or "TIP" or "LOOKAT" or "FOLLOW" or "FOLLOWPOSE" or "PACE" => MotionRefusals.NotForBiped(),
                "TEST" or "SERVO" or "RAW" => new Outcome(3, "This firmware was made without its self-test. Run armctl flash"),
                _ => null,
            };
            return refusal == null ? null : new AbsentCommand(name, refusal);
        }

        public override Outcome Begin(Line line) => refusal;
    }
}

using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;
using ArmController.Firmware.Records;
using ArmController.Firmware.Walking;

namespace ArmController.Firmware.Loop
{
    /// <summary>Makes what a biped needs, if the record describes one.</summary>
    internal static class WalkingParts
    {
        public static void Install(Machine machine, Record record, Parts parts)
        {
            RecordReader reader = record.Find(Section.Biped);
            if (reader == null)
            {
                parts.Add(new NoWalkCommand());
                return;
            }

            var settings = new BipedSettings(reader, machine.Model.Tree);
            var walker = new Walker(machine, settings);
            var rehearsal = new Rehearsal(machine, settings.Biped);
            machine.Torso = new LeggedTorso(machine, settings, walker, rehearsal);
            parts.Add(new WalkCommand(machine, settings.Biped, walker, rehearsal));
            parts.Add(new StanceWatch(machine, walker, settings.Biped.FallAngle));
        }

        private sealed class NoWalkCommand : Command
        {
            public NoWalkCommand()
                : base("WALK")
            {
            }

            public override Outcome Begin(Line line) => WalkRefusals.NoLegs();
        }
    }
}

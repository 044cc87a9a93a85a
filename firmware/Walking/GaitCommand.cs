using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Walking
{
    /// <summary><c>$Gait=NAME[,cycles]</c>: plays one of the config's gaits, once the robot stands upright and still.</summary>
    [MayAllocate]
    internal sealed class GaitCommand : Command
    {
        private const int MaxCycles = 10000;

        private readonly Machine machine;
        private readonly Legs legs;
        private readonly Dance[] dances;
        private Dance chosen;
        private int cycles;

        public GaitCommand(Machine machine, Legs legs, Dance[] dances)
            : base("GAIT", Kind.Move)
        {
            this.machine = machine;
            this.legs = legs;
            this.dances = dances;
        }

        public override Outcome Begin(Line line)
        {
            if (dances == null) return new Outcome(3, "This robot's config has no [[gait]]");
            string name = line.Take('=') ? line.ReadName() : "";
            foreach (Dance dance in dances)
            {
                string typed = dance.Name.ToUpper();
                if (typed == name) chosen = dance;
            }

            if (chosen == null) return Unknown();
            cycles = line.Take(',') ? line.ReadWhole() : 1;
            if (cycles >= 0 && cycles <= MaxCycles && line.AtEnd) return cycles == 0 ? Outcome.Ok : Outcome.Working;
            return new Outcome(4, "The number of cycles must be a whole number from 0 to " + MaxCycles.ToString());
        }

        public override Outcome Continue()
        {
            if (machine.Checking) return Outcome.Ok;
            if (!machine.Still) return Outcome.Waiting;

            // The gait was vetted about the upright stance. Legs that are anywhere else stand up first.
            if (!legs.IsUpright) legs.InControl = false;
            legs.Take(false);
            if (legs.Rising) return Outcome.Waiting;
            new Dancer(machine, legs).Start(chosen, cycles);
            return Outcome.Ok;
        }

        private Outcome Unknown()
        {
            string names = null;
            foreach (Dance dance in dances) names = names == null ? dance.Name : names + ", " + dance.Name;
            return new Outcome(3, "Write $Gait=NAME or $Gait=NAME,CYCLES. This robot's gaits are " + names);
        }
    }
}

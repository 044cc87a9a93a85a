using ArmController.Firmware.Control;
using ArmController.Firmware.Motion.Collision;
using ArmController.Firmware.Protocol;
using ArmController.Firmware.Safety;

namespace ArmController.Firmware.SelfTest
{
    /// <summary><c>$Test</c> runs the checks that move nothing; <c>$Test=Move</c> then nudges each joint. Only one check exists at a time.</summary>
    [MayAllocate]
    internal sealed class TestCommand : Command
    {
        private readonly Machine machine;
        private readonly Supervisor supervisor;
        private readonly bool hasStop;
        private readonly Clearance clearance;
        private Check check;
        private int next;
        private bool moves;

        public TestCommand(Machine machine, Supervisor supervisor, bool hasStop, Clearance clearance)
            : base("TEST", Kind.Inspect)
        {
            this.machine = machine;
            this.supervisor = supervisor;
            this.hasStop = hasStop;
            this.clearance = clearance;
        }

        public override Outcome Begin(Line line)
        {
            moves = line.Take('=');
            if ((moves && line.ReadName() != "MOVE") || !line.AtEnd) return new Outcome(3, "Send $Test, or $Test=Move to move each joint a little as well");
            supervisor.Retry();
            check = null;
            next = 0;
            return Outcome.Working;
        }

        public override Outcome Continue()
        {
            if (!supervisor.Ready) return Outcome.Waiting;
            if (check == null)
            {
                check = Make(next++);
                return check == null ? Outcome.Ok : Outcome.Working;
            }

            if (check.IsWaiting) return Outcome.Waiting;
            if (check.Step()) check = null;
            if (check == null) machine.Gate.Admit(Kind.Report);
            return Outcome.Working;
        }

        /// <summary>Only the moves can be interrupted, and that is a result of the test.</summary>
        public override Outcome Interrupt(Outcome refusal)
        {
            (check as MoveCheck)?.Interrupt();
            check = null;
            return Outcome.Ok;
        }

        public override void Reset() => check = null;

        private Check Make(int number)
        {
            switch (number)
            {
                case 0: return new MathCheck(machine);
                case 1: return new SettingsCheck(machine);
                case 2: return new TimingCheck(machine);
                case 3: return new BusCheck(machine);
                case 4: return new PartsCheck(machine, hasStop);
                case 5: return new EncoderCheck(machine);
                case 6: return new ImuCheck(machine);
                case 7: return moves ? new MoveCheck(machine, clearance) : null;
                default: return null;
            }
        }
    }
}

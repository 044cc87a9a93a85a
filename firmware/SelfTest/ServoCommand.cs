using ArmController.Firmware.Control;
using ArmController.Firmware.Joints;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.SelfTest
{
    /// <summary><c>$Servo=N,SIGNAL</c> slews one servo to a pulse or to counts, past its calibration and its joint's limits, and answers on arrival.</summary>
    [MayAllocate]
    internal sealed class ServoCommand : Command
    {
        /// <summary>Microseconds: the pulses that it will send, and the first ones, which are inside the travel of any servo.</summary>
        public const int Shortest = 500, Longest = 2500, ShortestFirst = 1000, LongestFirst = 2000;

        public const int MostCounts = 4095;

        private readonly Machine machine;
        private RawMove move;

        public ServoCommand(Machine machine)
            : base("SERVO", Kind.Raw) => this.machine = machine;

        public override Outcome Begin(Line line)
        {
            float[] values = new float[2];
            Outcome refusal = line.ReadList(values) ?? RawMove.Refuse(machine);
            if (refusal != null) return refusal;
            Servo[] servos = machine.Servos.All;
            int index = (int)values[0] - 1;
            if (index + 1 != values[0] || index < 0 || index >= servos.Length) return new Outcome(3, "The servos are numbered from 1 to " + servos.Length.ToString());

            Servo servo = servos[index];
            bool onBus = servo.Kind == ServoKind.Sts3215, first = !onBus && servo.Steps < 0;
            int least = onBus ? 0 : first ? ShortestFirst : Shortest, most = onBus ? MostCounts : first ? LongestFirst : Longest;
            if (values[1] < least || values[1] > most)
            {
                return new Outcome(33, (onBus ? "The counts" : first ? "A limp servo's first pulse" : "The pulse") + " must be from " + least.ToString() + " to " + most.ToString());
            }

            move = RawMove.Start(machine, index, values[1]);
            if (move == null) return StateRefusals.NotIdle(null);

            // Neither the calibration nor an encoder can be trusted yet to say where a limp servo lies, so its first pulse is the one asked for.
            if (first) servo.Driver.Set(servo.Channel, servo.Steps = servo.RawGoal);
            return Outcome.Waiting;
        }

        public override Outcome Continue()
        {
            if (move.Running) return Outcome.Waiting;
            bool stopped = move.Stopped;
            move = null;
            return stopped ? new Outcome(9, "The servo was stopped on its way") : Outcome.Ok;
        }

        public override void Reset() => move = null;
    }
}

using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Walking;

namespace ArmController.Firmware.Walking
{
    /// <summary><c>$Walk=steps,forward,sideways,turn</c>: rehearses the steps, together with those that lead into them, and queues them.</summary>
    internal sealed class WalkCommand : Command
    {
        public const int MaxSteps = 10000;

        /// <summary>After this many like steps the pattern repeats, each foot having made a full one.</summary>
        private const int SettledSteps = 3;

        private readonly Machine machine;
        private readonly Biped biped;
        private readonly Walker walker;
        private readonly Rehearsal rehearsal;
        private readonly float[] values = new float[4];

        /// <summary>This line's steps, and the run of like steps that the queue ends with.</summary>
        private readonly Stride stride = new Stride(), previous = new Stride();

        private Phase phase;
        private bool straightens, follows;

        public WalkCommand(Machine machine, Biped biped, Walker walker, Rehearsal rehearsal)
            : base("WALK", Kind.Move)
        {
            this.machine = machine;
            this.biped = biped;
            this.walker = walker;
            this.rehearsal = rehearsal;
        }

        private enum Phase
        {
            Wait,
            Straighten,
            Rehearse,
            Queue,
        }

        public override Outcome Begin(Line line)
        {
            Outcome refusal = line.ReadList(values);
            if (refusal != null) return refusal;
            stride.Steps = (int)values[0];
            stride.Forward = values[1] / 1000;
            stride.Sideways = values[2] / 1000;
            stride.Turn = values[3] * Scalar.RadiansPerDegree;
            stride.Line = machine.LineCount;
            if (stride.Steps != values[0] || stride.Steps < 0 || stride.Steps > MaxSteps) return WalkRefusals.StepCount(MaxSteps);
            if (stride.Turn != 0 && !biped.CanTurn) return WalkRefusals.NoYawJoints();
            float longest = biped.Left.Thigh + biped.Left.Shin;
            if (Scalar.Abs(stride.Forward) > longest || Scalar.Abs(stride.Sideways) > longest || Scalar.Abs(stride.Turn) > Scalar.Pi / 2)
            {
                return WalkRefusals.StepOutOfReach();
            }

            phase = Phase.Wait;
            return stride.Steps == 0 ? Outcome.Ok : Outcome.Working;
        }

        public override Outcome Continue()
        {
            Outcome outcome;
            switch (phase)
            {
                case Phase.Wait:
                    if (machine.Source != walker && !machine.Still) return Outcome.Waiting;
                    straightens = walker.InControl && TorsoMove.Distance(walker.Move.To, walker.Upright) > 0;
                    if (!straightens) return StartRehearsal();
                    rehearsal.StartMove(walker.Move.To, walker.Upright);
                    phase = Phase.Straighten;
                    return Outcome.Working;
                case Phase.Straighten:
                    outcome = rehearsal.ContinueMove();
                    return outcome == Outcome.Ok ? StartRehearsal() : outcome;
                case Phase.Rehearse:
                    outcome = rehearsal.ContinueWalk();
                    if (outcome != Outcome.Ok) return outcome;
                    phase = Phase.Queue;
                    return Outcome.Working;
                default:
                    return machine.Checking ? Outcome.Ok : Queue();
            }
        }

        private Outcome StartRehearsal()
        {
            // From a standstill the robot sets off with the foot on the side that it is making for.
            follows = walker.Count > 0 || walker.Gait.Planner.Side != 0;
            stride.Side = follows ? previous.SideAfter : (stride.Sideways != 0 ? stride.Sideways : stride.Turn) < 0 ? -1 : 1;
            Stride first = rehearsal.First, second = rehearsal.Second;
            first.Set(previous);
            first.Steps = !follows ? 0 : previous.Steps > 1 ? 2 : 1;
            first.Side = first.Steps == 1 ? -stride.Side : stride.Side;
            second.Set(stride);
            if (stride.Steps > SettledSteps) second.Steps = SettledSteps + 1 - (stride.Steps & 1);
            rehearsal.StartWalk();
            phase = follows && stride.IsLike(previous) && previous.Steps > SettledSteps ? Phase.Queue : Phase.Rehearse;
            return Outcome.Working;
        }

        private Outcome Queue()
        {
            if (walker.Count == Walker.Capacity || (straightens && walker.Move.Active)) return Outcome.Waiting;
            walker.Take(false);
            if (straightens) walker.Move.Start(walker.Upright, 0, stride.Line);
            walker.Add(stride);
            if (follows && stride.IsLike(previous)) previous.Steps += stride.Steps;
            else previous.Set(stride);
            return Outcome.Ok;
        }
    }
}

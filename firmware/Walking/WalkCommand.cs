using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Walking;

namespace ArmController.Firmware.Walking
{
    /// <summary><c>$Walk</c> on legs of five or six joints: rehearses the steps, together with those that lead into them, and queues them.</summary>
    internal sealed class WalkCommand : StepsCommand
    {
        /// <summary>After this many like steps the pattern repeats, each foot having made a full one.</summary>
        private const int SettledSteps = 3;

        private readonly Biped biped;
        private readonly Walker walker;
        private readonly Rehearsal rehearsal;

        /// <summary>The run of like steps that the queue ends with.</summary>
        private readonly Stride previous = new Stride();

        private Phase phase;
        private bool straightens, follows;

        public WalkCommand(Machine machine, Biped biped, Walker walker, Rehearsal rehearsal)
            : base(machine)
        {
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

        public override Outcome Continue()
        {
            Outcome outcome;
            switch (phase)
            {
                case Phase.Wait:
                    if (Machine.Source != walker && !Machine.Still) return Outcome.Waiting;
                    straightens = walker.InControl && !walker.IsUpright;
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
                    return Machine.Checking ? Outcome.Ok : Queue();
            }
        }

        protected override Outcome Start()
        {
            phase = Phase.Wait;
            if (Stride.Turn != 0 && !biped.CanTurn) return WalkRefusals.NoYawJoints();
            float longest = Scalar.Max(Scalar.Abs(Stride.Forward), Scalar.Abs(Stride.Sideways));
            bool far = longest > biped.Left.Thigh + biped.Left.Shin || Scalar.Abs(Stride.Turn) > Scalar.Pi / 2;
            return far ? WalkRefusals.StepOutOfReach() : null;
        }

        private Outcome StartRehearsal()
        {
            // From a standstill the robot sets off with the foot on the side that it is making for.
            follows = walker.Count > 0 || walker.Gait.Planner.Side != 0;
            Stride.Side = follows ? previous.SideAfter : (Stride.Sideways != 0 ? Stride.Sideways : Stride.Turn) < 0 ? -1 : 1;
            Stride first = rehearsal.First, second = rehearsal.Second;
            first.Set(previous);
            first.Steps = !follows ? 0 : previous.Steps > 1 ? 2 : 1;
            first.Side = first.Steps == 1 ? -Stride.Side : Stride.Side;
            second.Set(Stride);
            if (Stride.Steps > SettledSteps) second.Steps = SettledSteps + 1 - (Stride.Steps & 1);
            rehearsal.StartWalk();
            phase = follows && Stride.IsLike(previous) && previous.Steps > SettledSteps ? Phase.Queue : Phase.Rehearse;
            return Outcome.Working;
        }

        private Outcome Queue()
        {
            if (walker.Count >= Legs.Capacity || (straightens && walker.Move.Active)) return Outcome.Waiting;
            walker.Take(false);
            if (straightens) walker.Move.Start(walker.Upright, 0, Stride.Line);
            walker.Add(Stride);
            if (follows && Stride.IsLike(previous)) previous.Steps += Stride.Steps;
            else previous.Set(Stride);
            return Outcome.Ok;
        }
    }
}

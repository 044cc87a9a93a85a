using ArmController.Firmware.Control;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Gcode
{
    /// <summary>
    /// A G-code line. It is parsed and its move vetted before anything changes; then come, in grbl's order, the gripper, a dwell, the
    /// move, the modes and a stop.
    /// </summary>
    internal sealed class GcodeCommand : Command
    {
        /// <summary>A line of no more characters leaves room in the slice that parses it.</summary>
        private const int ShortLine = 26;

        private readonly Machine machine;
        private readonly MoveQueue queue;
        private readonly Mover mover;
        private readonly Coordinates coordinates;
        private readonly GcodeModes modes;
        private readonly GcodeBlock block = new GcodeBlock();
        private readonly GcodePause pause;
        private Line line;
        private Phase phase;
        private bool jog, planned;
        private int epoch;

        public GcodeCommand(Machine machine, MoveQueue queue, Mover mover, Coordinates coordinates, GcodeModes modes)
            : base("", Kind.Mode)
        {
            this.machine = machine;
            this.queue = queue;
            this.mover = mover;
            this.coordinates = coordinates;
            this.modes = modes;
            pause = new GcodePause(machine, block, modes);
        }

        private enum Phase
        {
            Parse,
            Prepare,
            Aim,
            Vet,
            Pause,
            Commit,
            Stop,
        }

        public override Outcome Begin(Line line) => Begin(line, false);

        public Outcome Begin(Line line, bool jog)
        {
            this.line = line;
            this.jog = jog;
            planned = false;
            block.Start(modes);
            phase = Phase.Parse;
            return Continue();
        }

        public override Outcome Continue()
        {
            Outcome outcome;
            switch (phase)
            {
                case Phase.Parse:
                    outcome = block.Parse(line);
                    return outcome != null ? Declare() ?? outcome : line.AtEnd ? Declare() ?? Check() : Outcome.Working;
                case Phase.Prepare:
                    return Prepare();
                case Phase.Aim:
                    return Aim();
                case Phase.Vet:
                    outcome = mover.Vet();
                    if (outcome != Outcome.Ok) return outcome;
                    outcome = Act();
                    return phase == Phase.Commit && mover.HasRoomToCommit ? Commit() : outcome;
                case Phase.Pause:
                    outcome = pause.Continue();
                    return outcome == Outcome.Ok ? Move() : outcome;
                case Phase.Commit:
                    return Commit();
                default:
                    return machine.Still ? Stop() : Outcome.Waiting;
            }
        }

        public override Outcome Interrupt(Outcome refusal)
        {
            modes.MatchGripper(machine.Servos.Grip);
            return refusal;
        }

        public override void Reset()
        {
            queue.Abort();
            modes.Reset();
            modes.MatchGripper(machine.Servos.Grip);
            coordinates.Reset();
            mover.SetCorners(null);
        }

        /// <summary>A line with an axis word is a waypoint, and so is one that works the gripper. A limp gripper is as open as it gets.</summary>
        private Outcome Declare()
        {
            bool moves = (block.Words & Word.Axes) != 0 || (pause.Grips && (machine.Homed || block.Codes[Group.Gripper] != Code.Open));
            return moves && !jog ? machine.Gate.Admit(Kind.Move) : null;
        }

        private Outcome Check()
        {
            Outcome refusal = jog ? block.CheckJog() : block.Check();
            if (refusal != null) return refusal;
            if (jog && machine.Source == queue && queue.State != MachineState.Jog) return GcodeRefusals.JogWhileRunning();
            if (!jog && queue.Jogging && (block.Moves || !block.Dwells)) return MotionRefusals.Jogging();
            if (block.Moves && (refusal = mover.Refuse(block, jog)) != null) return refusal;
            if (block.Codes[Group.Gripper] == Code.Close && machine.Servos.Gripper == null) return GcodeRefusals.NoGripper();
            if ((block.Words & Word.Axes) == 0) return Act();
            phase = Phase.Prepare;
            if (line.Length > ShortLine || !mover.UsesQueue || block.Codes[Group.Motion] > Code.Line) return Outcome.Working;

            // Even if the move has to wait, this slice has been used.
            Outcome outcome = Prepare();
            return outcome == Outcome.Waiting ? Outcome.Working : outcome;
        }

        private Outcome Prepare()
        {
            Outcome obstacle = mover.Prepare();
            if (obstacle != null) return obstacle;
            epoch = queue.Epoch;
            if (mover.UsesQueue && coordinates.IsCurrent) return Aim();
            coordinates.Adopt();
            return Go(Phase.Aim);
        }

        private Outcome Aim()
        {
            if (epoch != queue.Epoch) return jog ? Outcome.Ok : MotionRefusals.Interrupted();
            Outcome outcome = block.Moves ? mover.Start(block, coordinates, jog) : Outcome.Ok;
            planned = outcome == Outcome.Working;
            return planned ? Go(Phase.Vet) : outcome == Outcome.Ok ? Act() : outcome;
        }

        /// <summary>Nothing is left to refuse.</summary>
        private Outcome Act()
        {
            if (block.Has(Group.Corners)) mover.SetCorners(block);
            return pause.Start() ? Go(Phase.Pause) : Move();
        }

        private Outcome Move() => planned ? Go(Phase.Commit) : Finish();

        private Outcome Commit()
        {
            Outcome outcome = mover.Commit(coordinates);
            return outcome == Outcome.Ok ? Finish() : outcome;
        }

        private Outcome Finish()
        {
            if (jog) return Outcome.Ok;
            modes.Adopt(block);
            int once = block.Codes[Group.Once], stop = block.Codes[Group.Stop];
            if (once == Code.SetWork || once >= Code.SetShift) coordinates.SetOffset(block);
            return stop == Code.None || stop == Code.OptionalPause ? Outcome.Ok : Go(Phase.Stop);
        }

        [MayAllocate]
        private Outcome Stop()
        {
            if (block.Codes[Group.Stop] == Code.Pause)
            {
                machine.Hold();
                return Outcome.Ok;
            }

            modes.EndProgram();
            machine.Override(1, 1);
            machine.Output.Message("Pgm End");
            return Outcome.Ok;
        }

        private Outcome Go(Phase to)
        {
            phase = to;
            return Outcome.Working;
        }
    }
}

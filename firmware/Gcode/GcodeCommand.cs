using ArmController.Firmware.Control;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Gcode
{
    /// <summary>
    /// A G-code line. It is parsed and its move vetted before anything changes; then come, in grbl's order, the gripper, a dwell, the
    /// move, the way to park, the modes and a stop.
    /// </summary>
    internal sealed class GcodeCommand : Command
    {
        /// <summary>A line of no more characters leaves room in the slice that parses it; half as many, for finding the pose too.</summary>
        private const int ShortLine = 26;

        private readonly Machine machine;
        private readonly MoveQueue queue;
        private readonly Mover mover;
        private readonly Coordinates coordinates;
        private readonly GcodeModes modes;
        private readonly GcodeBlock block = new GcodeBlock();
        private readonly GcodePause pause;
        private readonly Parking parking;

        /// <summary>Null unless the gripper lifts a pen.</summary>
        private readonly Pen pen;
        private Line line;
        private Phase phase;
        private bool jog, planned;
        private int epoch;

        public GcodeCommand(Machine machine, MoveQueue queue, Mover mover, Coordinates coordinates, GcodeModes modes, Parking parking, Pen pen)
            : base("", Kind.Mode)
        {
            this.machine = machine;
            this.queue = queue;
            this.mover = mover;
            this.coordinates = coordinates;
            this.modes = modes;
            this.parking = parking;
            this.pen = pen;
            pause = new GcodePause(machine);
        }

        private enum Phase
        {
            Parse,
            Prepare,
            Aim,
            Vet,
            Pause,
            Commit,
            Pen,
            Park,
            Stop,
        }

        /// <summary>Whether the line's axis words, if it has any, say where the robot is or is to go.</summary>
        private bool Places => (block.Words & Word.Axes) != 0 && block.Codes[Group.ToolLength] != Code.GivenLength;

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
                    return Prepare(true);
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
                case Phase.Pen:
                    outcome = pause.Continue();
                    return outcome == Outcome.Ok ? Park() : outcome;
                case Phase.Park:
                    outcome = parking.Continue();
                    return outcome == Outcome.Ok ? Finish() : outcome;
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
            if (pen == null || !pen.Reset()) modes.MatchGripper(machine.Servos.Grip);
            coordinates.Reset(modes.Codes);
            mover.SetCorners(null);
        }

        /// <summary>
        /// A line with an axis word is a waypoint, and so is one that works the gripper. A limp gripper is as open as it gets.
        /// </summary>
        private Outcome Declare()
        {
            block.Grip = (block.Groups & 1 << Group.Gripper | block.Words & Word.S) == 0 ? GcodePause.Stay : GripOf();
            bool moves = Places || (block.Words & Word.Centre) != 0 || block.Codes[Group.Once] == Code.Park
                || (block.Grip != GcodePause.Stay && (machine.Homed || block.Codes[Group.Gripper] != Code.Open));
            return moves && !jog ? machine.Gate.Admit(Kind.Move) : null;
        }

        /// <summary>Where a line with S, M3 or M5 sends the gripper.</summary>
        private float GripOf()
        {
            if (machine.Servos.Gripper == null) return GcodePause.Stay;
            if (block.Codes[Group.Gripper] == Code.Open) return block.Has(Group.Gripper) ? 0 : GcodePause.Stay;
            float percent = (block.Words & Word.S) != 0 ? block.Get('S') : modes.Grip;
            return percent < 0 || percent > 100 ? 100 : percent;
        }

        private Outcome Check()
        {
            Outcome refusal = jog ? block.CheckJog() : block.Check();
            if (refusal != null) return refusal;
            if (jog && machine.Source == queue && queue.State != MachineState.Jog) return GcodeRefusals.JogWhileRunning();
            if (!jog && queue.Jogging && (block.Moves || !block.Dwells)) return MotionRefusals.Jogging();
            if (block.Moves && (refusal = mover.Refuse(block, jog)) != null) return refusal;
            if (block.Codes[Group.Gripper] == Code.Close && machine.Servos.Gripper == null) return GcodeRefusals.NoGripper();
            if (block.Parks && !mover.UsesQueue) return MotionRefusals.NotForBiped();
            pen?.Read(block, jog);
            if (!block.Moves && !Places) return Act();
            phase = Phase.Prepare;
            if (line.Length > ShortLine || pen != null || !mover.UsesQueue || block.Codes[Group.Motion] > Code.Line) return Outcome.Working;

            // Even if the move has to wait, this slice has been used.
            Outcome outcome = Prepare(line.Length <= ShortLine / 2);
            return outcome == Outcome.Waiting ? Outcome.Working : outcome;
        }

        private Outcome Prepare(bool hasRoomForPose)
        {
            Outcome obstacle = mover.Prepare();
            if (obstacle != null) return obstacle;
            epoch = queue.Epoch;
            if (mover.UsesQueue && coordinates.IsCurrent) return Aim();
            if (!hasRoomForPose) return Outcome.Working;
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
            bool waits = block.Dwells || (block.Grip != GcodePause.Stay && (block.Has(Group.Gripper) || pause.Changes(block.Grip)));
            return waits && pause.Start(block.Grip, block.Dwells ? block.Get('P') : GcodePause.Stay) ? Go(Phase.Pause) : Move();
        }

        private Outcome Move() => planned ? Go(Phase.Commit) : Land();

        private Outcome Commit()
        {
            Outcome outcome = mover.Commit(coordinates);
            return outcome == Outcome.Ok ? Land() : outcome;
        }

        private Outcome Land() =>
            pen != null && pause.Changes(pen.Afterwards) && pause.Start(pen.Afterwards, GcodePause.Stay) ? Go(Phase.Pen) : Park();

        private Outcome Park()
        {
            if (!block.Parks) return Finish();
            parking.Start(false);
            return Go(Phase.Park);
        }

        private Outcome Finish()
        {
            pen?.Adopt(block);
            if (jog)
            {
                modes.Codes[Group.Gripper] = block.Codes[Group.Gripper];
                return Outcome.Ok;
            }

            modes.Adopt(block);
            if (block.Groups < 1 << Group.Work) return Outcome.Ok;
            int once = block.Codes[Group.Once];
            if (once == Code.SetWork || once >= Code.SetShift || (block.Groups & Coordinates.OffsetGroups) != 0)
            {
                coordinates.SetOffset(block);
            }

            if (block.Has(Group.ToolChange) && modes.ChangeTool()) block.Codes[Group.Stop] = Code.Pause;
            int stop = block.Codes[Group.Stop];
            return stop == Code.None || stop == Code.OptionalPause ? Outcome.Ok : Go(Phase.Stop);
        }

        [MayAllocate]
        private Outcome Stop()
        {
            if (block.Codes[Group.Stop] == Code.Pause)
            {
                if (block.Has(Group.ToolChange)) machine.Output.Message("Change to tool " + modes.Tool.ToString() + ", then resume");
                machine.Hold();
                return Outcome.Ok;
            }

            modes.EndProgram();
            coordinates.Select(modes.Codes);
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

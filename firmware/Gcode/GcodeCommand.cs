using ArmController.Firmware.Arms;
using ArmController.Firmware.Arms.Paths;
using ArmController.Firmware.Control;
using ArmController.Firmware.Joints;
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
        /// <summary>Metres. G61 passes only what is not a corner at all, to within this.</summary>
        private const float ExactPath = 1e-6f;

        /// <summary>A line of no more characters leaves room in the slice that parses it.</summary>
        private const int ShortLine = 26;

        private readonly Machine machine;
        private readonly Arm arm;
        private readonly MoveQueue queue;
        private readonly MovePlanner planner;
        private readonly Coordinates coordinates;
        private readonly GcodeModes modes;
        private readonly GcodeBlock block = new GcodeBlock();
        private readonly GcodePause pause;
        private Line line;
        private Phase phase;
        private bool jog, planned;
        private int epoch;

        public GcodeCommand(Machine machine, Arm arm, MoveQueue queue, MovePlanner planner, Coordinates coordinates, GcodeModes modes)
            : base("")
        {
            this.machine = machine;
            this.arm = arm;
            this.queue = queue;
            this.planner = planner;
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
            Torso,
            Stop,
        }

        /// <summary>A line with an axis word, or one that works the gripper, which must not act in the wrong place either.</summary>
        public override bool Moves(Line line)
        {
            byte[] text = line.Text;
            for (int i = 0, b; (b = text[i++]) != 0;)
            {
                if (b < 'A') continue;
                if (b >= 'X' || b <= 'C') return true;
                if (b != 'M') continue;
                if (text[i] == '0') i++;
                if ((text[i] == '3' || text[i] == '5') && (text[i + 1] < '0' || text[i + 1] > '9')) return true;
            }

            return false;
        }

        public override Outcome Begin(Line line) => Begin(line, false);

        public Outcome Begin(Line line, bool jog)
        {
            // A percent sign marks the ends of a program file.
            if (line.Length == 1 && line.Take('%')) return Outcome.Ok;
            this.line = line;
            this.jog = jog;
            planned = false;
            block.Start(modes);
            phase = Phase.Parse;
            return Continue();
        }

        public override Outcome Continue()
        {
            if (machine.Alarm != null) return Refusals.Locked(machine.Alarm);
            Outcome outcome;
            switch (phase)
            {
                case Phase.Parse:
                    return block.Parse(line) ?? (line.AtEnd ? Check() : Outcome.Working);
                case Phase.Prepare:
                    return Prepare();
                case Phase.Aim:
                    return Aim();
                case Phase.Vet:
                    outcome = planner.Vet();
                    if (outcome != Outcome.Ok) return outcome;
                    outcome = Act();
                    return phase == Phase.Commit && planner.HasRoomToCommit ? Commit() : outcome;
                case Phase.Pause:
                    outcome = pause.Continue();
                    return outcome == Outcome.Ok ? Move() : outcome;
                case Phase.Commit:
                    return Commit();
                case Phase.Torso:
                    outcome = machine.Torso.ContinueMove();
                    return outcome == Outcome.Ok ? Act() : outcome;
                default:
                    return machine.Still ? Stop() : Outcome.Waiting;
            }
        }

        public override void Reset()
        {
            queue.Abort();
            modes.Reset();
            coordinates.Reset();
            planner.Blend = arm.Blend;
            Gripper gripper = machine.Servos.Gripper;
            machine.Readout.Grip = gripper == null ? 0 : (int)(gripper.Share * 100 + 0.5f);
        }

        private Outcome Check()
        {
            Outcome refusal = jog ? block.CheckJog() : block.Check();
            if (refusal != null) return refusal;
            if (jog && machine.Source == queue && queue.State != MachineState.Jog) return GcodeRefusals.JogWhileRunning();
            if (!jog && queue.Jogging && (block.Moves || !block.Dwells)) return GcodeRefusals.Jogging();
            if (arm.Chain == null && block.Moves && (jog || block.Codes[Group.Motion] > Code.Line)) return MotionRefusals.NotForBiped();
            if (block.Codes[Group.Gripper] == Code.Close && machine.Servos.Gripper == null) return GcodeRefusals.NoGripper();
            if ((block.Words & Word.Axes) == 0) return Act();
            phase = Phase.Prepare;
            if (line.Length > ShortLine || arm.Chain == null || block.Codes[Group.Motion] > Code.Line) return Outcome.Working;

            // Even if the move has to wait, this slice has been used.
            Outcome outcome = Prepare();
            return outcome == Outcome.Waiting ? Outcome.Working : outcome;
        }

        private Outcome Prepare()
        {
            bool biped = machine.Torso != null;
            Outcome obstacle = !biped ? queue.Prepare() : machine.RefuseMotion() ?? (machine.Source == queue ? Outcome.Waiting : null);
            if (obstacle != null) return obstacle;
            epoch = queue.Epoch;
            if (!biped && coordinates.IsCurrent) return Aim();
            coordinates.Adopt();
            return Go(Phase.Aim);
        }

        private Outcome Aim()
        {
            if (epoch != queue.Epoch) return jog ? Outcome.Ok : MotionRefusals.Interrupted();
            if (!block.Moves) return Act();
            int motion = block.Codes[Group.Motion];
            bool differs = coordinates.Aim(block);
            float feed = motion == Code.Rapid ? 0 : block.Feed / 60000;
            coordinates.GetTarget(planner.Target);
            if (machine.Torso != null)
            {
                machine.Torso.StartMove(coordinates.Pose, feed);
                return Go(Phase.Torso);
            }

            planner.Path.Sweep = 0;
            Outcome refusal = motion > Code.Line ? GcodeArc.Set(block, coordinates, planner.Path) : null;
            if (refusal != null) return refusal;
            if (!differs && motion <= Code.Line) return Act();
            if (motion == Code.Rapid) planner.StartRapid(coordinates.Distance());
            else planner.StartPath(feed, jog);
            planned = true;
            return Go(Phase.Vet);
        }

        /// <summary>Nothing is left to refuse.</summary>
        private Outcome Act()
        {
            if (block.Has(Group.Corners))
            {
                int mode = block.Codes[Group.Corners];
                bool given = (block.Words & Word.P) != 0;
                planner.Blend = mode == Code.ExactStop ? -1 : mode == Code.ExactPath ? ExactPath
                    : given ? block.Get('P') * block.Unit / 1000 + ExactPath : arm.Blend;
            }

            return pause.Start() ? Go(Phase.Pause) : Move();
        }

        private Outcome Move() => planned ? Go(Phase.Commit) : Finish();

        private Outcome Commit()
        {
            Outcome outcome = planner.Commit();
            if (outcome != Outcome.Ok) return outcome;
            if (planner.Shortfall == null) coordinates.Arrive();
            else if (planner.Shortfall != Outcome.Ok) ReportShortfall();
            return Finish();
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
                machine.Holding |= !machine.Checking;
                return Outcome.Ok;
            }

            modes.EndProgram();
            machine.FeedOverride = machine.RapidOverride = 1;
            machine.Output.Message("Pgm End");
            return Outcome.Ok;
        }

        [MayAllocate]
        private void ReportShortfall() => machine.Output.Message("The jog stops short. " + planner.Shortfall.Reason);

        private Outcome Go(Phase to)
        {
            phase = to;
            return Outcome.Working;
        }
    }
}

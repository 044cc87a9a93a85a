using System.Collections;
using ArmController.Firmware.Arms;
using ArmController.Firmware.Arms.Looking;
using ArmController.Firmware.Arms.Paths;
using ArmController.Firmware.Arms.Twisting;
using ArmController.Firmware.Control;
using ArmController.Firmware.Gcode;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Records;
using ArmController.Firmware.Reports;
using ArmController.Firmware.Safety;
using ArmController.Firmware.SelfTest;
using ArmController.Firmware.Storage;
using ArmController.Firmware.Timing;
using ArmController.Firmware.Walking;
using ArmController.Kinematics;

namespace ArmController.Firmware.Loop
{
    /// <summary>The one place that builds what a record asks for. A robot gets the parts of no feature that it lacks.</summary>
    internal sealed class Builder
    {
        /// <summary>Spline knots. A biped queues only joint moves, which take two each.</summary>
        private const int ArmKnots = 96, BipedKnots = 64;

        /// <summary>One of the ring of workers.</summary>
        public readonly Worker Worker;
        public readonly Subsystem[] Subsystems;

        private readonly Machine machine;
        private readonly Record record;
        private readonly ArrayList commands = new ArrayList(), workers = new ArrayList(), subsystems = new ArrayList();
        private MoveQueue queue;

        public Builder(Machine machine, Record record)
        {
            this.machine = machine;
            this.record = record;
            var safety = new SafetySettings(record);
            var supervisor = new Supervisor(machine, safety);
            subsystems.Add(supervisor);
            RecordReader biped = record.Find(Section.Biped);
            Command gcode = AddGcode(biped == null ? AddArm() : AddBiped(biped));
            AddPower(supervisor);
            AddSelfTest(supervisor, safety);
            Subsystems = (Subsystem[])subsystems.ToArray(typeof(Subsystem));
            AddReports();
            AddSerialLine(gcode);
            for (int i = 0; i < workers.Count; i++) ((Worker)workers[i]).Next = (Worker)workers[(i + 1) % workers.Count];
            Worker = (Worker)workers[workers.Count - 1];
        }

        private ToolMover AddArm()
        {
            var arm = new Arm(machine, record);
            RecordReader gaze = record.Find(Section.Head);
            HeadTracker head = gaze == null ? null : new HeadTracker(machine, arm, new Gaze(machine.Model.Tree, gaze));
            queue = new MoveQueue(machine, arm.Head = head, ArmKnots);
            var planner = new ToolPlanner(machine, arm, queue);
            var follower = new TwistFollower(machine, arm);
            workers.Add(follower.Worker);
            commands.Add(new MoveCommand(machine, head, queue, planner));
            commands.Add(new TwistCommand(machine, follower));
            commands.Add(new TipCommand(machine, arm, queue));
            commands.Add(new AbsentCommand("WALK", Lack.Legs));
            if (head == null)
            {
                commands.Add(new AbsentCommand("LOOKAT", Lack.Head));
            }
            else
            {
                commands.Add(new LookAtCommand(machine, arm, head, queue, planner));
                workers.Add(head);
            }

            if (machine.Servos.Compliance != null) workers.Add(new GravityFeed(machine));
            else ForgetMasses();
            return new ToolMover(machine.Output, arm, queue, planner);
        }

        /// <summary>Only feed-forward weighs an arm, and the heap is small.</summary>
        private void ForgetMasses()
        {
            foreach (Frame frame in machine.Model.Tree.Frames) frame.Inertia = null;
        }

        private TorsoMover AddBiped(RecordReader reader)
        {
            var settings = new BipedSettings(reader, machine.Model.Tree);
            var walker = new Walker(machine, settings);
            var rehearsal = new Rehearsal(machine, settings.Biped);
            machine.Torso = new LeggedTorso(machine, settings, walker);
            queue = new MoveQueue(machine, null, BipedKnots);
            subsystems.Add(new StanceWatch(machine, walker, settings.Biped.FallAngle));
            commands.Add(new WalkCommand(machine, settings.Biped, walker, rehearsal));
            commands.Add(new MoveCommand(machine, null, queue, new MovePlanner(machine, queue, new JointMove(machine, queue))));
            commands.Add(new AbsentCommand("TWIST", Lack.Arm));
            commands.Add(new AbsentCommand("TIP", Lack.Arm));
            commands.Add(new AbsentCommand("LOOKAT", Lack.Arm));
            return new TorsoMover(machine, walker, rehearsal);
        }

        /// <summary>Returns the command for every line that does not begin with '$'.</summary>
        private GcodeCommand AddGcode(Mover mover)
        {
            var coordinates = new Coordinates(machine, mover, queue);
            var modes = new GcodeModes();
            var gcode = new GcodeCommand(machine, queue, mover, coordinates, modes);
            commands.Add(new JogCommand(gcode));
            commands.Add(new GcodeStateCommand(machine, modes));
            commands.Add(new GcodeOffsetsCommand(machine, coordinates));
            return gcode;
        }

        private void AddPower(Supervisor supervisor)
        {
            var parking = new Parking(machine, queue);
            var watchdog = new Watchdog(machine);
            subsystems.Add(watchdog);
            commands.Add(new WatchdogCommand(watchdog));
            commands.Add(new HomeCommand(machine, supervisor, parking));
            commands.Add(new UnlockCommand(machine, supervisor));
            commands.Add(new SleepCommand(machine, parking));
            commands.Add(new RelaxCommand(machine));
            commands.Add(new CheckModeCommand(machine));
        }

        /// <summary>These hold next to nothing until they are used.</summary>
        private void AddSelfTest(Supervisor supervisor, SafetySettings safety)
        {
            commands.Add(new TestCommand(machine, supervisor, safety.EstopPin >= 0));
            commands.Add(new ServoCommand(machine));
            commands.Add(new RawCommand(machine));
        }

        private void AddReports()
        {
            commands.Add(new StatsCommand(machine, Subsystems));
            commands.Add(new HelpCommand(machine));
            commands.Add(new SettingsCommand(machine));
            commands.Add(new BuildInfoCommand(machine));
            commands.Add(new WhereCommand(machine));
            commands.Add(new PushCommand(machine));
            commands.Add(new PullCommand(machine));
        }

        private void AddSerialLine(Command gcode)
        {
            var reporter = new StatusReporter(machine);
            var dispatcher = new Dispatcher(machine, (Command[])commands.ToArray(typeof(Command)), gcode);
            machine.Receiver.Signals = new RealTime(machine, reporter, dispatcher);
            workers.Add(reporter);
            workers.Add(dispatcher);
        }
    }
}

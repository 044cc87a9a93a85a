using ArmController.Firmware.Control;
using ArmController.Firmware.Features;
using ArmController.Firmware.Gcode;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Records;
using ArmController.Firmware.Reports;
using ArmController.Firmware.Safety;
using ArmController.Firmware.Storage;
using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Firmware.Loop
{
    /// <summary>Builds the parts that every robot has, and has the feature that is its body build the rest.</summary>
    [MayAllocate]
    internal sealed class Builder
    {
        /// <summary>A board with no robot queues nothing.</summary>
        private const int NoKnots = 4;

        public readonly Parts Parts;

        private readonly Feature body, selfTest;
        private readonly Watchdog watchdog;
        private readonly Coordinates coordinates;
        private readonly GcodeModes modes = new GcodeModes();
        private readonly GcodeCommand gcode;

        public Builder(Machine machine, Record record)
        {
            Parts = new Parts(machine, new Supervisor(machine, new SafetySettings(record)), Make);
            selfTest = (Feature)Image.Open(Image.SelfTest);
            body = (Feature)Image.Open(Image.BodyOf(record));
            if (body == null) AddNoBody(machine);
            else body.Build(Parts, record);
            coordinates = new Coordinates(machine, Parts.Mover, Parts.Queue);
            var parking = new Parking(machine, Parts.Queue);
            RecordReader pen = record.Find(Section.Pen);
            gcode = new GcodeCommand(machine, Parts.Queue, Parts.Mover, coordinates, modes, parking, pen == null ? null : new Pen(machine, pen));
            Parts.Add(watchdog = new Watchdog(machine));
            AddPower(machine, parking);
            AddSerialLine(machine);
        }

        private void AddNoBody(Machine machine)
        {
            machine.Readout.Chain = new Chain(machine.Model.Tree, machine.Tip);
            machine.Readout.Scratch = new Transform();
            Parts.Queue = new MoveQueue(machine, null, NoKnots);
            Parts.Mover = new NoMover();
        }

        /// <summary>Every session uses these, so they are there from the start.</summary>
        private void AddPower(Machine machine, Parking parking)
        {
            Parts.Keep(new HomeCommand(machine, Parts.Supervisor, parking));
            Parts.Keep(new UnlockCommand(machine, Parts.Supervisor));
            Parts.Keep(new SleepCommand(machine, parking));
        }

        private void AddSerialLine(Machine machine)
        {
            var reporter = new StatusReporter(machine);
            var dispatcher = new Dispatcher(machine, Parts.Commands, gcode, reporter);
            machine.Receiver.Signals = new RealTime(machine, reporter, dispatcher);
            Parts.Add(reporter);
            Parts.Add(dispatcher);
            Parts.Add(dispatcher.Sealer);
        }

        /// <summary>As <see cref="Feature.Make"/>, for the commands of every robot.</summary>
        private Command Make(string name)
        {
            Machine machine = Parts.Machine;
            return name switch
            {
                "J" => Parts.Keep(new JogCommand(gcode)),
                "G" => Parts.Keep(new GcodeStateCommand(machine, modes)),
                "WATCHDOG" => Parts.Keep(new WatchdogCommand(watchdog)),
                "JOINTS" => Parts.Keep(new JointsCommand(machine)),
                "PUSH" => Parts.Keep(new PushCommand(machine)),
                "PULL" => new PullCommand(machine),
                "" => new HelpCommand(machine),
                "$" => new SettingsCommand(machine),
                "#" => new GcodeOffsetsCommand(machine, coordinates),
                "I" => new BuildInfoCommand(machine),
                "C" => new CheckModeCommand(machine),
                "RELAX" => new RelaxCommand(machine),
                "STATS" => new StatsCommand(machine, Parts.Subsystems),
                "WHERE" => new WhereCommand(machine),
                _ => body?.Make(Parts, name) ?? selfTest?.Make(Parts, name) ?? AbsentCommand.Make(machine, name),
            };
        }
    }
}

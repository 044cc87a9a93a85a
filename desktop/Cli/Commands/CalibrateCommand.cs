using System.CommandLine;
using System.Text;
using ArmController.Client;
using ArmController.Robots;
using ArmController.Setup;
using ArmController.Simulator;

namespace ArmController.Cli;

/// <summary><c>armctl calibrate</c></summary>
internal sealed class CalibrateCommand : Command
{
    private readonly RobotArgument robot = new();
    private readonly Option<string[]> only = new("--only") { Description = "Calibrate only these: joints' names, gripper, imu, clock, play; with commas between", HelpName = "PARTS" };
    private readonly Option<int> points = new("--points") { Description = $"The points measured across each joint's range, 2 to {Calibrator.MostWidePoints}", HelpName = "N", DefaultValueFactory = _ => 2 };
    private readonly Option<string?> output = new("--out") { Description = "Save the result here, and leave ROBOT as it is", HelpName = "FILE.toml" };
    private readonly Option<bool> auto = new("--auto") { Description = "On the virtual board, answer every question from its protractor" };
    private readonly Option<bool> geometry = new("--geometry") { Description = "Fit zeros, lengths and the tool from marks touched on a printed sheet" };
    private readonly Option<bool> jog = new("--jog") { Description = "With --geometry, jog the tool onto the marks even if the arm could be guided" };
    private readonly PortOptions port;
    private readonly VirtualBoardOptions board;

    public CalibrateCommand()
        : base("calibrate", "Measure each servo, encoder and IMU, and write the figures into the config. Without --port, practise on a virtual robot")
    {
        Add(robot);
        Add(only);
        Add(points);
        Add(output);
        Add(auto);
        Add(geometry);
        Add(jog);
        board = new VirtualBoardOptions(this);
        port = new PortOptions(this) { VirtualOnly = [auto, .. board.All] };
        SetAction(Run);
    }

    private TouchPlan? PlanGeometry(ParseResult parsed, RobotConfig config)
    {
        if (!parsed.GetValue(geometry)) return parsed.GetValue(jog) ? throw new InputException("--jog goes with --geometry") : null;
        Option? other = Array.Find<Option>([only, points], option => parsed.GetResult(option) is { Implicit: false });
        return other is null ? new TouchPlan(config) : throw new InputException($"{other.Name} is for the joints, and cannot go with --geometry");
    }

    private int Run(ParseResult parsed)
    {
        bool practice = port.Name(parsed) is null;
        if (parsed.GetValue(points) is < 2 or > Calibrator.MostWidePoints) throw new InputException($"--points must be from 2 to {Calibrator.MostWidePoints}");
        string given = parsed.GetRequiredValue(robot);
        if (given == "-") throw new InputException("ROBOT cannot be standard input, because the answers are read from there");
        RobotConfig config = RobotArgument.Load(given);
        string name = config.Root.File;
        string[] named = [.. (parsed.GetValue(only) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))];
        TouchPlan? plan = PlanGeometry(parsed, config);

        // A script of answers is asked about the play only if it names it, so that its answers keep their places.
        string[] parts = Calibrator.Parts(config, named, play: parsed.GetValue(auto) || !Console.IsInputRedirected);

        // Figures of a virtual robot must not end up in the file of a real one, and a bundled config has no file.
        var file = new ConfigFile(File.Exists(given) ? File.ReadAllBytes(given) : Encoding.UTF8.GetBytes(config.Text));
        string path = parsed.GetValue(output) ?? (practice ? ConfigFile.Unused(name, "-practice") : File.Exists(given) ? given : ConfigFile.Unused(name, ""));
        ConfigFile.DemandWritable(path);

        Simulation? simulation = null;
        if (practice)
        {
            int seed = parsed.GetValue<int>("--seed");
            bool fine = plan is not null || parts is ["play"];
            file = file.Edit((fine ? Practice.GeometryErrors(config, seed) : Practice.Errors(config, seed)).Apply);
            file = file.Edit(Practice.Pins(file.Read(name)).Apply);
            simulation = board.Start(parsed, file.Read(name));
            simulation.Robot.HomedAt = 0;
            Console.WriteLine("This is practice on a virtual robot with hidden errors. For a real one, give --port.");
        }

        using TraceWriter? trace = simulation is null ? null : board.StartTrace(parsed, simulation);
        using Link link = simulation is null ? port.Open(parsed)! : new VirtualLink(simulation);
        var sender = Sender.Checked(link);
        sender.Connect();
        using var interrupt = new Interrupt();
        sender.Cancellation = interrupt.Token;
        var dialogue = new Dialogue(() => Task.Run(Console.ReadLine).WaitAsync(interrupt.Token).GetAwaiter().GetResult(), Console.Out)
        {
            Automatic = parsed.GetValue(auto),
            Echo = Console.IsInputRedirected,
        };
        bool done = new CalibrationRun(file, name, path, sender, dialogue)
        {
            Hands = simulation is null ? null : new VirtualHands(simulation),
            Only = parts,
            WidePoints = parsed.GetValue(points),
            Geometry = plan,
            Jog = parsed.GetValue(jog),
        }.Run();
        return (simulation is null || VirtualBoardOptions.ReportMeter(simulation, Console.Out)) && done ? Exit.Done : Exit.Refused;
    }
}

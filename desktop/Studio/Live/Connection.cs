using System.Collections.Concurrent;
using ArmController.Client;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Studio;

/// <summary>Keeps a link to the board on a thread of its own, and opens it again when it drops.</summary>
internal sealed class Connection : IDisposable
{
    private const int MaxWaitingOrders = 1000;
    private static readonly TimeSpan Retry = TimeSpan.FromSeconds(1);

    private readonly ConcurrentQueue<Order> orders = new();
    private readonly CancellationTokenSource closing = new();
    private readonly Thread thread;
    private readonly string name;
    private Func<Link> open;
    private RobotConfig? expected;
    private Simulation? replacement;
    private Pilot? pilot;

    /// <summary>Connects, or throws. The robot shown is the one that the board holds; <paramref name="expected"/> stands in if it cannot say.</summary>
    public Connection(string name, Func<Link> open, RobotConfig? expected)
    {
        this.name = name;
        this.open = open;
        this.expected = expected;
        pilot = Connect(again: false);
        thread = new Thread(Run) { IsBackground = true, Name = "Studio link" };
        thread.Start();
    }

    public Audience Audience { get; } = new();

    public RobotView Robot { get; private set; } = null!;

    private Simulation? Simulation { get; set; }

    public void Give(Order order)
    {
        if (orders.Count < MaxWaitingOrders || order.Type == OrderType.Stop) orders.Enqueue(order);
    }

    /// <summary>Swaps the virtual board for a fresh one with another robot.</summary>
    public void Simulate(RobotConfig config)
    {
        if (Simulation is null) throw new InputException("Studio is connected to a real board. Export the config and send it with armctl push");
        Volatile.Write(ref replacement, new Simulation(config, Simulation.Options with { Flash = new VirtualFlash(), Faults = [], Physics = false }));
    }

    /// <summary>Stops the robot and closes the link.</summary>
    public void Dispose()
    {
        closing.Cancel();
        thread.Join();
        closing.Dispose();
    }

    private void Run()
    {
        while (!closing.IsCancellationRequested)
        {
            try
            {
                if (Interlocked.Exchange(ref replacement, null) is { } next)
                {
                    Drop();
                    (open, expected) = (() => new VirtualLink(next, realTime: true), next.Config);
                }

                pilot ??= Connect(again: true);
                while (!closing.IsCancellationRequested && Volatile.Read(ref replacement) is null) pilot.Attend(orders);
                pilot.Stop();
            }
            catch (Exception e) when (e is LinkException or InputException)
            {
                Audience.Tell(new LinkNews(e.Message));
                Drop();
                closing.Token.WaitHandle.WaitOne(Retry);
                if (orders.Any(order => order.Type == OrderType.Stop)) Audience.Refuse("Stop could not be sent. Use the robot's own stop button or power switch.");
                orders.Clear();
            }
        }

        Drop();
    }

    private void Drop()
    {
        pilot?.Dispose();
        pilot = null;
    }

    private Pilot Connect(bool again)
    {
        Link link = open();
        try
        {
            var sender = Sender.Checked(link);
            var listener = new Listener(sender);

            // After a break the board may still be working through the moves of a job that is over.
            Status status = again ? sender.Hold() : sender.Connect();
            RobotConfig config = Identify(sender);
            if (config.Joints.Length != status.Joints.Length)
            {
                throw new LinkException($"the board reports {status.Joints.Length} joints, but {config.Name} has {config.Joints.Length}. Send it with armctl push");
            }

            Simulation = (link as VirtualLink)?.Simulation;
            Robot = new RobotView(config);
            Audience.Tell(new RobotNews(Robot.Shape, config.Text, name, Simulation is not null, Simulation?.Options.Meter ?? true, config.Board.LoopHertz));
            Audience.Tell(new SelfTestNews(false, []));
            Audience.Tell(new LogNews("note", $"Connected to {config.Name} ({name})"));

            // Whatever was asked for while the link was down must not happen now.
            orders.Clear();
            Audience.Tell(new LinkNews(null));
            return new Pilot(sender, listener, Robot, Audience);
        }
        catch
        {
            link.Dispose();
            throw;
        }
    }

    private RobotConfig Identify(Sender sender)
    {
        try
        {
            string text = BoardRecord.Pull(sender);
            return text == expected?.Text ? expected : new RobotConfig(text, "robot.toml");
        }
        catch (LinkException) when (expected is not null)
        {
            return expected;
        }
    }
}

using System.Collections.Concurrent;
using System.Text.Json;
using System.Threading.Channels;
using ArmController.Client;
using ArmController.Robots;
using ArmController.Simulator;
using ArmController.Studio;

namespace ArmController.Tests;

/// <summary>Studio's pilot on a virtual board in virtual time, with the test in the place of a page.</summary>
internal sealed class Cockpit : IDisposable
{
    private readonly ConcurrentQueue<Order> orders = new();
    private readonly Channel<byte[]> page;
    private readonly VirtualLink link;
    private readonly Pilot pilot;

    public Cockpit(string robot, params string[] faults)
    {
        var config = RobotConfig.Load(robot);
        link = new VirtualLink(new Simulation(config, new SimulationOptions { Faults = faults }));
        var sender = new Sender(link);
        var listener = new Listener(sender);
        var audience = new Audience();
        sender.Connect();
        Robot = new RobotView(config);
        page = audience.Join();
        pilot = new Pilot(sender, listener, Robot, audience);
        Type("$H");
        Until(() => Status.State == "Idle");
    }

    public RobotView Robot { get; }

    public List<News> Heard { get; } = [];

    public StatusNews Status => Heard.OfType<StatusNews>().Last();

    public IEnumerable<string> Refusals => Heard.OfType<RefusalNews>().Select(refusal => refusal.Message);

    public void Dispose() => pilot.Dispose();

    public void Give(OrderType type, string text = "", double[]? values = null) => orders.Enqueue(new Order(type, text, values));

    public void Type(string line) => Give(OrderType.Line, line);

    public void Wait(double seconds)
    {
        double end = link.Time + seconds;
        Until(() => link.Time >= end);
    }

    public void Until(Func<bool> condition)
    {
        double end = link.Time + 120;
        do
        {
            Assert.True(link.Time < end, $"it never happened. Refused: {string.Join("; ", Refusals)}");
            pilot.Attend(orders);
            while (page.Reader.TryRead(out byte[] message)) Heard.Add(JsonSerializer.Deserialize<News>(message, News.Json));
        }
        while (!condition());
    }

    public ProgramEndNews ProgramEnd()
    {
        Until(() => Heard.OfType<ProgramEndNews>().Any());
        return Heard.OfType<ProgramEndNews>().Single();
    }
}

using ArmController.Client;

namespace ArmController.Studio;

/// <summary>Gathers the results of <c>$Test</c> as they arrive, whether the button or the console started it.</summary>
internal sealed class SelfTestRun(Outbox outbox, Audience audience)
{
    private readonly List<TestLine> results = [];

    public bool Running { get; private set; }

    public static bool StartsWith(string line) => line.StartsWith("$Test", StringComparison.OrdinalIgnoreCase);

    public void Start(string line)
    {
        results.Clear();
        Tell(running: true);
        outbox.Add(line, reply =>
        {
            Tell(running: false);
            if (results.Count == 0) outbox.PassOnRefusal(reply);
        });
    }

    public void Hear(string line)
    {
        if (!Running || TestLine.Parse(line) is not { } result) return;
        results.Add(result);
        Tell(running: true);
    }

    private void Tell(bool running) => audience.Tell(new SelfTestNews(Running = running, [.. results]));
}

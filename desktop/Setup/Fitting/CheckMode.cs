using System.Globalization;
using ArmController.Client;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Setup;

/// <summary>A virtual board that is parked and in check mode: it vets what it is sent, and nothing moves.</summary>
internal static class CheckMode
{
    /// <summary>Check mode's way to the park pose.</summary>
    public const string Park = "G28";

    public static Sender Open(RobotConfig config)
    {
        var sender = new Sender(new VirtualLink(new Simulation(config)));
        foreach (string line in new[] { "$H", "$C" })
        {
            if (sender.Send(line) is { IsOk: false } reply) throw new LinkException($"{config.Name} refuses {line}: {reply.Message}");
        }

        return sender;
    }

    /// <summary>The width of the arm's reach, in millimetres.</summary>
    public static double Travel(Sender sender)
    {
        const string Setting = "$130=";
        string line = sender.Send("$$").Lines.First(line => line.StartsWith(Setting, StringComparison.Ordinal));
        return double.Parse(line[Setting.Length..], CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// Vets a program, and reports every line that is refused. Returns how many lines it has, and how many of those were.
    /// </summary>
    public static (int Lines, int Refused) Vet(RobotConfig config, IEnumerable<(int Line, string Text)> program, Action<int, string> report)
    {
        Sender sender = Open(config);
        int lines = 0, refused = 0;
        void Refuse(int at, string reason)
        {
            refused++;
            report(at, reason);
        }

        foreach ((int at, string source) in program)
        {
            string line = Job.Clean(source);
            if (line is "" or "?") continue;
            lines++;
            if (Job.FindOddCharacter(line) is { } cause)
            {
                sender.WaitForReplies();
                Refuse(at, cause);
            }
            else if (StandIn(line, config) is { Length: > 0 } text)
            {
                sender.Post(text, reply =>
                {
                    if (!reply.IsOk) Refuse(at, $"{reply.Message} (error:{reply.Code})");
                });
            }
        }

        sender.WaitForReplies();
        return (lines, refused);
    }

    /// <summary>What is sent for a line that check mode itself would refuse, or that would end it.</summary>
    private static string StandIn(string line, RobotConfig config) => line[0] != '$' ? line : line.Replace(" ", "").ToUpperInvariant() switch
    {
        "$H" or "$SLP" => config.Section<BipedConfig>().IsBiped ? "" : Park,
        "$C" or "$RELAX" or "$RELAX=ALL" => "",
        _ => line,
    };
}

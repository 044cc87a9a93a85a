using System.Globalization;
using ArmController.Robots;

namespace ArmController.Simulator;

/// <summary>The faults of a run, each typed as KIND[:WHAT]@WHEN or KIND[:WHAT]@WHEN..UNTIL, and checked before it starts.</summary>
internal sealed class Faults(RobotConfig config, VirtualWiring wiring, Body body)
{
    private const double Boot = double.NegativeInfinity, Latest = 1e7;

    private readonly FaultKinds kinds = new(config, wiring, body);
    private readonly List<(double When, Action Act)> pending = [];

    public void Schedule(string spec)
    {
        // Noise is a quality of the cable, so it needs no time.
        if (!spec.Contains('@') && spec.StartsWith(FaultKinds.LineNoise, StringComparison.OrdinalIgnoreCase)) spec += "@boot";
        int at = spec.LastIndexOf('@');
        if (at < 0) throw Bad(spec, "has no time; write KIND[:WHAT]@SECONDS or KIND[:WHAT]@boot");
        double[] times = [.. spec[(at + 1)..].Split("..").Select(time => ParseTime(spec, time.Trim()))];
        if (times.Length > 2 || (times.Length == 2 && times[1] <= times[0])) throw Bad(spec, "must end once, and after it starts, as in @1..2.5");
        Action<bool> fault = Parse(spec, spec[..at], ends: times.Length == 2);
        pending.Add((times[0], () => fault(true)));
        if (times.Length == 2) pending.Add((times[1], () => fault(false)));
    }

    /// <summary>Starts or ends a fault, KIND[:WHAT], at once.</summary>
    public void Set(string fault, bool present) => Parse(fault, fault, !present)(present);

    /// <summary>Does what is due. The time is null until homing has ended.</summary>
    public void Update(double? secondsSinceHoming)
    {
        double now = secondsSinceHoming + 1e-6 ?? Boot;
        while (pending.Count > 0 && pending.MinBy(entry => entry.When) is var next && next.When <= now)
        {
            pending.Remove(next);
            next.Act();
        }
    }

    private static InputException Bad(string spec, string cause) => new($"the fault '{spec}' {cause}");

    private static double ParseTime(string spec, string text) =>
        text.Equals("boot", StringComparison.OrdinalIgnoreCase) ? Boot
        : double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double seconds) && seconds is >= 0 and <= Latest ? seconds
        : throw Bad(spec, $"has the time '{text}', which must be 'boot' or seconds after homing, such as 1.5");

    private Action<bool> Parse(string spec, string fault, bool ends)
    {
        string[] parts = fault.Split(':', 2, StringSplitOptions.TrimEntries);
        string kind = parts[0].ToLowerInvariant();
        string? what = parts.ElementAtOrDefault(1);
        if (body.Knows(kind, what)) return ends ? throw Bad(spec, "cannot be given an end") : _ => body.Inject(kind, what);
        try
        {
            return kinds.Make(kind, what);
        }
        catch (InputException exception)
        {
            throw Bad(spec, exception.Message);
        }
    }
}

using System.CommandLine;
using System.Globalization;
using ArmController.Client;
using ArmController.Robots;
using ArmController.Setup;

namespace ArmController.Cli;

/// <summary><c>armctl servos</c></summary>
internal sealed class ServosCommand : Command
{
    private readonly Option<string?> port = new("--port") { Description = "The bus servo adapter's USB port", HelpName = "PORT" };
    private readonly Option<int?> baud = new("--baud") { Description = "The servos' speed. Without it, each is tried from 1000000 down" };
    private readonly Option<string?> setId = new("--set-id") { Description = "Give a servo another id, for good", HelpName = "OLD:NEW" };
    private readonly Option<bool> repair = new("--repair") { Description = "Set every servo to hold positions within one turn, for good" };

    public ServosCommand()
        : base("servos", "List the bus servos on a USB adapter, or give one its id")
    {
        foreach (Option option in new Option[] { port, baud, setId, repair }) Add(option);
        SetAction(Run);
    }

    /// <summary>Makes the changes, lists the servos, and says whether the firmware can drive them all.</summary>
    internal static int Manage(ServoBus bus, int[] ids, (int Old, int New)? change, bool repairs, TextWriter output)
    {
        if (change is var (old, wanted))
        {
            if (!ids.Contains(old)) throw new LinkException($"no servo has id {old}. The ids here: {string.Join(", ", ids)}");
            if (ids.Contains(wanted)) throw new LinkException($"a servo has id {wanted} already; nothing was changed");
            BusServo.Read(bus, old).SetId(wanted);
            output.WriteLine($"id {old} is now id {wanted}");
            ids = [.. ids.Select(id => id == old ? wanted : id).Order()];
        }

        foreach (BusServo servo in ids.Where(_ => repairs).Select(id => BusServo.Read(bus, id)).Where(servo => servo.NeedsRepair))
        {
            servo.Repair();
            output.WriteLine($"id {servo.Id} is repaired");
        }

        BusServo[] servos = [.. ids.Select(id => BusServo.Read(bus, id))];
        output.WriteLine(" id  model       counts        limits  offset  overload  volts   °C  torque");
        foreach (BusServo servo in servos)
        {
            string limits = $"{servo.Lowest} to {servo.Highest}";
            output.WriteLine($"{servo.Id,3}  {servo.ModelName,-11} {servo.Counts,6}  {limits,12}  {servo.Offset,6}  {servo.Overload,6} %"
                + $"  {servo.Voltage,5:F1}  {servo.Temperature,3}  {(servo.Holds ? "on" : "off")}");
        }

        string[] flaws = [.. servos.SelectMany(servo => servo.Flaws.Select(flaw => $"id {servo.Id} {flaw}"))];
        foreach (string flaw in flaws) output.WriteLine(flaw);
        if (servos.Any(servo => servo.NeedsRepair)) output.WriteLine("Add --repair to mend their settings.");
        return flaws.Length == 0 ? Exit.Done : Exit.Refused;
    }

    private static (int Old, int New) ReadChange(string text)
    {
        static int? IdOf(string word) => byte.TryParse(word, CultureInfo.InvariantCulture, out byte id) && id <= ServoBus.MaxId ? id : null;
        return text.Split(':').Select(IdOf).ToArray() is [int old, int wanted] && old != wanted
            ? (old, wanted)
            : throw new InputException($"--set-id is '{text}', but must be two different ids from 0 to {ServoBus.MaxId}, such as 1:6");
    }

    private int Run(ParseResult parsed)
    {
        (int, int)? change = parsed.GetValue(setId) is { } text ? ReadChange(text) : null;
        if (parsed.GetValue(baud) < 1) throw new InputException($"--baud is {parsed.GetValue(baud)}; it must be a speed, such as 1000000");
        string name = SerialPorts.Demand(parsed.GetValue(port), "the servo adapter's port");
        foreach (int speed in parsed.GetValue(baud) is { } given ? [given] : ServoBus.Bauds)
        {
            using Link link = PortLink.Open(name, speed);
            var bus = new ServoBus(link);
            if (bus.Scan() is not [_, ..] ids) continue;
            if (speed != ServoBus.DefaultBaud) Console.WriteLine($"They answer at {speed} baud: set sts3215.baud to that.");
            return Manage(bus, ids, change, parsed.GetValue(repair), Console.Out);
        }

        throw new LinkException($"{name}: no servo answers. Check the servos' own supply, and that the adapter is set to USB, not UART");
    }
}

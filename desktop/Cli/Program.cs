using System.CommandLine;
using System.Globalization;
using ArmController.Client;
using ArmController.Robots;

namespace ArmController.Cli;

/// <summary>The exit statuses.</summary>
internal static class Exit
{
    public const int Done = 0, Refused = 1, BadInput = 2;
}

internal static class Program
{
    public static int Main(string[] args)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        var root = new RootCommand("Runs, simulates and sets up hobby robot arms and bipeds.");
        foreach (Command command in Commands()) root.Add(command);

        if (args is [] or ["help", ..]) args = [.. args.Skip(1), "--help"];
        ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (Usage.FindMistake(parsed) is { } mistake)
        {
            string command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
            return Fail($"{mistake} See: armctl {command}--help", Exit.BadInput);
        }

        try
        {
            return parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (Exception e) when (e is InputException or IOException or UnauthorizedAccessException)
        {
            return Fail(e.Message, Exit.BadInput);
        }
        catch (LinkException e)
        {
            return Fail(e.Message, Exit.Refused);
        }
    }

    /// <summary>Every Command class in this assembly is a subcommand.</summary>
    public static IEnumerable<Command> Commands() => typeof(Program).Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(typeof(Command)) && !type.IsAbstract)
        .Select(type => (Command)Activator.CreateInstance(type)!)
        .OrderBy(command => command.Name, StringComparer.Ordinal);

    private static int Fail(string message, int status)
    {
        try
        {
            Console.Error.WriteLine($"armctl: {message}");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // With standard error closed or on a full disk, the status is all that can be said.
        }

        return status;
    }
}

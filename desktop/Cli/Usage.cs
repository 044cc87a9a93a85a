using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using ArmController.Robots;

namespace ArmController.Cli;

/// <summary>Says what is wrong with a command line, in the user's terms.</summary>
internal static partial class Usage
{
    /// <summary>The first mistake, or null if the command can run.</summary>
    public static string? FindMistake(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        if (command is RootCommand)
        {
            return parsed.Errors.Count == 0 ? null
                : parsed.UnmatchedTokens is [var word, ..] ? Unknown("command", word, [.. command.Subcommands.Select(known => known.Name), "--help", "--version"])
                : parsed.Errors[0].Message;
        }

        if (parsed.Errors.Count == 0 && parsed.Action != command.Action) return null;

        // The parser takes an option that it does not know for an argument.
        string[] words = [.. parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(result => result.Tokens).Select(token => token.Value), .. parsed.UnmatchedTokens];
        bool Has(string option) => command.Options.Any(known => known.Name == option);
        if (Array.Find(words, word => word.StartsWith("--", StringComparison.Ordinal)) is { } unknown)
        {
            return unknown == "--robot" && command.Arguments.Any(argument => argument.Name == "ROBOT") ? $"{command.Name} takes its ROBOT without --robot."
                : Unknown("option", unknown, command.Options.Select(option => option.Name));
        }

        if (words.Contains("")) return "an argument is empty.";
        if (parsed.CommandResult.Children.OfType<OptionResult>().FirstOrDefault(result => result.Tokens.Any(token => token.Value == "")) is { } empty)
        {
            return $"the value of {empty.Option.Name} is empty.";
        }

        if (Array.Find(words, PortOptions.IsPort) is { } port) return $"{port} is a serial port, not a file{(Has("--port") ? "; put --port before it" : "")}.";
        if (parsed.UnmatchedTokens is [var extra, ..])
        {
            return $"{command.Name} did not expect '{extra}'{(Has("--robot") && words.Any(RobotArgument.IsRobot) ? "; put --robot before a robot" : "")}.";
        }

        return parsed.Errors.Count == 0 ? null : parsed.Errors[0] switch
        {
            { SymbolResult: OptionResult { Tokens: [var token] } result } when (Nullable.GetUnderlyingType(result.Option.ValueType) ?? result.Option.ValueType) == typeof(int) =>
                $"{result.Option.Name} takes a whole number, not '{token.Value}'.",
            var error => Blanks().Replace(error.Message, " "),
        };
    }

    private static string Unknown(string kind, string word, IEnumerable<string> names) =>
        Spelling.Nearest(word, names) is { } nearest && Spelling.Distance(word, nearest) <= 2
            ? $"unknown {kind} {word}; did you mean {nearest}?"
            : $"unknown {kind} {word}.";

    [GeneratedRegex(@"\s+")]
    private static partial Regex Blanks();
}

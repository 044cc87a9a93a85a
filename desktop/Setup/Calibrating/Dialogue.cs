using System.Globalization;
using System.Text.RegularExpressions;

namespace ArmController.Setup;

/// <summary>The user has typed q, or their input has ended.</summary>
internal sealed class DialogueEnded(bool onRequest) : Exception
{
    public bool OnRequest => onRequest;
}

/// <summary>Questions and answers, a line each. Reading gives null at the end of the input.</summary>
internal sealed partial class Dialogue(Func<string?> read, TextWriter output)
{
    private const int Width = 110;

    /// <summary>Takes every question's suggested answer, and reads nothing.</summary>
    public bool Automatic { get; init; }

    /// <summary>Whether answers are printed, because no terminal shows them as they are typed.</summary>
    public bool Echo { get; init; }

    public static string Format(double value, int decimals = 1) => (Math.Round(value, decimals) + 0).ToString(CultureInfo.InvariantCulture);

    /// <summary>One number, with a decimal point or comma and perhaps a unit. "1,500" could be two different numbers, so it is none.</summary>
    public static double? ParseNumber(string text) => Number().Match(text.Replace('\u2212', '-')) is { Success: true } match
        ? double.Parse(match.Groups[1].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
        : null;

    /// <summary>Prints a paragraph, broken between words.</summary>
    public void Say(string text = "")
    {
        for (int end; text.Length > Width && (end = text.LastIndexOf(' ', Width)) > 0; text = text[(end + 1)..]) output.WriteLine(text[..end]);
        output.WriteLine(text);
    }

    /// <summary>Prints a line as it is.</summary>
    public void Show(string line) => output.WriteLine(line);

    /// <summary>The answer, trimmed and in lower case.</summary>
    public string Ask(string question, string suggested = "")
    {
        output.Write($"  {question} ");
        output.Flush();
        string? answer = Automatic ? suggested : read();
        if (Automatic || Echo || answer is null) output.WriteLine(answer);
        answer = answer?.Replace("\0", "").Trim('\uFEFF', '\uFFFD').Trim().ToLowerInvariant() ?? throw new DialogueEnded(false);
        return answer is "q" or "quit" ? throw new DialogueEnded(true) : answer;
    }

    /// <summary>Asks until the answer is one of these words or its first letter, and returns the word; or "" for a bare Enter.</summary>
    public string Choose(string question, params string[] words)
    {
        while (true)
        {
            string answer = Ask(question);
            if (answer.Length == 0) return "";
            if (Array.Find(words, word => word == answer || word[..1] == answer) is { } chosen) return chosen;
            Say($"  Press Enter, or type {string.Join(", ", words.Select(word => word[..1]).Append("q"))}.");
        }
    }

    public bool Confirm(string question) => Choose($"{question} [Y/n]", "yes", "no") != "no";

    [GeneratedRegex(@"^([-+]?(?:[0-9]{1,6}(?:\.[0-9]{0,9}|,[0-9]{1,2})?|\.[0-9]{1,9}|,[0-9]{1,2})) ?(?:°|deg|degrees|mm|hz)?$")]
    private static partial Regex Number();
}

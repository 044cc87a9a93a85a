namespace ArmController.Client;

/// <summary>One line of the self-test. The verdict is PASS, FAIL or SKIP.</summary>
internal sealed record TestLine(string Verdict, string Name, string Detail)
{
    /// <summary>Null for any other line from the controller.</summary>
    public static TestLine? Parse(string line) =>
        Sender.MessageOf(line)?.Split(' ', 2) is [("PASS" or "FAIL" or "SKIP") and var verdict, var rest] && rest.Split(": ", 2) is [var name, var detail]
            ? new TestLine(verdict, name, detail)
            : null;

    public override string ToString() => $"{Verdict} {Name}: {Detail}";
}

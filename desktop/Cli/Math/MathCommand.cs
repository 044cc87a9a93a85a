using System.CommandLine;
using System.Globalization;
using ArmController.Kinematics;
using ArmController.Robots;

namespace ArmController.Cli;

/// <summary>A command that answers rows of numbers about a chain: one row typed as arguments, or any number of them with <c>--batch</c>.</summary>
internal abstract class MathCommand : Command
{
    protected static readonly string[] PoseColumns = ["x", "y", "z", "roll", "pitch", "yaw"];

    private const string Input = "standard input";

    private readonly ChainOptions chain;
    private readonly Argument<string[]> values = new("VALUES") { Arity = ArgumentArity.ZeroOrMore };
    private readonly Option<bool> batch = new("--batch") { Description = "Read rows as CSV from standard input, and write CSV at full precision" };
    private readonly Option<bool> si = new("--si") { Description = "Metres and radians, in place of millimetres and degrees" };

    protected MathCommand(string name, string description, string valuesHelp)
        : base(name, description)
    {
        chain = new ChainOptions(this);
        values.Description = valuesHelp;
        Add(values);
        Add(batch);
        Add(si);
        SetAction(Run);
    }

    protected RobotChain Robot { get; private set; } = null!;

    protected Joint[] Joints => Robot.Tree.Joints;

    protected string[] JointNames => [.. Joints.Select(joint => joint.Name)];

    /// <summary>The metres and radians in one of the user's units.</summary>
    protected (double Length, double Angle) Unit { get; private set; }

    /// <summary>The column names of each form that a row may take, the shortest first.</summary>
    protected virtual string[][] Layouts => [JointNames];

    /// <summary>Reads the numbers of an option that takes a list.</summary>
    protected static double[] ReadList(string option, string text, string[] names)
    {
        var row = new NumberRows(option, [names]);
        row.ReadWords([text]);
        return [.. row.Values];
    }

    protected double UnitOf(Joint joint) => joint.Type == JointType.Revolute ? Unit.Angle : Unit.Length;

    protected void ReadJoints(ReadOnlySpan<double> row, float[] result)
    {
        for (int i = 0; i < result.Length; i++) result[i] = (float)(row[i] * UnitOf(Joints[i]));
    }

    /// <summary>For one typed row, says which values the robot could not take. The answer is given all the same.</summary>
    protected void NoteLimits(float[] joints, Results results)
    {
        if (results.IsBatch) return;
        const float Slack = 1e-5f;
        ChainOptions.Note(Joints
            .Where(joint => !joint.Continuous && (joints[joint.Index] < joint.Lower - Slack || joints[joint.Index] > joint.Upper + Slack))
            .Select(joint => string.Create(CultureInfo.InvariantCulture, $"{joint.Name} is outside its limits of {joint.Lower / UnitOf(joint):0.###} to {joint.Upper / UnitOf(joint):0.###}")));
        ChainOptions.Note(Robot.Tree.Constraints
            .Where(limit => limit.Evaluate(joints) < limit.Lower - Slack || limit.Evaluate(joints) > limit.Upper + Slack)
            .Select(limit => $"{string.Join(" and ", limit.Joints.Select(joint => joint.Name))} are outside the limit that they share"));
    }

    /// <summary>Whether it has no answer for a chain that no joint moves.</summary>
    protected virtual bool NeedsJoints => true;

    /// <summary>Gets ready for <see cref="Robot"/>, and returns the header of the answers.</summary>
    protected abstract IEnumerable<string> Prepare(ParseResult parsed, bool isBatch);

    /// <summary>Answers one row, and returns false if it could only come close.</summary>
    protected abstract bool Answer(ReadOnlySpan<double> row, Results results);

    protected virtual int DecimalsFor(bool isSi) => isSi ? 6 : 3;

    private int Run(ParseResult parsed)
    {
        string[] words = parsed.GetValue(values) ?? [];
        bool isBatch = parsed.GetValue(batch), isSi = parsed.GetValue(si);
        if (isBatch && words.Length > 0) throw new InputException($"--batch reads its rows from {Input}, so it takes no VALUES; for a file, write --batch < FILE");
        Robot = chain.Select(parsed);
        Unit = isSi ? (1, 1) : (ModelConfig.UnitOf(JointType.Prismatic), ModelConfig.UnitOf(JointType.Revolute));
        if (Joints.Length == 0 && NeedsJoints) throw new InputException($"{Robot.Robot.File}: no joint moves {Robot.Tip.Name} against {Robot.Tree.Frames[0].Name}");

        var rows = new NumberRows(isBatch ? Input : Name, Layouts);
        if (!isBatch) rows.ReadWords(words);
        IEnumerable<string> header = Prepare(parsed, isBatch);
        using var results = new Results(isBatch, DecimalsFor(isSi));
        results.AddRow(header);
        if (!isBatch) return Answer(rows.Values, results) ? Exit.Done : Exit.Refused;

        bool unread = false;
        using TextReader reader = TextFile.Decode(new PromptingStream(Console.OpenStandardInput(), () =>
        {
            results.Flush();
            unread = Descriptor.OutputIsClosed;
        }));
        foreach (string line in TextFile.ReadLines(reader, Input))
        {
            if (unread) return Exit.Done;
            if (rows.Read(line)) Answer(rows.Values, results);
        }

        rows.Finish();
        return Exit.Done;
    }
}

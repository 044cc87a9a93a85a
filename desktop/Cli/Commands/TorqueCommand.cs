using System.CommandLine;
using ArmController.Dynamics;
using ArmController.Robots;

namespace ArmController.Cli;

/// <summary><c>armctl torque</c></summary>
internal sealed class TorqueCommand : MathCommand
{
    private readonly Option<string> payload = new("--payload") { HelpName = "KG", Description = "The mass carried at the tool; by default the config's" };
    private readonly Option<string> gravity = new("--gravity") { HelpName = "X,Y,Z", Description = "Gravity in the base frame, in m/s²; by default 0,0,-9.81" };
    private NewtonEuler dynamics = null!;
    private float[] joints = [], speeds = [], accelerations = [], torques = [];

    public TorqueCommand()
        : base("torque", "The N·m (N if it slides) that each joint must give", "Joint values; or values, speeds and accelerations")
    {
        Add(payload);
        Add(gravity);
    }

    protected override string[][] Layouts =>
        [JointNames, [.. JointNames, .. JointNames.Select(name => name + ".speed"), .. JointNames.Select(name => name + ".accel")]];

    protected override int DecimalsFor(bool isSi) => 5;

    protected override IEnumerable<string> Prepare(ParseResult parsed, bool isBatch)
    {
        int n = Joints.Length;
        (joints, speeds, accelerations, torques) = (new float[n], new float[n], new float[n], new float[n]);
        double mass = parsed.GetValue(payload) is { } text ? ReadList("--payload", text, ["kg"])[0] : Robot.Robot.Config?.Model.Payload ?? 0;
        if (mass is < 0 or > MassKeys.MaxMass) throw new InputException($"--payload must be from 0 to {MassKeys.MaxMass} kg");
        dynamics = new NewtonEuler(Robot.Tree) { Payload = (float)mass, PayloadFrame = Robot.PayloadFrame };
        if (parsed.GetValue(gravity) is { } vector && ReadList("--gravity", vector, ["x", "y", "z"]) is var g) dynamics.Gravity.Set((float)g[0], (float)g[1], (float)g[2]);
        if (Robot.Tree.Frames.All(frame => frame.Inertia is null)) ChainOptions.Note([$"{Robot.Robot.File} gives no masses, so only a payload counts"]);
        return JointNames;
    }

    protected override bool Answer(ReadOnlySpan<double> row, Results results)
    {
        int n = joints.Length;
        bool moving = row.Length > n;
        ReadJoints(row, joints);
        NoteLimits(joints, results);
        if (moving)
        {
            ReadJoints(row[n..], speeds);
            ReadJoints(row[(2 * n)..], accelerations);
        }

        dynamics.GetTorques(joints, moving ? speeds : null, moving ? accelerations : null, torques);
        foreach (float torque in torques) results.Add(torque);
        results.EndRow();
        return true;
    }
}

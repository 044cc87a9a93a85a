using System.Text.Json;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;

namespace ArmController.Tests;

/// <summary>Seeded chains and poses, and an IK trial over them. The benchmarks compile this file too.</summary>
internal static class TestChains
{
    /// <summary>The chain that a file of expected values names; its URDF is in the folder beside that file's.</summary>
    public static Chain Expected(string path)
    {
        using var json = JsonDocument.Parse(File.ReadAllText(path));
        string Text(string key) => json.RootElement.GetProperty(key).GetString()!;
        return RobotFile.Load(Path.Combine(Path.GetDirectoryName(path)!, "..", "urdf", Text("urdf"))).Select(Text("base"), Text("tip")).Chain;
    }

    /// <summary>Turning joints from standard DH rows in metres and degrees, each with the limits ±<paramref name="limit"/> degrees.</summary>
    public static Chain Dh(double limit, params (double A, double Alpha, double D)[] rows)
    {
        List<Frame> frames = [];
        foreach ((double a, double alpha, double d) in rows)
        {
            var joint = new Joint($"j{frames.Count}", JointType.Revolute, -Radians(limit), Radians(limit));
            frames.Add(new Frame(joint.Name, frames.LastOrDefault(), joint));
            frames[^1].SetDenavitHartenberg((float)a, Radians(alpha), (float)d, 0);
        }

        return Of(frames);
    }

    /// <summary>The PUMA 560's lengths, with a tool of 56 mm.</summary>
    public static Chain Puma(double limit = 180) =>
        Dh(limit, (0, 90, 0.672), (0.4318, 0, 0), (0.0203, -90, 0.15005), (0, 90, 0.4318), (0, -90, 0), (0, 0, 0.056));

    /// <summary>
    /// Links of up to 0.2 m a side, with skew axes or else with right angles and zeros as designers like them. One joint in twelve
    /// slides, and each limit of the others is 60° to 180° from zero.
    /// </summary>
    public static Chain Random(Random random, int joints)
    {
        bool square = random.Next(2) == 0;
        float Length() => square && random.Next(2) == 0 ? 0 : Within(random, -0.2, 0.2);
        float Angle() => square ? Radians(90 * random.Next(4)) : Within(random, -Math.PI, Math.PI);
        List<Frame> frames = [];
        for (int i = 0; i <= joints; i++)
        {
            Joint? joint = i == joints ? null
                : random.Next(12) == 0 ? new Joint($"j{i}", JointType.Prismatic, Within(random, -0.1, 0), Within(random, 0.05, 0.2))
                : new Joint($"j{i}", JointType.Revolute, -Within(random, Math.PI / 3, Math.PI), Within(random, Math.PI / 3, Math.PI));
            frames.Add(new Frame($"j{i}", frames.LastOrDefault(), joint));
            frames[i].Origin.SetRollPitchYaw(Angle(), Angle(), Angle());
            frames[i].Origin.SetPosition(Length(), Length(), Length());
        }

        return Of(frames);
    }

    public static Chain Of(IReadOnlyList<Frame> frames, params JointConstraint[] constraints) => new(new KinematicTree([.. frames], constraints), frames[^1]);

    public static float Radians(double degrees) => (float)double.DegreesToRadians(degrees);

    public static float[] Middle(Chain chain) => [.. chain.Tree.Joints.Select(joint => (joint.Lower + joint.Upper) / 2)];

    /// <summary>Joint values spread evenly over all that the limits and constraints allow.</summary>
    public static float[] Values(Random random, Chain chain)
    {
        while (true)
        {
            float[] values = [.. chain.Tree.Joints.Select(joint => Within(random, joint.Lower, joint.Upper))];
            if (IsAllowed(chain, values)) return values;
        }
    }

    public static bool IsAllowed(Chain chain, float[] values) =>
        chain.Joints.All(j => j.Continuous ? float.IsFinite(values[j.Index]) : values[j.Index] >= j.Lower && values[j.Index] <= j.Upper)
        && chain.Tree.Constraints.All(c => c.Evaluate(values) >= c.Lower && c.Evaluate(values) <= c.Upper);

    /// <summary>The tip's pose as the plain product of its frames, which shares no code with the kernels.</summary>
    public static Transform PoseOf(Chain chain, params float[] values)
    {
        var pose = new Transform();
        chain.Tree.GetPose(chain.Tip, values, pose);
        return pose;
    }

    /// <summary>Metres and radians by which joint values miss what a goal asks for; the tool's axis is z.</summary>
    public static (double Distance, double Angle) Miss(Chain chain, float[] values, Transform target, IkGoal goal = IkGoal.Pose)
    {
        Transform pose = PoseOf(chain, values);
        var error = new Twist();
        pose.GetErrorTo(target, error);
        Vector3 axis = new(pose.R02, pose.R12, pose.R22), wanted = goal == IkGoal.LookAt ? error.Linear : new(target.R02, target.R12, target.R22), cross = new();
        cross.SetCross(axis, wanted);
        double aim = Math.Atan2(cross.Length(), axis.Dot(wanted));
        return (goal == IkGoal.LookAt ? 0 : error.Linear.Length(), goal switch { IkGoal.Position => 0, IkGoal.Direction or IkGoal.LookAt => aim, _ => error.Angular.Length() });
    }

    /// <summary>Whether joint values are inside the limits and meet a goal to 1e-5 m and 1e-5 rad.</summary>
    public static bool Meets(Chain chain, float[] values, Transform target, IkGoal goal = IkGoal.Pose) =>
        IsAllowed(chain, values) && Miss(chain, values, target, goal) is ( <= 1e-5, <= 1e-5);

    /// <summary>Asks for random reachable poses from midway between the limits, and says of each whether it was met and in how many iterations.</summary>
    public static List<(bool Met, int Iterations)> Trial(Chain chain, Random random, int poses, IkGoal goal = IkGoal.Pose, IkMethod method = IkMethod.Automatic)
    {
        var solver = new IkSolver(chain) { Method = method };
        List<(bool, int)> outcomes = [];
        for (int i = 0; i < poses; i++)
        {
            Transform target = PoseOf(chain, Values(random, chain));
            bool solved = solver.Solve(target, goal, Middle(chain)) == IkStatus.Solved;
            outcomes.Add((solved && Meets(chain, solver.Solution, target, goal), solver.Iterations));
        }

        return outcomes;
    }

    private static float Within(Random random, double low, double high) => (float)(low + (high - low) * random.NextDouble());
}

using ArmController.Dynamics;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;

namespace ArmController.Studio;

/// <summary>Everything that the page draws of one robot, worked out by the shared kinematics. Any thread may ask.</summary>
internal sealed class RobotView
{
    private const double Degrees = 180 / Math.PI;
    private const int CloudSize = 12000, MostSolutions = 12;

    private readonly Lock gate = new();
    private readonly KinematicTree tree;
    private readonly Statics statics;
    private readonly BipedShape? biped;

    public RobotView(RobotConfig config)
    {
        Config = config;
        tree = config.Model.Tree;
        statics = new Statics(tree) { Payload = config.Model.Payload, PayloadFrame = config.Model.Tool };
        biped = Shapes.BipedOf(config);
        JointShape[] joints = [.. tree.Joints.Select(Shapes.Of)];
        Shape = new ModelShape(
            config.Name, Math.Round(1000.0 * tree.Frames.Max(Shapes.Reach), 1), joints, [.. tree.Frames.Select(frame => Shapes.Of(frame, config.Model))],
            Array.IndexOf(tree.Frames, config.Model.Tool), config.Section<ServoConfig>().Gripper is not null, biped, PoseAt([.. joints.Select(joint => joint.Park)]),
            Shapes.ClearanceOf(config));
    }

    public RobotConfig Config { get; }

    public ModelShape Shape { get; }

    /// <summary>A biped's torso goes to <paramref name="torso"/>, or else as high as puts its lower sole on the floor.</summary>
    public RobotPose PoseAt(double[] joints, double[]? torso = null, bool measured = false)
    {
        float[] values = ToValues(joints);

        // A standing biped's targets allow for the give of its servos.
        if (torso is not null && !measured && Config.Section<BipedConfig>().Biped is { } legs) values = [.. values.Zip(legs.SagOnBoth, (value, sag) => value - sag)];
        Transform[] poses = [.. tree.Frames.Select(_ => new Transform())];
        lock (gate)
        {
            for (int i = 0; i < poses.Length; i++) tree.GetPose(tree.Frames[i], values, poses[i]);
        }

        if (biped is null) return new RobotPose([.. poses.Select(Shapes.Rows)], null);
        Transform floor = torso is null ? new Transform { Z = -biped.Soles.Min(sole => poses[sole.Frame].Z) } : ToPose(torso);
        foreach (Transform pose in poses) pose.SetProduct(floor, pose);
        return new RobotPose([.. poses.Select(Shapes.Rows)], CentreOfMass(values, floor));
    }

    /// <summary>The index of the frame that the board knows by this name, or -1.</summary>
    public int FrameNamed(string name) => Array.FindLastIndex(tree.Frames, frame => frame.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Solves for a tip's pose as the board does: with fewer than six joints, the position comes first, and a clear pose before a near one.</summary>
    public Reach Solve(int? tip, double[] target, bool exactOrientation, double[]? from)
    {
        Chain chain = ChainTo(tip);
        var solver = new IkSolver(chain);
        IkGoal goal = exactOrientation && chain.Joints.Length >= 6 ? IkGoal.Pose : IkGoal.PositionFirst;
        bool solved = solver.Solve(ToPose(target), goal, ToValues(from ?? [.. Shape.Joints.Select(joint => joint.Park)])) == IkStatus.Solved;
        Reach nearest = ReachOf(solver, solved);
        for (int tried = 1; nearest.Contact is not null && tried < MostSolutions; tried++)
        {
            solver.Further();
            IkStatus status;
            do status = solver.Step();
            while (status == IkStatus.Working);
            if (status != IkStatus.Solved) break;
            if (ReachOf(solver, true) is { Reachable: true } clear && clear.Angle < nearest.Angle + 1) return clear;
        }

        return nearest;
    }

    public Cloud SampleWorkspace(int? tip)
    {
        WorkspacePoint[] points = [.. Workspace.Sample(tree, ChainTo(tip), CloudSize)];
        float best = points.Select(point => point.Manipulability).Append(float.Epsilon).Max();
        return new Cloud([.. points.SelectMany(point => Shapes.Millimetres(point.X, point.Y, point.Z).Append(Math.Round(point.Manipulability / best, 3)))]);
    }

    private Reach ReachOf(IkSolver solver, bool solved)
    {
        double[] joints = [.. tree.Joints.Select(joint => (double)solver.Solution[joint.Index] * joint.UserUnits)];
        string? contact;
        lock (gate) contact = solved && biped is null ? Config.Section<CollisionConfig>().Plan.Touching(solver.Solution)?.Refusal : null;
        return new Reach(solved && contact is null, solver.PositionError * 1000.0, solver.OrientationError * Degrees, joints, PoseAt(joints), contact);
    }

    private static Transform ToPose(double[] words)
    {
        if (words.Length != 6 || !words.All(word => Math.Abs(word) <= 1e6)) throw new InputException("a pose is six numbers, each within a million");
        var pose = new Transform();
        pose.SetPosition((float)(words[0] / 1000), (float)(words[1] / 1000), (float)(words[2] / 1000));
        pose.SetRollPitchYaw((float)(words[3] / Degrees), (float)(words[4] / Degrees), (float)(words[5] / Degrees));
        return pose;
    }

    /// <summary>A chain of the caller's own, so that a long search holds up no status report.</summary>
    private Chain ChainTo(int? tip) => tree.Frames.ElementAtOrDefault(tip ?? Shape.Tool) is { } frame && new Chain(tree, frame) is { Joints.Length: > 0 } chain
        ? chain
        : throw new InputException("no joint moves that tip");

    private float[] ToValues(double[] joints) => joints.Length == tree.Joints.Length && joints.All(value => Math.Abs(value) <= 1e6)
        ? [.. tree.Joints.Select(joint => (float)(joints[joint.Index] / joint.UserUnits))]
        : throw new InputException($"{Config.Name} takes {tree.Joints.Length} joint values, each within a million");

    private double[] CentreOfMass(float[] values, Transform floor)
    {
        var centre = new Vector3();
        lock (gate)
        {
            statics.GetTorques(values, new float[values.Length]);
            floor.Apply(statics.CenterOfMass, centre);
        }

        return Shapes.Millimetres(centre.X, centre.Y, centre.Z);
    }
}

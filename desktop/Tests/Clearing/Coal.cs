using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;

namespace ArmController.Tests;

/// <summary>Has coal, through Pinocchio, measure how near an arm comes to anything. Only the config's numbers are handed over.</summary>
internal static class Coal
{
    /// <summary>For each track of poses, the least millimetres of the capsules' surfaces, and of the tool's point.</summary>
    public static (double Links, double Point)[] Measure(RobotConfig config, IEnumerable<float[][]> tracks)
    {
        using var folder = new Armctl();
        File.WriteAllText(folder.PathOf("model.json"), JsonSerializer.Serialize(Model(config), JsonSerializerOptions.Web));
        using (var writer = new BinaryWriter(File.Create(folder.PathOf("tracks.bin"))))
        {
            foreach (float[][] track in tracks)
            {
                writer.Write((float)(track.Length * config.Joints.Length));
                foreach (float value in track.SelectMany(pose => pose)) writer.Write(value);
            }
        }

        string[] arguments = [Repo.PathOf("desktop/Tests/Clearing/judge.py"), folder.PathOf("model.json"), folder.PathOf("tracks.bin")];
        var start = new ProcessStartInfo(Python(), arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["OMP_NUM_THREADS"] = "1";
        using Process judge = Process.Start(start);
        Task<string> errors = judge.StandardError.ReadToEndAsync();
        string[] lines = judge.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        judge.WaitForExit();
        Assert.True(judge.ExitCode == 0, errors.Result);
        static double Millimetres(string text) => 1000 * double.Parse(text, CultureInfo.InvariantCulture);
        return [.. lines.Select(line => line.Split(' ')).Select(words => (Millimetres(words[0]), Millimetres(words[1])))];
    }

    /// <summary>Skips the test if Pinocchio is not installed.</summary>
    public static string Python()
    {
        string prefix = Environment.GetEnvironmentVariable("ARMCTL_PINOCCHIO");
        Assert.SkipWhen(string.IsNullOrEmpty(prefix), "ARMCTL_PINOCCHIO does not name an installation of Pinocchio");
        return Path.Combine(prefix, "bin", "python");
    }

    private static object Model(RobotConfig config)
    {
        Frame[] frames = config.Model.Tree.Frames;
        MotionConfig motion = config.Section<MotionConfig>();
        CollisionConfig collision = config.Section<CollisionConfig>();
        static float[] Rows(Transform t) => [t.R00, t.R01, t.R02, t.X, t.R10, t.R11, t.R12, t.Y, t.R20, t.R21, t.R22, t.Z];
        float Factor(Frame frame, Joint joint) => frame.Coupling?.FactorOf(joint) ?? (joint == frame.Joint ? 1 : 0);
        return new
        {
            Frames = frames.Select(frame => new
            {
                frame.Name,
                Parent = Array.IndexOf(frames, frame.Parent),
                Origin = Rows(frame.Origin),
                Offset = Rows(frame.Offset ?? new Transform()),
                Axis = new[] { frame.Axis.X, frame.Axis.Y, frame.Axis.Z },
                Slides = (frame.Joint?.Type ?? frame.Coupling?.Type) == JointType.Prismatic,
                Factors = frame.Joint is null && frame.Coupling is null ? null : config.Joints.Select(joint => Factor(frame, joint)),
                Shift = frame.Coupling?.Offset ?? 0,
            }),
            Capsules = collision.Capsules.Select(each => new
            {
                Frame = Array.IndexOf(frames, each.Frame),
                From = new[] { each.From.X, each.From.Y, each.From.Z },
                To = new[] { each.To.X, each.To.Y, each.To.Z },
                each.Radius,
            }),
            Tool = Array.IndexOf(frames, config.Model.Tool),
            Lower = config.Joints.Select(joint => joint.Lower),
            Upper = config.Joints.Select(joint => joint.Upper),
            Boxes = motion.Boxes.SelectMany(box => box.Min.Concat(box.Max)),
            motion.Floor,
            collision.Margin,
        };
    }
}

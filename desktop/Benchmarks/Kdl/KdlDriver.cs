using System.Diagnostics;
using System.Globalization;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;
using ArmController.Setup;

namespace ArmController.Benchmarks;

/// <summary>driver.cpp, running, with one chain of turning joints and its joint values.</summary>
internal sealed class KdlDriver : IDisposable
{
    private readonly Process process;

    public KdlDriver(string program, Chain chain, float[][] values)
    {
        process = Process.Start(new ProcessStartInfo(program) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        Send(chain.Joints.Length, values.Length);

        // One segment for each joint. Fixed frames are folded into them, which spares KDL some work.
        Frame[] moving = ChainCompiler.PathTo(chain.Tip, true);
        float[] zero = new float[chain.ValueCount];
        for (int i = 0; i < moving.Length; i++)
        {
            Transform joint = new(), end = new();
            var axis = new Vector3();
            Frame? before = i == 0 ? null : moving[i - 1];
            chain.Tree.GetPose(moving[i].Parent, before, zero, joint);
            joint.SetProduct(joint, moving[i].Origin);
            joint.Rotate(moving[i].Axis, axis);
            chain.Tree.GetPose(i == moving.Length - 1 ? chain.Tip : moving[i], before, zero, end);
            Send(joint.X, joint.Y, joint.Z, axis.X, axis.Y, axis.Z);
            Send(end.R00, end.R10, end.R20, end.R01, end.R11, end.R21, end.R02, end.R12, end.R22, end.X, end.Y, end.Z, chain.Joints[i].Lower, chain.Joints[i].Upper);
        }

        foreach (float[] row in values) Send(row);
    }

    /// <summary>Compiles the driver unless it is up to date, and returns its path.</summary>
    public static string Build()
    {
        string source = Path.Combine(Places.Root, "desktop/Benchmarks/Kdl/driver.cpp"), program = Path.Combine(AppContext.BaseDirectory, "kdl-driver");
        if (File.GetLastWriteTimeUtc(program) > File.GetLastWriteTimeUtc(source)) return program;
        if (!File.Exists("/usr/include/kdl/chain.hpp") || !File.Exists("/usr/bin/g++")) throw new SkipException("it needs Debian's g++ and liborocos-kdl-dev.");
        (int status, string text) = new Tool("/usr/bin/g++", "Install g++").Capture(["-O2", "-DNDEBUG", "-I/usr/include/eigen3", source, "-lorocos-kdl", "-o", program]);
        return status == 0 ? program : throw new InputException($"could not build {source}:\n{text}");
    }

    public Timing Time(string measure, int calls)
    {
        process.StandardInput.WriteLine($"{measure} {calls}");
        string[] words = process.StandardOutput.ReadLine()?.Split(' ') ?? throw new InputException($"the KDL driver stopped while it measured {measure}");
        return new Timing(double.Parse(words[0], CultureInfo.InvariantCulture), double.Parse(words[1], CultureInfo.InvariantCulture));
    }

    public void Dispose()
    {
        process.StandardInput.Close();
        process.WaitForExit();
        process.Dispose();
    }

    private void Send(params float[] numbers) => process.StandardInput.WriteLine(string.Join(' ', numbers));
}

/// <summary>CPU seconds per call, and the mean of what the calls returned.</summary>
internal readonly record struct Timing(double Seconds, double Mean)
{
    public static Timing Of(int calls, Func<int, float> call)
    {
        double sum = 0;
        TimeSpan start = Environment.CpuUsage.TotalTime;
        for (int k = 0; k < calls; k++) sum += call(k);
        return new Timing((Environment.CpuUsage.TotalTime - start).TotalSeconds / calls, sum / calls);
    }
}

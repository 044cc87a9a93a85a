using ArmController.Kinematics;
using ArmController.Tests;

namespace ArmController.Benchmarks;

/// <summary>Files in and beside the checkout.</summary>
internal static class Places
{
    public static readonly string Root = new DirectoryInfo(AppContext.BaseDirectory).Parent!.Parent!.Parent!.Parent!.FullName;

    /// <summary>Other people's robots, which the project does not contain: expected/NAME.json names a file in urdf/, a base and a tip.</summary>
    private static readonly string Expected =
        Path.Combine(Environment.GetEnvironmentVariable("ARMCONTROLLER_ROBOTS") ?? Path.Combine(Root, "..", "shared", "robots"), "expected");

    public static IEnumerable<string> RobotNames =>
        Directory.Exists(Expected) ? Directory.GetFiles(Expected, "*.json").Select(path => Path.GetFileNameWithoutExtension(path)).Order() : [];

    public static string Urdf(string name) => Path.Combine(Expected, "..", "urdf", name + ".urdf");

    public static Chain Robot(string name) =>
        RobotNames.Contains(name)
            ? TestChains.Expected(Path.Combine(Expected, name + ".json"))
            : throw new SkipException($"set ARMCONTROLLER_ROBOTS to a folder that has expected/{name}.json and its URDF.");
}

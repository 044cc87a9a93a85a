using System.Text;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;

namespace ArmController.Tests;

/// <summary>Seeded robots and poses.</summary>
internal static class RandomArms
{
    private static readonly int[] Pins = [13, 25, 26, 27, 32, 33, 4, 23, 16, 17, 14, 5];

    public static double Between(this Random random, double low, double high) => low + (high - low) * random.NextDouble();

    /// <summary>An arm of DH rows or of skew URDF-style joints, now and then with a slide or a reversed servo.</summary>
    public static RobotConfig Config(Random random, int joints)
    {
        var text = new StringBuilder($"format = 1\n[board]\nchip = \"esp32\"\nloop_hz = {(random.Next(3) == 0 ? 100 : 50)}\n");
        bool dh = random.Next(2) == 0;
        int slide = random.Next(3 * joints);
        string Three(int size) => $"[{random.Next(-size, size)}, {random.Next(-size, size)}, {random.Next(-size, size)}]";
        for (int i = 0; i < joints; i++)
        {
            text.Append(FormattableString.Invariant($"""
                [[joint]]
                name = "j{i}"
                type = "{(i == slide ? "prismatic" : "revolute")}"
                {(dh ? $"dh = {{ a = {random.Next(10, 120)}, alpha = {(i == 1 ? 0 : i % 2 == 0 ? 90 : -90)}, d = {random.Next(0, 80)}, theta = {random.Next(-90, 90)} }}"
                    : $"origin = {{ xyz = {Three(80)}, rpy = {Three(180)} }}\naxis = [{random.Next(1, 9)}, {random.Next(-9, 9)}, {random.Next(-9, 9)}]")}
                limits = [{random.Next(-135, -60)}, {random.Next(60, 135)}]
                max_speed = {random.Next(60, 240)}
                servo = {"{"} pin = {Pins[i]}, angles = {(random.Next(4) == 0 ? "[135, -135]" : "[-135, 135]")} {"}"}

                """));
        }

        return new RobotConfig(text + $"[tool]\nxyz = {Three(50)}\nrpy = {Three(180)}\n", "random.toml");
    }

    /// <summary>Joint values within a share of each joint's range about its middle.</summary>
    public static float[] Values(Random random, Joint[] joints, double share = 1) =>
        [.. joints.Select(j => (float)((j.Lower + j.Upper) / 2 + random.Between(-share, share) * (j.Upper - j.Lower) / 2))];

    public static string Words(Transform pose)
    {
        var rpy = new Vector3();
        pose.GetRollPitchYaw(rpy);
        const double D = 180 / Math.PI;
        return FormattableString.Invariant($"X{pose.X * 1000:F4} Y{pose.Y * 1000:F4} Z{pose.Z * 1000:F4} A{rpy.X * D:F4} B{rpy.Y * D:F4} C{rpy.Z * D:F4}");
    }

    /// <summary>Millimetres and degrees between two poses.</summary>
    public static (double Distance, double Angle) Gap(Transform a, Transform b)
    {
        var error = new Twist();
        a.GetErrorTo(b, error);
        return (error.Linear.Length() * 1000.0, double.RadiansToDegrees(error.Angular.Length()));
    }
}

using System.Text.RegularExpressions;
using ArmController.Robots;
using Vector3 = System.Numerics.Vector3;

namespace ArmController.Tests;

/// <summary>ARMCTL_MOVES sets how many moves each row makes.</summary>
public class JudgedClearanceTests(ITestOutputHelper output)
{
    private const int MovesPerScene = 500;

    /// <summary>The other desk arms have the same shape.</summary>
    public static TheoryData<string> Arms =>
        [.. TestArms.Bundled.Where(name => !name.StartsWith("desk-arm-", StringComparison.Ordinal)), "random"];

    /// <summary>A random arm with capsules, and a floor that it clears in its park pose.</summary>
    internal static RobotConfig RandomArm(Random random, int joints)
    {
        while (true)
        {
            string text = Regex.Replace(RandomArms.Config(random, joints).Text, "(?m)^(?=limits)", _ => $"radius = {random.Next(5, 18)}\n");
            var config = new RobotConfig(text + $"radius = 10\n[motion]\nfloor = {random.Next(-120, 0)}\n", "random.toml");
            if (IsParkedClear(config)) return config;
        }
    }

    [Theory]
    [MemberData(nameof(Arms))]
    public void No_frame_has_a_contact_and_moves_that_keep_well_clear_are_accepted(string robot)
    {
        Coal.Python();
        var random = new Random(robot.Sum(letter => letter));
        int wanted = MotionRig.Setting("ARMCTL_MOVES", 120), moves = 0, frames = 0, clear = 0, refused = 0, parkings = 0, unparked = 0;
        double nearest = double.MaxValue, deepest = 0;
        List<string> contacts = [], needless = [];
        for (int scene = 0; moves < wanted; scene++)
        {
            RobotConfig config = robot == "random" ? RandomArm(random, 3 + (scene + 3) % 5) : RobotConfig.Load(robot);
            if (scene % 3 < 2) config = WithBoxes(config, random);
            var outing = new Outing(config, random);
            outing.Run(Math.Min(wanted - moves, MovesPerScene));
            (moves, parkings, unparked) = (moves + outing.Moves, parkings + outing.Parkings, unparked + outing.FailedParkings);
            double wellClear = 1000 * config.Section<CollisionConfig>().Margin + 5;
            foreach ((Track track,
                (double links, double point)) in outing.Tracks.Zip(Coal.Measure(config, outing.Tracks.Select(t => t.Poses))))
            {
                bool isClear = links >= wellClear && (point >= 5 || robot == "planar-arm");
                if (isClear && track.Fate != Fate.Steered) clear++;
                if (track.Fate == Fate.Refused)
                {
                    refused++;
                    if (isClear) needless.Add($"scene {scene}, {links:F1} mm: {track.Line}");
                    continue;
                }

                (frames, nearest, deepest) = (frames + track.Poses.Length, Math.Min(nearest, links), Math.Max(deepest, -point));
                if (links <= 0 || point < -0.15) contacts.Add($"scene {scene}, {links:F2} and {point:F2} mm: {track.Line}");
            }
        }

        output.WriteLine(
            $"{robot}: {moves} moves, {frames} frames, {contacts.Count} contacts; nearest {nearest:F2} mm, point {deepest:F2} mm deep; "
            + $"{refused} refused, {needless.Count} of {clear} clear ones; {unparked} of {parkings} found no way to park");
        Assert.True(contacts.Count == 0, string.Join('\n', contacts.Take(10)));
        Assert.True(needless.Count <= 0.02 * clear, string.Join('\n', needless.Take(10)));
        Assert.True(clear > moves / 10, "too few moves were clear to judge by");
    }

    private static bool IsParkedClear(RobotConfig config) =>
        config.Section<CollisionConfig>().Plan.Touching([.. config.Joints.Select(joint => joint.Park)]) is null;

    /// <summary>A block, and a wall half a millimetre thick, somewhere in the arm's reach but not where it parks or lies.</summary>
    private static RobotConfig WithBoxes(RobotConfig config, Random random)
    {
        var rig = new Rig(config, home: false);
        string Box(Vector3 size)
        {
            Vector3 low = rig.Tool(RandomArms.Values(random, config.Joints)) - size / 2, high = low + size;
            return $"[[keep_out]]\nmin = [{MotionRig.List([low.X, low.Y, low.Z])}]\nmax = [{MotionRig.List([high.X, high.Y, high.Z])}]\n";
        }

        while (true)
        {
            var boxed = new RobotConfig($"{config.Text}\n{Box(new Vector3(40, 50, 60))}{Box(new Vector3(80, 0.501f, 80))}",
                config.Root.File);
            ClearancePlan plan = boxed.Section<CollisionConfig>().Plan;
            bool IsFree(Pair pair) => pair.Kind != Firmware.Motion.Collision.Obstacle.Box;
            if (IsParkedClear(boxed) && plan.Touching([.. config.Joints.Select(joint => joint.Rest)]) is var pair
                && (pair is null || IsFree(pair)))
            {
                return boxed;
            }
        }
    }
}

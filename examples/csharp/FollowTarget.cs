using ArmController.Client;

/// <summary>The desk arm's tool follows a point that goes round a circle.</summary>
static class FollowTarget
{
    public static async Task RunAsync(Robot arm)
    {
        for (double start = arm.Time, angle = 0; angle < Math.Tau; await arm.DelayAsync(0.02))
        {
            angle = Math.Min(Math.Tau, 2 * (arm.Time - start));     // or wherever a camera sees the point
            await arm.FollowPoseAsync(new Pose(150 + 30 * Math.Cos(angle), 30 * Math.Sin(angle), 120, 180, 0, 0));
        }

        await arm.WaitAsync();
        Console.WriteLine($"Came to rest at x = {(await arm.GetPoseAsync()).X:F0}");
    }
}

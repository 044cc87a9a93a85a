using ArmController.Client;

/// <summary>Records an arm with encoders while you guide it, and plays that back.</summary>
static class RecordAndReplay
{
    public static async Task RunAsync(Robot arm, double seconds)
    {
        Console.WriteLine("Hold the arm, which will go limp, and press Enter.");
        Console.ReadLine();
        await arm.RelaxAsync();
        List<(double Moment, double[] Joints)> motion = [];
        for (double began = arm.Time; arm.Time - began < seconds;) motion.Add((arm.Time - began, await arm.GetJointsAsync()));

        Console.WriteLine("Press Enter, and let go once the arm holds itself.");
        Console.ReadLine();
        await arm.HomeAsync();
        await arm.MoveJointsAsync(motion[0].Joints);
        double start = arm.Time;
        foreach ((double moment, double[] joints) in motion)
        {
            await arm.DelayAsync(start + moment - arm.Time);
            await arm.FollowAsync(joints);
        }

        await arm.WaitAsync();
        Console.WriteLine($"Replayed {motion.Count} poses");
    }
}

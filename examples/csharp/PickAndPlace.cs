using ArmController.Client;

/// <summary>Carries a block from one side of the desk arm to the other.</summary>
static class PickAndPlace
{
    public static async Task RunAsync(Robot arm)
    {
        foreach ((int y, int grip) in new[] { (-50, 60), (50, 0) })
        {
            await arm.MoveToAsync(160, y, 80, 180, 0, 0);
            await arm.LineToAsync(z: 30, speed: 100);
            await arm.GripAsync(grip);
            await arm.LineToAsync(z: 80, speed: 100);
        }

        Console.WriteLine($"Placed at y = {(await arm.GetPoseAsync()).Y:F0}");
    }
}

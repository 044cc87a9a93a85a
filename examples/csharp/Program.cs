// dotnet run -- pick|follow|record [PORT]. Without a port it drives a virtual board.
using ArmController.Client;
using ArmController.Simulator;

await using Robot arm = args.Length > 1
    ? await Robot.ConnectAsync(args[1])
    : await SimulatedRobot.ConnectAsync(args is ["record"] ? "so-101" : "desk-arm");
await arm.HomeAsync();
await (args switch
{
    ["follow", ..] => FollowTarget.RunAsync(arm),
    ["record", ..] => RecordAndReplay.RunAsync(arm, seconds: 5),
    _ => PickAndPlace.RunAsync(arm),
});

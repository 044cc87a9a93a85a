using ArmController.Firmware.Arms;
using ArmController.Firmware.Arms.Paths;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Protocol;
using Vector3 = System.Numerics.Vector3;

namespace ArmController.Tests;

/// <summary>Paths with more knots than the queue holds, shown on a queue of six.</summary>
public class LongPathTests
{
    [Theory]
    [InlineData(150, false)]
    [InlineData(400, true)]
    public void It_is_vetted_whole_before_anything_moves_and_then_followed(float y, bool jog)
    {
        (Rig rig, MoveQueue queue, MovePlanner planner) = Start(y, jog);
        Assert.Same(Outcome.Ok, Finish(rig, planner.Vet));
        Assert.Single(rig.Trail().Distinct());

        int fills = 0;
        rig.Simulation.FrameDone += _ => fills += queue.Spline.DraftIsFull ? 1 : 0;
        Assert.Same(Outcome.Ok, Finish(rig, planner.Commit));
        rig.Run();
        Assert.True(fills > 0, "the path fitted the queue");
        Assert.Equal(queue.End, rig.Targets);
        Assert.InRange(rig.Tool().Y, 149.99, jog ? 250 : 150.01);
        Assert.All(rig.Trail(), tool => Assert.InRange(tool.DistanceToSegment(new Vector3(130, -150, 100), new Vector3(130, y, 100)), 0, 0.1));
        rig.AssertUnclipped();
    }

    [Fact]
    public void One_that_fails_near_its_end_moves_nothing()
    {
        (Rig rig, _, MovePlanner planner) = Start(400, false);
        Assert.Equal(33, Finish(rig, planner.Vet).Code);
        Assert.Single(rig.Trail().Distinct());
    }

    private static (Rig, MoveQueue, MovePlanner) Start(float y, bool jog)
    {
        var rig = new Rig();
        rig.Run("G0 X130 Y-150 Z100");
        rig.Frames.Clear();
        var queue = new MoveQueue(rig.Machine, null, 6);
        var planner = new ToolPlanner(rig.Machine, new Arm(rig.Machine, new Firmware.Records.Record()), queue);
        Assert.Null(queue.Prepare());
        planner.Target.Set(rig.PoseAt(rig.Targets));
        planner.Target.Y = y / 1000;
        planner.StartPath(0.05f, jog);
        return (rig, queue, planner);
    }

    /// <summary>Runs slices, one in each frame, until they have an answer.</summary>
    private static Outcome Finish(Rig rig, Func<Outcome> slice)
    {
        while (rig.Frames.Count < 10000)
        {
            Outcome outcome = slice();
            if (outcome != Outcome.Working && outcome != Outcome.Waiting) return outcome;
            rig.Simulation.RunFrame();
        }

        throw new TimeoutException("the planner never finished");
    }
}

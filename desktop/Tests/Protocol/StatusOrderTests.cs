using ArmController.Simulator;

namespace ArmController.Tests;

public class StatusOrderTests
{
    /// <summary>On a slow board a report takes several frames, so the second request finds the first at every stage.</summary>
    [Fact]
    public void A_report_comes_before_the_reply_to_any_line_that_follows_its_request()
    {
        var rig = new Rig(options: new SimulationOptions { Meter = true, OpcodeNanoseconds = 1500 });
        for (int gap = 0; gap < 6; gap++)
        {
            rig.Received.Clear();
            rig.Sender.Link.Write("?\n");
            rig.Step(gap);
            rig.Sender.Link.Write("?G21\n");
            rig.Sender.Pause(0.5);
            Assert.Matches(gap == 0 ? "^<(<oo|o<o|oo)$" : "^<(<oo|o<o)$", string.Concat(rig.Received.Select(line => line[0])));
        }
    }

    [Fact]
    public void Requests_without_end_do_not_keep_a_line_waiting()
    {
        var rig = new Rig();
        rig.Simulation.FrameDone += _ => rig.Sender.Link.Write("????");
        Assert.True(rig.Sender.Send("G0 X150").IsOk);
    }
}

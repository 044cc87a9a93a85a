using ArmController.Client;

namespace ArmController.Tests;

public class TranscriptTests
{
    public static TheoryData<string> Files => [.. Directory.GetFiles(Repo.PathOf("examples/transcripts"), "*.txt").Select(Path.GetFileName).Order()];

    [Theory]
    [MemberData(nameof(Files))]
    public void The_virtual_board_conforms(string file)
    {
        var rig = new Rig(home: false);
        rig.Sender.Connect();
        string fault = new Transcript(rig.Sender, file).Play(File.ReadLines(Repo.PathOf($"examples/transcripts/{file}")));
        Assert.True(fault is null, fault);
        rig.AssertWithinLimits();
    }

    [Theory]
    [InlineData("send G0 X1|expect ok", "t:2: expected ok, but got [MSG:Locked")]
    [InlineData("send $I|quiet", "t:2: expected silence")]
    [InlineData("status <Run*", "t:1: expected a status like <Run*")]
    [InlineData("await ok", "t:1: expected ok, but nothing")]
    [InlineData("stream 2 G0 X1", "t:1: G0 X1: Locked")]
    public void A_board_that_differs_fails_the_transcript(string lines, string fault)
    {
        var rig = new Rig(home: false);
        rig.Sender.Connect();
        Assert.StartsWith(fault, new Transcript(rig.Sender, "t").Play(lines.Split('|')));
    }
}

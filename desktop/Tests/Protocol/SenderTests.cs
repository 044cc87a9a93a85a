using System.Text;
using ArmController.Client;

namespace ArmController.Tests;

public class SenderTests
{
    [Fact]
    public void A_report_sampled_before_a_slow_reply_is_not_taken_for_a_later_one()
    {
        var sender = new Sender(new SlowController());
        Assert.True(sender.Send("$Walk=1,0,0,0").IsOk);
        Assert.Equal("Run", sender.Query().State);
    }

    /// <summary>Its reply crosses the report for the sender's first poll.</summary>
    private sealed class SlowController : Link
    {
        private readonly Queue<byte> bytes = new();
        private int frames, polls;

        public override double Time => frames * 0.02;

        public override void Write(ReadOnlySpan<byte> sent)
        {
            if (sent[0] != '?') return;
            foreach (byte b in Encoding.ASCII.GetBytes(polls++ == 0 ? "ok\n<Idle>\n" : "<Run>\n")) bytes.Enqueue(b);
        }

        public override int ReadByte() => bytes.TryDequeue(out byte b) ? b : -1;

        public override void Wait() => frames++;
    }
}

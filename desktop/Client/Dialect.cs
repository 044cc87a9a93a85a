using System.Globalization;
using System.Text;

namespace ArmController.Client;

/// <summary>A line that has been sent and whose reply has not been passed on.</summary>
internal sealed class Sent(string text, Action<Reply>? done)
{
    /// <summary>As it goes on the wire, with its line end.</summary>
    public string Text => text;

    public Action<Reply>? Done => done;

    /// <summary>What the controller has printed for it.</summary>
    public List<string> Lines { get; } = [];

    public int Number { get; init; }

    /// <summary>0 for <c>ok</c>, an error's code, or null so far.</summary>
    public int? Code { get; set; }

    /// <summary>The count of notices that came with its error.</summary>
    public int Notices { get; set; }

    /// <summary>It is the sender's own housekeeping, whose reply nobody else hears.</summary>
    public bool IsOwn { get; init; }
}

/// <summary>How lines and signals go over a link, and how replies find their lines. This is the plain way of grbl's senders.</summary>
internal class Dialect(Link link)
{
    /// <summary>Oldest first.</summary>
    public Queue<Sent> Unanswered { get; } = new();

    /// <summary>Lines since the last reset that the controller counts.</summary>
    public int LinesSent { get; protected set; }

    /// <summary>Lines from the controller that were damaged on the way.</summary>
    public int Garbled { get; protected set; }

    public virtual bool IsReady => true;

    /// <summary>The bytes that a line takes beyond its own.</summary>
    public virtual int Overhead => 1;

    protected Link Link => link;

    public virtual void Post(string line, Action<Reply>? done) => Send(new Sent(line + "\n", done));

    public virtual void Signal(int signal) => link.Write([(byte)signal]);

    /// <summary>Called in every turn of a wait.</summary>
    public virtual void Attend()
    {
    }

    /// <summary>Takes a line from the controller. Returns it as it was meant; or null if it was a reply, or is of no use.</summary>
    public virtual string? Hear(string line)
    {
        int code = 0;
        bool isReply = line == "ok"
            || (line.StartsWith("error:", StringComparison.Ordinal) && int.TryParse(line[6..], CultureInfo.InvariantCulture, out code));
        if (!isReply || !Unanswered.TryPeek(out Sent? oldest)) return line;
        oldest.Code = code;
        return null;
    }

    /// <summary>The oldest line, once it has its reply.</summary>
    public virtual Sent? TakeAnswered() => Unanswered.TryPeek(out Sent? oldest) && oldest.Code is not null ? Unanswered.Dequeue() : null;

    /// <summary>The controller has reset. Returns the lines that it has dropped.</summary>
    public virtual Sent[] StartOver()
    {
        Sent[] lost = [.. Unanswered];
        Unanswered.Clear();
        LinesSent = 0;
        return lost;
    }

    protected void Send(Sent line)
    {
        Unanswered.Enqueue(line);
        LinesSent++;
        Write(Encoding.ASCII.GetBytes(line.Text));
    }

    protected virtual void Write(ReadOnlySpan<byte> bytes) => link.Write(bytes);
}

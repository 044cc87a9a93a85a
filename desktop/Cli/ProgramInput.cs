using System.Threading.Channels;
using ArmController.Client;

namespace ArmController.Cli;

/// <summary>Waits for what a person or a pipe has yet to give a job, while the robot is still attended to and Ctrl-C still acts.</summary>
internal static class ProgramInput
{
    private const int LinesAhead = 64;

    /// <summary>Reads the lines on another thread. Virtual time stands still while none is there, so a run does not depend on the pipe.</summary>
    public static IEnumerable<string> Await(IEnumerable<string> lines, Job job, Sender sender)
    {
        var ahead = Channel.CreateBounded<string>(LinesAhead);
        Task reading = Task.Run(async () =>
        {
            try
            {
                foreach (string line in lines) await ahead.Writer.WriteAsync(line);
            }
            finally
            {
                ahead.Writer.Complete();
            }
        });
        while (true)
        {
            if (sender.Link is not LocalLink) sender.WaitUntil(() => job.HasStopped || reading.IsCompleted || ahead.Reader.Count > 0);
            if (job.HasStopped) yield break;
            if (!ahead.Reader.WaitToReadAsync(sender.Cancellation).AsTask().GetAwaiter().GetResult()) break;
            if (ahead.Reader.TryRead(out string? line)) yield return line;
        }

        reading.GetAwaiter().GetResult();
    }

    /// <summary>Waits for Enter at an <c>M0</c> or an <c>M6</c>. <paramref name="answers"/> is null where nobody is asked.</summary>
    public static void AskToGoOn(string place, string cause, Sender sender, TextReader? answers)
    {
        string how = answers is null ? "The virtual board goes on." : "Enter goes on; Ctrl-C ends the program.";
        Console.Error.WriteLine($"{place}: {cause}. {how}");
        if (answers is null) return;
        Task<string?> answer = Task.Run(answers.ReadLine);
        sender.WaitUntil(() => answer.IsCompleted);
        if (answer.Result is not null) return;
        throw new LinkException($"{place}: no Enter can come, so the program ends here. The robot holds at {sender.Hold().Words}");
    }
}

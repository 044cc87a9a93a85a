using System.Text.RegularExpressions;
using ArmController.Client;

namespace ArmController.Cli;

/// <summary>Ends the hold that an <c>M0</c> in a program begins.</summary>
internal static partial class ProgramPauses
{
    /// <summary>Passes the lines on to a job, and waits at each pause. <paramref name="answers"/> is null where nobody is asked.</summary>
    public static IEnumerable<string> Attend(IEnumerable<string> lines, string name, Job job, Sender sender, TextReader? answers)
    {
        foreach ((int index, string line) in lines.Index())
        {
            yield return line;
            if (!Pause().IsMatch(Job.Clean(line)) || sender.WaitUntilStill().State != "Hold:0" || (job.Errors > 0 && !job.KeepGoing)) continue;

            string place = $"{name}:{index + 1}";
            Console.Error.WriteLine($"{place}: M0 pauses here. {(answers is null ? "The virtual board goes on." : "Enter goes on; Ctrl-C ends the program.")}");
            if (answers is not null)
            {
                Task<string?> answer = Task.Run(answers.ReadLine);
                sender.WaitUntil(() => answer.IsCompleted);
                if (answer.Result is null) throw new LinkException($"{place}: no Enter can come, so the program ends here. The robot holds at {sender.Hold().Words}");
            }

            sender.Link.Write("~");
        }
    }

    [GeneratedRegex(@"M[\s+]*0[\s0.]*(?![\s\d.])", RegexOptions.IgnoreCase)]
    private static partial Regex Pause();
}

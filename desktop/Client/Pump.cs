using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace ArmController.Client;

/// <summary>
/// The thread that owns a sender and keeps its line alive. Jobs run on it one step at a time, each up to its next
/// <see cref="Until"/>, so they need no locks.
/// </summary>
internal sealed class Pump
{
    private const int IdleMilliseconds = 20;

    private readonly Sender sender;
    private readonly BlockingCollection<Action> arrivals = [];
    private readonly List<(Func<bool> Condition, Action Resume)> waiting = [];
    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile string? failure;
    private double pacedAt;

    public Pump(Sender sender, Action connect)
    {
        this.sender = sender;
        new Thread(() => Run(connect)) { IsBackground = true, Name = "ArmController link" }.Start();
    }

    /// <summary>Raised on its thread, many times in a frame.</summary>
    public event Action? Turned;

    public bool IsOpen => failure is null;

    /// <summary>Runs a job on its thread. The caller goes on elsewhere.</summary>
    public Task<T> Run<T>(Func<Task<T>> job)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        Post(() => Attempt(job).ContinueWith(result.SetFromTask, CancellationToken.None, TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default));
        return result.Task;
    }

    public void Post(Action action)
    {
        lock (arrivals)
        {
            Check();
            arrivals.Add(action);
        }

        sender.Link.Wake();
    }

    /// <summary>For jobs to await. It throws once the link has gone.</summary>
    public Awaiter Until(Func<bool> condition) => new(this, condition);

    /// <summary>The same, for no longer than some seconds of the link's time.</summary>
    public Awaiter Within(double seconds, Func<bool> condition)
    {
        double end = sender.Link.Time + seconds;
        return Until(() => condition() || sender.Link.Time >= end);
    }

    public Task CloseAsync()
    {
        Fail("the port is closed");
        return ended.Task;
    }

    private void Check()
    {
        if (failure is { } cause) throw new RobotLinkException(cause);
    }

    private void Fail(string cause)
    {
        lock (arrivals) failure ??= cause;
    }

    private void Run(Action connect)
    {
        try
        {
            connect();
            sender.WaitUntil(Turn);
        }
        catch (Exception e)
        {
            // Nothing may end the user's process from this thread.
            Fail(e.Message);
        }

        while (arrivals.TryTake(out Action? action)) action();
        ResumeJobs();
        sender.Link.Dispose();
        ended.SetResult();
    }

    private bool Turn()
    {
        // A virtual board runs as fast as it can while a job waits for it, and otherwise at about the pace of the clock.
        bool rests = sender.Link is LocalLink && waiting.Count == 0 && sender.Link.Time != pacedAt;
        pacedAt = sender.Link.Time;
        for (int wait = rests ? IdleMilliseconds : 0; arrivals.TryTake(out Action? action, wait); wait = 0) action();
        ResumeJobs();
        Turned?.Invoke();
        return !IsOpen;
    }

    private void ResumeJobs()
    {
        while (waiting.FindIndex(job => !IsOpen || job.Condition()) is >= 0 and var index)
        {
            Action resume = waiting[index].Resume;
            waiting.RemoveAt(index);
            resume();
        }
    }

    public readonly struct Awaiter(Pump pump, Func<bool> condition) : INotifyCompletion
    {
        public bool IsCompleted => !pump.IsOpen || condition();

        public Awaiter GetAwaiter() => this;

        public void OnCompleted(Action continuation) => pump.waiting.Add((condition, continuation));

        public void GetResult() => pump.Check();
    }

    /// <summary>A job that writes may be the first to find the link gone.</summary>
    private static async Task<T> Attempt<T>(Func<Task<T>> job)
    {
        try
        {
            return await job();
        }
        catch (LinkException e)
        {
            throw new RobotLinkException(e.Message);
        }
    }
}

using System.Collections.Concurrent;
using ArmController.Client;
using ArmController.Firmware.Protocol;
using ArmController.Simulator;

namespace ArmController.Studio;

/// <summary>Turns the pages' orders into serial lines, and status reports into poses, for as long as one link lasts.</summary>
internal sealed class Pilot : IDisposable
{
    private const double SilenceSeconds = 3;
    private const int MaxWaitingLines = 64;

    private readonly Sender sender;
    private readonly Listener board;
    private readonly RobotView robot;
    private readonly Audience audience;
    private readonly Outbox outbox;
    private readonly Jogger jogger;
    private readonly SelfTestRun selfTest;

    /// <summary>A report costs a real board several slices and a sixtieth of a second on the wire.</summary>
    private readonly double pollSeconds;
    private ProgramRun? program;

    /// <summary>Joint values to go to once the robot is still. Newer ones take their place, so a slider builds up no queue.</summary>
    private double[]? goal;

    /// <summary>The newest pose of a target that is being dragged, until it has been sent.</summary>
    private double[]? dragged;

    /// <summary>The frame whose pose the board reports and moves.</summary>
    private int tip;
    private double polledAt;
    private bool echoStatus, hasOffset;

    public Pilot(Sender sender, Listener board, RobotView robot, Audience audience)
    {
        (this.sender, this.board, this.robot, this.audience) = (sender, board, robot, audience);
        outbox = new Outbox(sender, board, audience);
        jogger = new Jogger(sender, outbox);
        selfTest = new SelfTestRun(outbox, audience);
        pollSeconds = sender.Link is VirtualLink ? 0.035 : 0.09;
        tip = robot.Shape.Tool;
        outbox.Accepted += FollowTip;
        board.Reported += Show;
        board.Said += Hear;
        sender.Query();
    }

    private Link Link => sender.Link;

    private bool IsAtRest => outbox.IsSettled && board.IsFresh && !board.Status.IsMoving && board.Status.State != "Hold:0";

    /// <summary>Takes the orders that wait, and lets about a frame pass.</summary>
    public void Attend(ConcurrentQueue<Order> orders)
    {
        while (orders.TryDequeue(out Order? order))
        {
            Obey(order);

            // These were sent before their page knew of the stop.
            if (order.Type == OrderType.Stop) orders.Clear();
        }

        outbox.Flush();
        jogger.Attend();
        program?.Feed();
        if (program is { HasMore: false } && IsAtRest) EndProgram(program.Problem is null ? "finished" : "failed");
        if (goal is not null && IsAtRest)
        {
            outbox.Add(Outbox.Words("$Move=", goal));
            goal = null;
        }

        if (dragged is not null && outbox.IsSettled)
        {
            outbox.Add(Outbox.Words("$FollowPose=", dragged), quiet: true);
            dragged = null;
        }

        if (Link.Time - board.ReportedAt > SilenceSeconds) throw new LinkException("the board does not answer");
        if (Link.Time - polledAt >= pollSeconds)
        {
            polledAt = Link.Time;
            sender.Signal(Signals.Status);
        }

        sender.Pause(0.005);
    }

    /// <summary>Slows to a stop on the path and drops all that is queued. A robot at rest keeps its G-code modes.</summary>
    public void Stop()
    {
        bool atRest = IsAtRest;
        Forget();
        EndProgram("stopped");
        if (atRest) return;
        audience.Tell(new LogNews("note", "Stop"));
        sender.Hold();
    }

    public void Dispose()
    {
        program?.Fail(program.Line, "The link was lost");
        EndProgram("failed");
        Link.Dispose();
    }

    private void Obey(Order order)
    {
        switch (order)
        {
            case { Type: OrderType.Stop }:
                Stop();
                break;
            case { Type: OrderType.JogEnd }:
                jogger.End();
                break;
            case { Type: OrderType.Hold } or { Type: OrderType.Line, Text: "!" }:
                sender.Signal(Signals.Hold);
                break;
            case { Type: OrderType.Resume } or { Type: OrderType.Line, Text: "~" }:
                sender.Signal(Signals.Resume);
                break;
            case { Type: OrderType.Line, Text: "?" }:
                echoStatus = true;
                break;
            case { Type: OrderType.Unwatched }:
                goal = dragged = null;
                if (!IsAtRest) sender.Signal(Signals.Hold);
                break;
            case not null when program is not null || selfTest.Running:
                audience.Refuse($"{(program is null ? "The self-test" : "A program")} is running. Wait for it, or stop it first.");
                break;
            case { Type: OrderType.Jog, Values.Length: 6 }:
                jogger.Renew(order.Values);
                break;
            case { Type: OrderType.Move, Values: { } values } when values.Length == robot.Shape.Joints.Length:
                goal = values;
                break;
            case { Type: OrderType.Follow, Values.Length: 6 }:
                dragged = order.Values;
                break;
            case { Type: OrderType.Run }:
                Forget();
                program = new ProgramRun(order.Text, outbox);
                break;
            case { Type: OrderType.Line }:
                Send(Job.Clean(order.Text));
                break;
            default:
                audience.Refuse("The order has the wrong number of values for this robot. Reload the page.");
                break;
        }
    }

    private void Send(string line)
    {
        if ((outbox.Waiting >= MaxWaitingLines ? $"{MaxWaitingLines} lines are waiting already" : ProgramRun.FaultOf(line)) is { } cause)
        {
            audience.Refuse($"Not sent: {cause}");
            return;
        }

        // Only a reset wakes a sleeping board.
        if (board.Status.State == "Sleep" && line.Equals("$H", StringComparison.OrdinalIgnoreCase)) sender.Reset();
        if (SelfTestRun.StartsWith(line)) selfTest.Start(line);
        else if (line.Length > 0) outbox.Add(line);
    }

    private void Forget()
    {
        goal = dragged = null;
        jogger.End();
        outbox.Clear();
    }

    private void EndProgram(string outcome)
    {
        if (program is not null) audience.Tell(new ProgramEndNews(outcome, program.Problem));
        program = null;
    }

    private void FollowTip(string line)
    {
        if (line.Replace(" ", "").Split('=') is not [var command, var name] || !command.Equals("$Tip", StringComparison.OrdinalIgnoreCase)) return;
        if (robot.FrameNamed(name) is >= 0 and var frame) tip = frame;
    }

    private void Hear(string line)
    {
        selfTest.Hear(line);
        bool restarted = line.StartsWith("Grbl ", StringComparison.Ordinal);
        if (restarted) tip = robot.Shape.Tool;
        if (!restarted && !line.StartsWith("ALARM:", StringComparison.Ordinal)) return;
        program?.Fail(program.Line, restarted ? "The board restarted" : $"Ended by {line}");
        Forget();
    }

    private void Show(Status status)
    {
        program?.Follow(status);
        if (echoStatus) audience.Tell(new LogNews("received", $"<{string.Join('|', [status.State, .. status.Fields.Select(field => $"{field.Key}:{field.Value}")])}>"));
        echoStatus = false;
        if (status.Numbers("WCO") is { Length: 6 } offset) hasOffset = offset.Any(value => value != 0);

        // A report that was garbled on the wire is passed over.
        double[] joints = status.Joints, position = status.Position;
        if (audience.IsEmpty || joints.Length != robot.Shape.Joints.Length || position.Length != 6) return;
        double[]? measured = status.Measured is var read && read.Length == joints.Length ? read : null;
        audience.Tell(new StatusNews(
            Link.Time, status.State, tip, position, hasOffset, joints, measured, status.Numbers("Loop"), status.Numbers("FS").ElementAtOrDefault(1),
            robot.PoseAt(joints, position), measured is null ? null : robot.PoseAt(measured, position, measured: true),
            status.Numbers("Zmp") is { Length: 2 } zmp ? zmp : null, status.State == "Alarm" ? board.Alarm : null, program?.Line));
    }
}

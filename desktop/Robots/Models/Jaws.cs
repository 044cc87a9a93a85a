using System.Text.RegularExpressions;
using ArmController.Kinematics;

namespace ArmController.Robots;

/// <summary>Finds a gripper in a robot file, which marks it by nothing but its names.</summary>
internal static partial class Jaws
{
    /// <summary>The jaw that carries a frame, or null.</summary>
    public static Frame? Carrying(RobotFile robot, Frame frame) =>
        Mover(frame) is { } mover && Driver(robot, mover) is var jaw && IsJaw(robot, jaw) ? jaw : null;

    /// <summary>The driven jaws that are mounted on the same link as the tool.</summary>
    public static Frame[] Beside(RobotFile robot, Frame tool) => [.. robot.Tree.Frames.Where(frame => IsJaw(robot, frame)
        && Mover(frame.Parent) is { } wrist && wrist == Mover(tool))];

    /// <summary>The nearest frame at or above this one that has a joint or a mimic.</summary>
    private static Frame? Mover(Frame? frame)
    {
        while (frame is { Joint: null, Coupling: null }) frame = frame.Parent;
        return frame;
    }

    private static Frame Driver(RobotFile robot, Frame mover) =>
        mover.Coupling is { Leaders: [var leader] } ? robot.Tree.Frames.First(frame => frame.Joint == leader) : mover;

    /// <summary>
    /// A wrist's link is often called the gripper too, but it carries a driven joint, or its joint is named for its turn.
    /// </summary>
    private static bool IsJaw(RobotFile robot, Frame frame) => frame.Joint is { } joint && Mover(frame.Parent) is not null
        && (JawJoint().IsMatch(joint.Name) || JawLink().IsMatch(frame.Name)) && !WristJoint().IsMatch(joint.Name)
        && !robot.Tree.Frames.Any(other =>
            other != frame && other.Joint is not null && KinematicTree.CommonAncestor(other, frame) == frame);

    [GeneratedRegex("grip|finger|jaw|claw", RegexOptions.IgnoreCase)]
    private static partial Regex JawJoint();

    [GeneratedRegex("finger|jaw|claw|grip.*(mov|left|right)|(left|right).*grip", RegexOptions.IgnoreCase)]
    private static partial Regex JawLink();

    [GeneratedRegex("wrist|roll|rot|pitch|yaw|tilt|twist", RegexOptions.IgnoreCase)]
    private static partial Regex WristJoint();
}

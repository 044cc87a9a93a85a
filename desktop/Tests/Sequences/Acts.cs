using ArmController.Kinematics;
using ArmController.Robots;
using CsCheck;

namespace ArmController.Tests;

/// <summary>One thing that an owner, a sender or the world does, and the frames that pass before the next.</summary>
internal sealed record Act(Deed Deed, string Text, int Frames)
{
    public override string ToString() => $"{Deed} {(Deed == Deed.Signal ? $"0x{(int)Text[0]:X2}" : Text)} +{Frames}";
}

internal enum Deed
{
    Line,
    Signal,
    Fault,
    Mend,
}

/// <summary>All that can happen to a robot. A new command, signal or fault goes in here, and the rules then hold it to account.</summary>
internal static class Acts
{
    /// <summary>Stands for the joints' present targets, plus an error.</summary>
    public const string Here = "$Move=here";

    public static readonly string[] Reports = ["$", "$$", "$I", "$G", "$#", "$Stats", "$Joints", "$Raw", "$Where=base", "$Pull", "$Test", "$Tip", "$LookAt", "", "%"];

    private static readonly string[] Power = ["$H", "$H", "$H", "$X", "$X", "$SLP", "$SLP", "$Relax", "$Relax=All", "$C", "$Servo=1,1600", "$Test=Move"];
    private static readonly string[] Modes = ["G90", "G91", "G64 P1", "G61", "G4 P0", "G4 P0.3", "M0", "M2", "G92 X0", "G92.1", "$Watchdog=0.3", "$Pace=0.1", "$Push=20"];
    private static readonly string[] Bad = ["G91 G99", "G0 X9000", "$Nothing", "G1 X1,5", "$Move=1"];
    private static readonly double[] Errors = [0, 1e-5, -1e-4, 4e-4, -1e-3];

    private static readonly string[] OfArm =
    [
        "M3", "M3 S40", "M5", "G91 G0 Y30", "G91 G0 Z-20", "G91 G1 Y-25 F3000", "G91 G1 X0.0003 F600", "G91 G2 X-10 I-5 F2000",
        "$J=G91 Y15 F1500", "$J=G91 Z0.0003 F100", "$Twist=0,30,0,0,0,0", "$Twist=0,0,0,0,0,0", "$Tip=tool", "$LookAt=off",
        "G91 G0 Z-200", "$J=G91 X-90 Z-200 F9000", "G91 G1 X150 F9000",
        "G28", "G91 G30 Y10", "M4 S1000", "M6 T1", "M6 T2", "G55", "G43.1 Z1",
        "$FollowPose=170,40,130,180,0,0", "$FollowPose=150,-30,-50,180,0,0,70", "$Follow=20,0,0,0,-60", "$Follow=-20,10,0,0,-60,30",
    ];

    private static readonly string[] OfBiped =
    [
        "$Walk=2,20,0,0", "$Walk=1,0,0,0", "$Walk=0,0,0,0", "$Walk=1,0,0,-10", "$Gait=swing", "$Gait=jitter,2",
        "G91 G0 Z-8", "G91 G1 Y0.002 F600", "G91 G0 Z0",
    ];

    public static string[] Lines(RobotConfig config) =>
        [.. Reports, .. Power, .. Modes, .. Bad, Here, .. config.Section<BipedConfig>().IsBiped ? OfBiped : OfArm];

    public static Gen<Act[]> Sequences(RobotConfig config, string[] faults)
    {
        Gen<string> lines = Gen.Frequency(
            (5, Any(Power)),
            (5, Any(config.Section<BipedConfig>().IsBiped ? OfBiped : OfArm)),
            (3, JointMoves(config.Joints)),
            (1, Any(Errors).Select(error => FormattableString.Invariant($"{Here}{error:+0.#####;-0.#####}"))),
            (2, Any(Modes)),
            (1, Any(Bad)),
            (1, Any(Reports)));
        Gen<(Deed, string)> deeds = Gen.Frequency(
            (14, lines.Select(line => (Deed.Line, line))),
            (4, Any([.. "!!!!~~??\x18\x18\x84\x85\x90\x91\x92\x95\x97"]).Select(signal => (Deed.Signal, signal.ToString()))),
            (1, Any(faults).Select(fault => (Deed.Fault, fault))),
            (1, Gen.Const((Deed.Mend, ""))));
        return deeds.Select(Any(0, 0, 0, 0, 1, 2, 5, 15, 50), (deed, frames) => new Act(deed.Item1, deed.Item2, frames)).Array[1, 24];
    }

    public static string MoveTo(IEnumerable<double> degrees) =>
        "$Move=" + string.Join(',', degrees.Select(value => FormattableString.Invariant($"{value:0.#####}")));

    private static Gen<T> Any<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    /// <summary>To park, or with one joint at a limit or on its way there; each exactly, or a rounding error away.</summary>
    private static Gen<string> JointMoves(Joint[] joints) =>
        Gen.Select(Gen.Int[0, joints.Length - 1], Any(0, 0, 0.3, -0.3, 1, -1), Any(Errors), (moved, share, error) =>
            MoveTo(joints.Select(joint =>
            {
                double way = share * (share > 0 ? joint.Upper - joint.Park : joint.Park - joint.Lower);
                return joint.Index == moved ? (joint.Park + way) * joint.UserUnits + error : joint.Park * joint.UserUnits;
            })));
}

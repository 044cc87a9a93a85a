using ArmController.Robots;

namespace ArmController.Tests;

/// <summary>The words of CAM programs and senders, on the real interpreter.</summary>
public class GcodeReplayTests
{
    [Fact]
    public void A_pen_offsets_rounded_arcs_and_advice() => NanoClr.AssertSame(RobotConfig.Load("planar-arm"), rig =>
    {
        rig.Run("$H", "O1001", "G10 L2 P2 X330", "G55 G43.1 Z1", "G0 G80 Z5", "M6 T102", "M4 S1000", "G0 X0 Y0", "G1 Z-0.1 F900");
        rig.Run("G3 X3.01 Y3 I0 J3", "G2 I2", "G2 X3.02 I0 J0", "$#", "$$", "$G", "G28 G91 Z0", "G90 M3", "$C", "G10 L2 P2 X1");
        Assert.All(["G81", "M280", "O1 sub", "#1=2", "G1 E5"], line => Assert.False(rig.Sender.Send(line).IsOk));
        rig.Sender.Reset();
        rig.Run("$#", "M6 T1", "M6 T2");
    });
}

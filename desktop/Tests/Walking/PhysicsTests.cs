using ArmController.Dynamics;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>The firmware against MuJoCo. It reaches the robot only through pulses, and senses it only through the IMU's registers.</summary>
public class PhysicsTests
{
    private static readonly RobotConfig Balanced = Bipeds.Load("biped-12");

    [Theory]
    [InlineData("released", 20, 40, 0, 0)]
    [InlineData("biped-12", 20, 40, 0, 0)]
    [InlineData("biped-12", 20, -40, 0, 0)]
    [InlineData("biped-12", 10, 0, 20, 0)]
    [InlineData("biped-12", 10, 0, -20, 0)]
    [InlineData("biped-12", 6, 0, 0, 15)]
    [InlineData("biped-12", 9, 0, 0, -10)]
    [InlineData("biped-10", 20, 40, 0, 0)]
    [InlineData("biped-10", 10, -40, 0, 0)]
    [InlineData("biped-10", 10, 0, 20, 0)]
    public void It_walks_where_it_is_sent(string name, int steps, int forward, int sideways, int turn)
    {
        var trial = new Trial(Bipeds.Load(name), $"$Walk={steps},{forward},{sideways},{turn}");
        Print($"{trial}, peak drive {((PhysicsBody)trial.Rig.Simulation.Robot.Body).PeakDrive:P0}");
        Assert.InRange(trial.Lean, 0, 10);
        if (forward != 0) Assert.InRange(trial.X / (steps * forward), 0.85, 1.15);
        if (sideways != 0) Assert.InRange(trial.Y / (steps * sideways), 0.85, 1.15);
        if (forward == 40) Assert.InRange(trial.X / trial.Seconds, 40, 100);
        Assert.Equal(steps * turn, trial.Yaw, 9.0);
    }

    [Fact]
    public void It_walks_two_metres_at_ten_centimetres_a_second()
    {
        var trial = new Trial(Balanced, "$Walk=34,60,0,0");
        Print($"{trial}");
        Assert.InRange(trial.X, 2000, 2300);
        Assert.InRange(trial.X / trial.Seconds, 100, 150);
    }

    [Fact]
    public void It_stays_up_and_holds_its_heading_with_wrong_masses_zeros_and_gyro_on_a_slope()
    {
        Trial[] trials = Trial.Series("biped-12", "$Walk=34,60,0,0", "virtual.gyro_bias = [1, -1, 1]");
        Print($"{Trial.Summary(trials)}; slowest {trials.Min(trial => trial.X / trial.Seconds):F0} mm/s");
        Trial.AssertNearlyAllStayUp(trials);
        Assert.All(trials.Where(trial => trial.StayedUp), trial => Assert.InRange(trial.Yaw, -10, 10));
        Assert.Equal(trials.Length, trials.DistinctBy(trial => trial.X).Count());
    }

    [Fact]
    public void A_fall_raises_an_alarm_and_relaxes_the_servos()
    {
        var trial = new Trial(Balanced, null, 3, 1, "push:1.5@0.2");
        Assert.False(trial.StayedUp);
        Assert.Equal("Alarm", trial.Rig.Sender.Query().State);
        Assert.Single(trial.Rig.Received, line => line.StartsWith("ALARM:", StringComparison.Ordinal));
        Assert.Contains(trial.Rig.Received, line => line.Contains("has fallen"));
        Assert.All(Balanced.Joints, joint => Assert.Equal(0, trial.Rig.Simulation.Robot.Pulse(joint.Index)));
        Assert.Equal(9, trial.Rig.Sender.Send("$Walk=1,40,0,0").Code);
        trial.Rig.Sender.Send("$X");
        Assert.Equal(9, trial.Rig.Sender.Send("$Walk=1,40,0,0").Code);
        Assert.All(Balanced.Joints, joint => Assert.Equal(0, trial.Rig.Simulation.Robot.Pulse(joint.Index)));
    }

    [Fact]
    public void A_fall_during_another_alarm_relaxes_them_too()
    {
        Rig rig = new Trial(Balanced, null, 0.3, 1, "push:1.5@3.5").Rig;
        rig.Sender.Send("$Walk=8,40,0,0");
        rig.Sender.Pause(2);
        rig.Sender.Reset();
        rig.Sender.Pause(3);
        Assert.Equal(["ALARM:3", "ALARM:30"], rig.Received.Where(line => line.StartsWith("ALARM:", StringComparison.Ordinal)));
        Assert.All(Balanced.Joints, joint => Assert.Equal(0, rig.Simulation.Robot.Pulse(joint.Index)));
    }

    [Fact]
    public void The_torso_shifts_and_tilts_while_the_soles_stay_where_they_are()
    {
        var trial = new Trial(Balanced, "G1 X10 Y-15 Z168 A5 B8 C-10 F1500", 1);
        var angles = new Geometry.Vector3();
        trial.Rig.Simulation.Robot.Pose.GetRollPitchYaw(angles);
        Print($"{trial}, roll {double.RadiansToDegrees(angles.X):F1}°, pitch {double.RadiansToDegrees(angles.Y):F1}°");
        Assert.InRange(double.Hypot(trial.X - 10, trial.Y + 15), 0, 5);
        Assert.All([(5, angles.X), (8, angles.Y), (-10, angles.Z)], ((int Asked, float Actual) angle) => Assert.Equal(angle.Asked, double.RadiansToDegrees(angle.Actual), 1.5));
        AssertOnBothFeet(trial.Rig, 0);
    }

    [Theory]
    [InlineData(2.0)]
    [InlineData(2.35)]
    [InlineData(2.7)]
    public void A_hold_ends_on_both_feet(double after)
    {
        Rig rig = new Trial(Balanced, null).Rig;
        rig.Sender.Send("$Walk=50,40,0,0");
        rig.Sender.Pause(after);
        double asked = rig.Simulation.Time;
        rig.Sender.Link.Write("!");
        while (rig.Sender.Query().State != "Hold:0") Assert.InRange(rig.Simulation.Time - asked, 0, 4);
        Print($"held after {rig.Simulation.Time - asked:F1} s");
        AssertOnBothFeet(rig, null);
    }

    [Fact]
    public void Only_friction_and_torque_move_the_robot()
    {
        Assert.InRange(new Trial(Bipeds.Load("biped-12", "virtual.floor_friction = 0.05"), null, 2, 1, "slope:6@0").X, -5000, -30);
        var weak = new RobotConfig(Bipeds.With(Bipeds.Text("biped-12").Replace("mg996r", "sg90"), "biped.sag = 8"), "weak.toml");
        var rig = new Rig(weak, new SimulationOptions { Physics = true }, home: false);
        Assert.Contains("has fallen", rig.Sender.Send("$H").Message);
    }

    [Theory]
    [InlineData("desk-arm")]
    [InlineData("mearm")]
    public void An_arm_on_its_fixed_base_sags_by_what_statics_predicts(string name)
    {
        Rig rig = new Trial(new RobotConfig(Bipeds.With(Bipeds.Text(name), "virtual.backlash = 0"), "arm.toml"), null, 2).Rig;
        float[] torques = new float[rig.Config.Joints.Length], values = rig.Simulation.Robot.Values;
        new Statics(rig.Config.Model.Tree).GetTorques(values, torques);
        foreach ((int i, ServoSpec servo) in rig.Config.Section<ServoConfig>().Servos.Index())
        {
            // The gears' friction holds 3 % of the stall torque, and the pulse is rounded.
            Assert.Equal(torques[i] / servo.StallTorque, (rig.Targets[i] - values[i]) * servo.Gearing / BipedConfig.FullTorqueError, 0.06);
        }
    }

    /// <summary>Both soles lie flat on the floor, side by side; at this x in metres, if it is given.</summary>
    private static void AssertOnBothFeet(Rig rig, double? x)
    {
        BipedConfig legs = rig.Config.Section<BipedConfig>();
        var skeleton = new Skeleton(rig.Config.Model.Tree, rig.Simulation.Robot.Values);
        Geometry.Transform left = new(), right = new();
        left.SetProduct(rig.Simulation.Robot.Pose, skeleton[legs.LeftSole]);
        right.SetProduct(rig.Simulation.Robot.Pose, skeleton[legs.RightSole]);
        Assert.All([left, right], sole =>
        {
            Assert.Equal(0, sole.Z, 0.001);
            Assert.Equal(1, sole.R22, 1e-3);
            Assert.Equal(x ?? (left.X + right.X) / 2, sole.X, 0.004);
        });
    }

    private static void Print(string text) => TestContext.Current.TestOutputHelper.WriteLine(text);
}

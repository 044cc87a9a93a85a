using System.Text;
using ArmController.Client;
using ArmController.Robots;
using ArmController.Setup;

namespace ArmController.Tests;

public sealed class LeRobotImportTests : IDisposable
{
    private const string Sample = """
        {
            "shoulder_pan": {"id": 1, "drive_mode": 0, "homing_offset": -1200, "range_min": 700, "range_max": 3300},
            "shoulder_lift": {"id": 2, "drive_mode": 0, "homing_offset": 900, "range_min": 800, "range_max": 3150},
            "elbow_flex": {"id": 3, "drive_mode": 0, "homing_offset": -300, "range_min": 1000, "range_max": 3200},
            "wrist_flex": {"id": 14, "drive_mode": 0, "homing_offset": 1400, "range_min": 850, "range_max": 3190},
            "wrist_roll": {"id": 5, "drive_mode": 0, "homing_offset": 40, "range_min": 0, "range_max": 4095},
            "gripper": {"id": 6, "drive_mode": 0, "homing_offset": 1100, "range_min": 2040, "range_max": 3500}
        }
        """;

    private readonly Armctl armctl = new();

    public void Dispose() => armctl.Dispose();

    [Fact]
    public void The_imported_arm_works_on_servos_as_LeRobot_left_them_and_agrees_with_its_degrees()
    {
        var rig = new Rig(Import(Sample), home: false);
        LeRobotMotor[] motors = LeRobotCalibration.Parse(Sample, "a.json");
        foreach ((LeRobotMotor motor, Simulator.VirtualSts3215 servo) in motors.Zip(rig.Simulation.Robot.Wiring.ServoBus.Servos))
        {
            Assert.Equal(motor.Id, servo.Id);
            servo.Store(ServoBus.LowestGoal,
                [.. BitConverter.GetBytes((short)motor.Lowest), .. BitConverter.GetBytes((short)motor.Highest)]);
            servo.Store(ServoBus.OverloadTorque, 25);
        }

        rig.Run(["$Test", "$H", .. Bundle.Read("examples/so-101.gcode").Split('\n').Select(Job.Clean).Where(line => line.Length > 0)]);
        rig.Run("$Move=114,-20,10,45,90", "M3 S100");
        rig.Sender.Pause(1);
        double[] degrees = [.. motors.Zip(rig.Pulses(), (motor, counts) => (counts - (motor.Lowest + motor.Highest) / 2.0) * 360 / 4095)];
        Assert.Equal([114, -20, 10, 45, 90], degrees[..^1], (a, b) => Math.Abs(a - b) < 0.2);
        Assert.Equal(2040, rig.Pulses()[^1]);
        Assert.False(rig.Sender.Send("$Move=115,-20,10,45,90").IsOk);
        Assert.DoesNotContain(rig.Received, line => line.Contains("ALARM") || line.Contains("FAIL"));
    }

    [Fact]
    public void A_reversed_gripper_closes_at_the_other_end_and_a_short_range_moves_the_park()
    {
        RobotConfig config = Import(Sample.Replace("6, \"drive_mode\": 0", "6, \"drive_mode\": 1").Replace("850", "2000"));
        GripperSpec gripper = config.Section<ServoConfig>().Gripper;
        Assert.Equal(3500, gripper.Servo.Calibration.SignalAt(gripper.Closed), 0.5);
        Assert.InRange(config.Joints[3].Park, 0, config.Joints[3].Upper);
    }

    [Fact]
    public void A_file_as_Windows_saves_it_reads_the_same_whatever_its_name()
    {
        File.WriteAllText(armctl.PathOf("my arm.txt"), "\r\n" + Sample.ToUpperInvariant().ReplaceLineEndings("\r\n"), Encoding.Unicode);
        Assert.Equal(0, armctl.Run("import", "my arm.txt", "-o", "arm.toml").Status);
        Assert.Equal(Import(Sample).Text, File.ReadAllText(armctl.PathOf("arm.toml")));
    }

    [Theory]
    [InlineData("3500}", "3500", "not valid JSON")]
    [InlineData("\"gripper\"", "\"arm_gripper\"", "it has \"arm_gripper\"")]
    [InlineData("\"wrist_roll\"", "\"wrist_flex\"", "\"wrist_flex\" twice")]
    [InlineData("\"wrist_roll\"", "\"motor_names\"", "an early LeRobot")]
    [InlineData("\"range_min\": 700, ", "", "shoulder_pan has no 'range_min'")]
    [InlineData("700, \"range_max\": 3300", "0, \"range_max\": 4095", "such as a Koch")]
    [InlineData("-1200", "-3100", "'homing_offset' of shoulder_pan")]
    [InlineData("3300", "\"3300\"", "'range_max' of shoulder_pan")]
    [InlineData("3300", "1e999", "'range_max' of shoulder_pan")]
    [InlineData("3300", "3300.5", "'range_max' of shoulder_pan")]
    [InlineData("3300", "600", "sweep every joint")]
    [InlineData("\"id\": 14", "\"id\": 3", "both have id 3")]
    [InlineData("3300", "[[[[[[[[[1]]]]]]]]]", "depth")]
    [InlineData(Sample, "[1, 2]", "not LeRobot's calibration")]
    [InlineData(Sample, "{}", "it lacks \"shoulder_pan\"")]
    [InlineData(Sample, "{\"\\ud800\": 1}", "")]
    [InlineData(Sample, "", "not valid JSON")]
    public void A_damaged_or_foreign_file_is_refused_by_name(string from, string to, string words)
    {
        string message = Assert.Throws<InputException>(() => Import(Sample.Replace(from, to))).Message;
        Assert.StartsWith(armctl.PathOf("arm.json"), message);
        Assert.Contains(words, message);
    }

    [Fact]
    public void A_refusal_writes_nothing()
    {
        File.WriteAllText(armctl.PathOf("arm.json"), Sample[..200]);
        Assert.Equal(2, armctl.Run("import", "arm.json", "-o", "arm.toml").Status);
        Assert.False(File.Exists(armctl.PathOf("arm.toml")));
    }

    private RobotConfig Import(string json)
    {
        File.WriteAllText(armctl.PathOf("arm.json"), json);
        return new RobotConfig(LeRobotConfig.Write(armctl.PathOf("arm.json")).Text, "arm.toml");
    }
}

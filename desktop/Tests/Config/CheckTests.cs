using System.Text.RegularExpressions;
using ArmController.Robots;

namespace ArmController.Tests;

public class CheckTests
{
    [Theory]
    [InlineData("esp32", "", 6, "'joint.servo.pin' is 6, which the ESP32 needs for its flash")]
    [InlineData("esp32-s3", "", 27, "needs for its flash")]
    [InlineData("esp32-c3", "", 13, "needs for its flash")]
    [InlineData("esp32", "", 34, "input-only")]
    [InlineData("esp32", "", 20, "does not have")]
    [InlineData("esp32-s3", "", 23, "does not have")]
    [InlineData("esp32-c3", "", 25, "does not have")]
    [InlineData("esp32", "", 1, "debugger")]
    [InlineData("esp32", "", 18, "already used for serial RX (the default of 'board.rx_pin')")]
    [InlineData("esp32", "estop_pin = 25", 25, "already used")]
    [InlineData("esp32", "estop_pin = 0", 25, "'board.estop_pin' is 0, a strapping pin")]
    [InlineData("esp32-c3", "estop_pin = 9", 0, "strapping pin")]
    [InlineData("esp32", "[imu]\n[i2c]\nsda_pin = 12", 25, "'i2c.sda_pin' is 12, a strapping pin")]
    [InlineData("esp32", "[imu]\n[i2c]\nscl_pin = 36", 25, "input-only")]
    [InlineData("esp32", "[imu]", 21, "'i2c.sda_pin' is 21 by default, which is already used for the servo of j0")]
    [InlineData("linux", "", 17, "no hardware PWM")]
    public void A_pin_that_cannot_serve_is_refused(string chip, string more, int pin, string cause) =>
        Assert.Contains(cause, Refusal(Arm(chip, more, $"servo = {{ pin = {pin} }}")));

    [Theory]
    [InlineData("esp32", 15, "strapping pin")]
    [InlineData("esp32", 14, "twitch")]
    [InlineData("esp32", 16, "PSRAM")]
    [InlineData("esp32-s3", 46, "strapping pin")]
    [InlineData("esp32-s3", 19, "USB")]
    [InlineData("esp32-c3", 8, "strapping pin")]
    public void A_doubtful_pin_is_warned_of(string chip, int pin, string cause) => Assert.Contains(cause, Assert.Single(Warnings(Arm(chip, "", $"servo = {{ pin = {pin} }}"))));

    [Theory]
    [InlineData("esp32-c3", "the 6 PWM channels", 0, 1, 2, 3, 4, 5, 10)]
    [InlineData("esp32-s3", "the 8 PWM channels", 1, 2, 4, 5, 6, 7, 8, 9, 10)]
    [InlineData("linux", "the 2 PWM channels", 12, 13, 18)]
    [InlineData("linux", "shares its PWM channel with pin 12", 12, 18)]
    public void One_servo_too_many_is_refused(string chip, string cause, params int[] pins)
    {
        string[] servos = [.. pins.Select(pin => $"servo = {{ pin = {pin} }}")];
        Assert.Equal(pins.Length - 1, new RobotConfig(Arm(chip, "", servos[..^1]), "a.toml").Joints.Length);
        Assert.Contains(cause, Refusal(Arm(chip, "", servos)));
    }

    [Theory]
    [InlineData("", "servo = { pin = 25 }\nencoder = { type = 'as5600' }", "servo = { pin = 26 }\nencoder = { type = 'as5600' }", "I2C address 0x36")]
    [InlineData("[imu]\n[pca9685]\naddress = 0x68", "servo = { pca9685 = 0 }", "servo = { pca9685 = 1 }", "I2C address 0x68")]
    [InlineData("", "servo = { pca9685 = 3 }", "servo = { pca9685 = 3 }", "already used")]
    [InlineData("", "servo = { pin = 25 }\npark = 91", "servo = { pin = 26 }", "'joint.park'")]
    [InlineData("", "servo = { pin = 25 }\nencoder = { type = 'potentiometer', pin = 4, counts = [0, 4095], angles = [-90, 90] }", "servo = { pin = 26 }", "cannot measure")]
    public void Parts_that_cannot_work_together_are_refused(string more, string first, string second, string cause) => Assert.Contains(cause, Refusal(Arm("esp32", more, first, second)));

    [Theory]
    [InlineData("volts = 6\namps = 5", "")]
    [InlineData("volts = 6\namps = 4.9", "'supply.amps' is 4.9, but the servos' stall current adds up to 5 A;")]
    [InlineData("volts = 12", "'supply.volts' is 12, but the MG996R is rated for 4.8 to 7.2 V")]
    [InlineData("volts = 3.3", "'supply.volts' is 3.3")]
    public void A_supply_is_held_against_its_servos(string supply, string warning)
    {
        List<string> warnings = Warnings(Arm("esp32", "[supply]\n" + supply, "servo = { pin = 25, model = 'mg996r' }", "servo = { pin = 26, model = 'mg996r' }"));
        if (warning.Length == 0) Assert.Empty(warnings);
        else Assert.Contains(warning, Assert.Single(warnings));
    }

    [Theory]
    [InlineData("mearm", "limits = [-45, 45]     ", "", "can go beyond the servo's travel of -45 to 45")]
    [InlineData("eezybotarm-mk2", "angles = [-60, 25]", "angles = [-60, 20]", "can go beyond the servo's travel of -60 to 20")]
    public void A_coupled_servo_is_held_against_its_travel(string robot, string right, string wrong, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Warnings(Bundle.Read($"board-configs/{robot}.toml").Replace(right, wrong))).Message);

    /// <summary>Two links of 100 mm and 0.1 kg, held straight out, ask 2 and 0.5 kgf·cm; 0.05 kg at the tool adds 1 and 0.5.</summary>
    [Theory]
    [InlineData("", "model = 'sg90'", "model = 'sg90'", "j0 a stall torque of 1.8 kgf·cm, but gravity asks up to 2;")]
    [InlineData("", "model = 'sg90', gearing = 2", "model = 'sg90'", "")]
    [InlineData("", "model = 'sg90'", "model = 'sg90', drives = { j0 = 1, j1 = 1 }, angles = [-180, 180]", "")]
    [InlineData("", "stall_torque = 2.01", "stall_torque = 0.49", "j1 a stall torque of 0.49 kgf·cm, but gravity asks up to 0.5;")]
    [InlineData("[tool]\npayload_kg = 0.05", "stall_torque = 2.9", "stall_torque = 1.01", "j0 a stall torque of 2.9 kgf·cm, but gravity asks up to 3;")]
    [InlineData("[tool]\npayload_kg = 5", "gearing = 1", "gearing = 1", "")]
    public void A_named_servo_is_held_against_gravity_at_its_worst(string more, string first, string second, string warning)
    {
        string[] servos = [$"mass_kg = 0.1\npark = 45\nservo = {{ pin = 25, {first} }}", $"mass_kg = 0.1\npark = 45\nservo = {{ pin = 26, {second} }}"];
        List<string> warnings = Warnings(Arm("esp32", more + "\n[[joint]]\nname = 'wall'\ntype = 'fixed'\ndh = { alpha = 90 }", servos));
        if (warning.Length == 0) Assert.Empty(warnings);
        else Assert.Contains(warning, Assert.Single(warnings));
    }

    [Theory]
    [MemberData(nameof(BundledRobotTests.Robots), MemberType = typeof(BundledRobotTests))]
    public void Any_misspelt_key_is_refused_with_the_right_one(string robot)
    {
        string text = Regex.Replace(Bundle.Read($"board-configs/{robot}.toml"), "#.*", "");
        var missed = new List<string>();
        foreach (Match key in Regex.Matches(text, @"[a-z_0-9]{3,}(?= =)|(?<=^\[+)[a-z_0-9]+", RegexOptions.Multiline))
        {
            string wrong = key.Value.Insert(2, key.Value[1..2]), message = Refusal(text[..key.Index] + wrong + text[(key.Index + key.Length)..]);
            if (!message.Contains($"did you mean '{key.Value}'", StringComparison.Ordinal)) missed.Add(message);
        }

        Assert.True(missed.Count == 0, string.Join('\n', missed));
    }

    [Fact]
    public void An_error_stops_every_command_and_a_warning_stops_only_a_strict_check()
    {
        using var armctl = new Armctl();
        File.WriteAllText(armctl.PathOf("bad.toml"), Arm("esp32", "", "servo = { pin = 7 }"));
        File.WriteAllText(armctl.PathOf("odd.toml"), Arm("esp32", "", "servo = { pin = 15 }"));
        foreach (string[] command in new string[][] { ["check"], ["wiring"], ["run", "--robot"] })
        {
            CliResult result = armctl.Run([.. command, "bad.toml"]);
            Assert.Equal((2, ""), (result.Status, result.Out));
            Assert.Contains("bad.toml:9: 'joint.servo.pin' is 7", result.Error);
        }

        CliResult odd = armctl.Run("check", "odd.toml");
        Assert.Equal((0, 1), (odd.Status, armctl.Run("check", "odd.toml", "--strict").Status));
        Assert.StartsWith("warning: odd.toml:9: ", odd.Error);
    }

    private static string Arm(string chip, string more, params string[] joints) =>
        $"format = 1\n[board]\nchip = '{chip}'\n{more}\n" + string.Concat(joints.Select((keys, i) => $"[[joint]]\nname = 'j{i}'\ndh = {{ a = 100 }}\nlimits = [-80, 90]\n{keys}\n"));

    private static string Refusal(string text) => Assert.Throws<InputException>(() => new RobotConfig(text, "a.toml")).Message;

    private static List<string> Warnings(string text) => new RobotConfig(text, "a.toml").Warnings;
}

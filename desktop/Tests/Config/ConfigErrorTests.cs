using System.Text;
using ArmController.Firmware.Records;
using ArmController.Robots;

namespace ArmController.Tests;

public class ConfigErrorTests
{
    private const string Good = """
        format = 1
        [board]
        chip = "esp32"
        [[joint]]
        name = "one"
        dh = { a = 100 }
        limits = [-60, 60]
        servo = { pin = 25 }
        """;

    [Theory]
    [InlineData("format = 1", "format = 2", "a.toml:1: 'format'")]
    [InlineData("\"esp32\"", "\"esp8266\"", "a.toml:3: 'board.chip'")]
    [InlineData("limits", "limts", "a.toml:7: 'joint.limts' is not a known key; did you mean 'limits'?")]
    [InlineData("a = 100", "alhpa = 100", "a.toml:6: 'joint.dh.alhpa' is not a known key; did you mean 'alpha'?")]
    [InlineData("a = 100", "a = nan", "a.toml:6: 'joint.dh.a'")]
    [InlineData("a = 100", "a = \"100\"", "a.toml:6: 'joint.dh.a' must be a number")]
    [InlineData("[-60, 60]", "[-60,5, 60]", "a.toml:7: 'joint.limits' has -60,5, which looks like a decimal comma")]
    [InlineData("dh = { a = 100 }", "origin = { xyz = [0,5, 40] }", "a.toml:6: 'joint.origin.xyz' has 0,5, which looks like a decimal comma")]
    [InlineData("dh = { a = 100 }", "origin = { xyz = [0, 40,5] }", "a.toml:6: 'joint.origin.xyz' has 40,5, which looks like a decimal comma")]
    [InlineData("[-60, 60]", "[60, -60]", "a.toml:7: 'joint.limits'")]
    [InlineData("[-60, 60]", "[-60, 120]", "a.toml:7: 'joint.limits' go beyond the servo's travel")]
    [InlineData("servo = { pin = 25 }", "", "a.toml:4: 'joint.servo' is missing")]
    [InlineData("pin = 25", "pin = 19", "a.toml:8: 'joint.servo.pin' is 19, which is already used")]
    public void A_wrong_config_names_its_key_and_line(string right, string wrong, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => new RobotConfig(Good.Replace(right, wrong), "a.toml")).Message);

    [Theory]
    [InlineData("a = 100", "a = 100,5", "decimal comma")]
    [InlineData("[-60, 60]", "[-60,05, 60]", "decimal comma")]
    [InlineData("[-60, 60]", "[-60,5; 60,5]", "decimal comma")]
    [InlineData(Good, "\n", "the file is empty")]
    [InlineData("format", "```toml\nformat", "Markdown fence")]
    [InlineData("a = 100", "a = 100mm", "without a unit")]
    [InlineData("\"one\"", "\u201Cone\u201D", "straight quotes")]
    [InlineData("-60", "\u221260", "minus sign")]
    [InlineData("a = 100", "a =\u00A0100", "U+00A0")]
    public void A_slip_of_the_keyboard_is_named(string right, string wrong, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => new RobotConfig(Good.Replace(right, wrong), "a.toml")).Message);

    [Theory]
    [InlineData("[0,5,40]")]
    [InlineData("[ 0 , 5 , 40, ]")]
    [InlineData("[0.0,5, 40]")]
    [InlineData("[0,\n5,\n40]")]
    public void Commas_that_cannot_be_decimal_ones_separate_numbers(string list) =>
        Assert.Equal(new RobotConfig(Good + "\n[tool]\nxyz = [0, 5, 40]", "a.toml").ToRecord(), new RobotConfig($"{Good}\n[tool]\nxyz = {list}", "a.toml").ToRecord());

    [Theory]
    [InlineData("[")]
    [InlineData("{ a = ")]
    public void Deep_nesting_is_refused(string opening) =>
        Assert.Throws<InputException>(() => new RobotConfig("a = " + string.Concat(Enumerable.Repeat(opening, 30000)), "a.toml"));

    [Fact]
    public void A_file_as_people_save_it_reads_like_a_clean_one()
    {
        using var folder = new Armctl();
        string path = folder.PathOf("a.toml"), text = Good.Replace("\n", "\r\n\r\n").Replace("chip = \"esp32\"", "Chip = \"ESP32\"");
        File.WriteAllText(path, Good);
        byte[] clean = RobotConfig.Load(path).ToRecord();
        foreach (Encoding encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32, new UnicodeEncoding(false, false) })
        {
            File.WriteAllText(path, text, encoding);
            Assert.Equal(clean, RobotConfig.Load(path).ToRecord());
        }
    }

    [Fact]
    public void A_legacy_code_page_is_harmless_in_a_comment_and_named_in_a_value()
    {
        using var folder = new Armctl();
        string path = folder.PathOf("a.toml");
        File.WriteAllText(path, "# 90° für den Greifer\n" + Good, Encoding.Latin1);
        Assert.Equal(new RobotConfig(Good, "a.toml").ToRecord(), RobotConfig.Load(path).ToRecord());
        File.WriteAllText(path, "name = 'Bär'\n" + Good, Encoding.Latin1);
        Assert.Contains(":1: 'name' cannot be read: the file is not UTF-8", Assert.Throws<InputException>(() => RobotConfig.Load(path)).Message);
    }

    [Fact]
    public void A_record_with_any_byte_changed_is_not_opened()
    {
        Assert.Equal(0xCBF43926, Firmware.Records.Record.Checksum("123456789"u8.ToArray(), 9));
        byte[] record = new RobotConfig(Good, "a.toml").ToRecord();
        Assert.NotNull(Firmware.Records.Record.Open(record)?.Find(Section.Model));
        for (int i = 0; i < record.Length; i++) Assert.Null(Firmware.Records.Record.Open([.. record.Select((b, at) => (byte)(at == i ? b ^ 4 : b))]));
    }
}

using ArmController.Client;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>
/// Each numbered folder holds configs of that format, and beside each the flash of a board that stored it. These files stand for those of
/// users: never write them again. A new version gets a new folder, and a migration that keeps these tests passing.
/// </summary>
public class FormatTests
{
    public static readonly string Folder = Repo.PathOf("desktop/Tests/Formats");

    /// <summary>The poses are worked out from the files' lengths.</summary>
    [Theory]
    [InlineData("1/every-part", "$Move=30,90,-90,20,15", 138.564, 80, 220)]
    [InlineData("1/desk-arm", "$Move=90,0,0,0,0,0", 0, 210, 240)]
    [InlineData("1/biped-12", "G0 X0 Z170", 0, 0, 170)]
    public void A_stored_board_and_its_config_still_drive_the_same_robot(string name, string move, double x, double y, double z)
    {
        var config = RobotConfig.Load(Path.Combine(Folder, name + ".toml"));
        var flash = new VirtualFlash();
        flash.Save(0, File.ReadAllBytes(Path.Combine(Folder, name + ".bin")));
        Rig stored = new(config, new SimulationOptions { Flash = flash, Blank = true }), fresh = new(config);
        foreach (Rig rig in new[] { stored, fresh })
        {
            rig.Run(move, "G4 P1");
            Assert.Equal([x, y, z], rig.Sender.Query().Position[..3], (a, b) => Math.Abs(a - b) < 0.01);
        }

        Assert.Equal(config.Text, BoardRecord.Pull(stored.Sender));
        Assert.All(
            Enumerable.Range(0, stored.Simulation.Robot.Wiring.Servos.Length),
            servo => Assert.Equal(fresh.Simulation.Robot.Pulse(servo), stored.Simulation.Robot.Pulse(servo), 5.0));
    }

    [Fact]
    public void The_present_versions_have_their_folder() =>
        Assert.All([RobotConfig.Format, Firmware.Records.Record.Version], version => Assert.True(Directory.Exists(Path.Combine(Folder, $"{version}"))));
}

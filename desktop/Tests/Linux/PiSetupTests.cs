#nullable enable annotations

using ArmController.Client;
using ArmController.Linux;
using ArmController.Robots;

namespace ArmController.Tests;

public class PiSetupTests
{
    [Fact]
    public void A_Pi_5_falls_back_to_the_newer_libgpiod_and_says_so_if_it_has_none()
    {
        var config = RobotConfig.Load("desk-arm-pi");
        using var link = new LinuxLink(config, new VirtualLinuxDevices(config) { Gpiod = 2 });
        Assert.True(new Sender(link).Send("$H").IsOk);
        var failure = Assert.Throws<LinkException>(() => new LinuxLink(config, new VirtualLinuxDevices(config) { Gpiod = 0 }));
        Assert.Contains("install the package gpiod", failure.Message);
    }

    [Theory]
    [InlineData("ttyS0", "ttyS0", "tty1", null, "/dev/serial0")]
    [InlineData("ttyS0", "ttyS0", "ttyS0", null, "serial login shell")]
    [InlineData("ttyS0", "ttyS0", "ttyS0", "/dev/ttyUSB0", "/dev/ttyUSB0")]
    [InlineData(null, "tty1", "tty1", null, "enable_uart=1")]
    [InlineData("ttyAMA10", "ttyAMA0", "ttyAMA10", null, "/dev/ttyAMA0")]
    [InlineData("ttyAMA10", "ttyAMA10", "ttyAMA10", null, "dtparam=uart0=on")]
    public void The_servos_get_the_UART_on_the_header_or_advice(string? primary, string device, string console, string? given, string result)
    {
        if (OperatingSystem.IsWindows()) Assert.Skip("it makes symbolic links");
        using var root = new Armctl();
        Directory.CreateDirectory(root.PathOf("dev"));
        Directory.CreateDirectory(root.PathOf("proc"));
        File.WriteAllText(root.PathOf($"dev/{device}"), "");
        File.WriteAllText(root.PathOf("proc/consoles"), $"{console}                -W- (EC p a)  204:74\n");
        if (primary is not null) File.CreateSymbolicLink(root.PathOf("dev/serial0"), primary);
        if (result[0] == '/') Assert.Equal(result, PiUart.Choose(given, root.Folder));
        else Assert.Contains(result, Assert.Throws<IOException>(() => PiUart.Choose(given, root.Folder)).Message);
    }
}

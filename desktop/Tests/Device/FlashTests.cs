using System.Diagnostics;

namespace ArmController.Tests;

public sealed class FlashTests : IDisposable
{
    private readonly Armctl armctl = new();

    public FlashTests() => File.WriteAllBytes(armctl.PathOf("my app.bin"), NanoffStandIn.Image(NanoffStandIn.Firmware));

    public void Dispose() => armctl.Dispose();

    [Theory]
    [InlineData("--robot", "desk-arm", "ESP32_REV0")]
    [InlineData("--chip", "esp32-s3", "ESP32_S3_OCTAL")]
    [InlineData("--chip", "esp32-c3", "ESP32_C3")]
    public void A_dry_run_prints_the_commands_for_the_chip(string option, string value, string target)
    {
        CliResult result = armctl.Run("flash", "--port", "no-port", option, value, "--dry-run");
        Assert.Equal(0, result.Status);
        Assert.Contains($"nanoff --update --target {target} --serialport no-port", result.Out);
        Assert.Matches(@"nanoff --nanodevice --deploy --serialport no-port --image .*ArmController\.Esp32\.bin", result.Out);
    }

    [Fact]
    public void Without_a_port_the_ports_are_listed()
    {
        CliResult result = armctl.Run("flash", "--robot", "desk-arm");
        Assert.Equal((2, ""), (result.Status, result.Out));
        Assert.Contains("Serial ports here:", result.Error);
    }

    [Fact]
    public void Nanoff_gets_each_argument_whole_and_its_status_is_understood_as_the_system_cuts_it()
    {
        const string Script = """
            case "$*" in
              --platform*) printf 'Connected to:\nESP32-S3 (ESP32-S3 (QFN56) (revision v0.2))\nPSRAM: 8MB\n';;
              --listtargets*) printf '  ESP32_S3_OCTAL\n    1.17.0.400\n';;
              *1.17.0.257*) exit 9005;;
              --update*) ;;
              *--deploy*) exit 2002;;
              *) printf '  Target:   ESP32_S3\n  mscorlib v1, checksum 0x1549C856\n  System.IO.Ports v1, checksum 0xB798CE30\n';;
            esac
            """;
        CliResult result = Flash(Script, "--image", "my app.bin", "--erase");
        string[] calls = File.ReadAllLines(armctl.PathOf("calls"));
        Assert.StartsWith("--update|--target|ESP32_S3_OCTAL|--serialport|no-port|--fwversion|1.17.0.400|--masserase|", calls[^3]);
        Assert.StartsWith($"--nanodevice|--deploy|--serialport|no-port|--image|{armctl.PathOf("my app.bin")}|", calls[^1]);
        Assert.Equal(1, result.Status);
        Assert.Contains("did not take what was sent", result.Error);
    }

    [Theory]
    [InlineData("dotnet tool install --global nanoff", "--image", "my app.bin")]
    [InlineData("could not download nanoFramework's packages")]
    [InlineData("must be like 1.17", "--image", "my app.bin", "--runtime-version", "new")]
    [InlineData("no such file", "--image", "other.bin")]
    [InlineData("not a nanoFramework v1 deployment image", "--image", "notes.txt")]
    [InlineData("not both", "--erase", "--keep-runtime")]
    public void What_is_missing_or_wrong_is_named(string message, params string[] args)
    {
        File.WriteAllText(armctl.PathOf("notes.txt"), "text");

        // A checkout of its own, whose only package source is empty.
        string project = Directory.CreateDirectory(Path.GetDirectoryName(armctl.PathOf(Setup.NanoProject.Application))).FullName;
        foreach (string file in Directory.GetFiles(Repo.PathOf("firmware/Projects/Esp32"))) File.Copy(file, Path.Combine(project, Path.GetFileName(file)));
        File.WriteAllText(armctl.PathOf("nuget.config"), "<configuration><packageSources><clear /><add key='none' value='firmware' /></packageSources></configuration>");
        CliResult result = Flash(script: null, args);
        Assert.Equal(2, result.Status);
        Assert.Contains(message, result.Error);
    }

    /// <summary>Runs with none of nanoFramework's tools in reach, but for a stand-in for nanoff if it is given a script.</summary>
    private CliResult Flash(string script, params string[] args)
    {
        if (OperatingSystem.IsWindows()) Assert.Skip("the stand-in for nanoff is a shell script");
        else if (script is not null)
        {
            File.WriteAllText(armctl.PathOf("nanoff"), $"#!/bin/sh\nprintf '%s|' \"$@\" >> calls; echo >> calls\n{script}\n");
            File.SetUnixFileMode(armctl.PathOf("nanoff"), UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }

        using Process process = Process.Start(new ProcessStartInfo("dotnet", [Path.Combine(Repo.Output("ArmController.Cli"), "armctl.dll"), "flash", "--port", "no-port", .. args])
        {
            WorkingDirectory = armctl.Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["PATH"] = armctl.Folder, [Setup.NanoTools.ProcessorSetting] = "" },
        });
        string output = process.StandardOutput.ReadToEnd(), error = process.StandardError.ReadToEnd();
        process.WaitForExit();
        return new CliResult(process.ExitCode, output, error);
    }
}

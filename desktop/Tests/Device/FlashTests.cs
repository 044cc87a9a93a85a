using System.Diagnostics;

namespace ArmController.Tests;

public sealed class FlashTests : IDisposable
{
    private readonly Armctl armctl = new();

    public FlashTests() => File.WriteAllText(armctl.PathOf("my app.bin"), "NFMRK1\0\0");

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
    public void Nanoff_gets_each_argument_whole_and_a_failure_stops_the_rest()
    {
        Assert.Equal(0, Flash(nanoffStatus: 0, "--image", "my app.bin", "--erase").Status);
        string[] calls = ["--update|--target|ESP32_REV0|--serialport|no-port|--fwversion|1.17.0.257|--masserase|", $"--nanodevice|--deploy|--serialport|no-port|--image|{armctl.PathOf("my app.bin")}|"];
        Assert.Equal(calls, File.ReadAllLines(armctl.PathOf("calls")));

        CliResult failed = Flash(nanoffStatus: 7, "--image", "my app.bin");
        Assert.Equal((1, 3), (failed.Status, File.ReadAllLines(armctl.PathOf("calls")).Length));
        Assert.Contains("status 7", failed.Error);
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
        CliResult result = Flash(nanoffStatus: null, args);
        Assert.Equal(2, result.Status);
        Assert.Contains(message, result.Error);
    }

    /// <summary>Runs with none of nanoFramework's tools in reach, but for a stand-in for nanoff if it is given a status.</summary>
    private CliResult Flash(int? nanoffStatus, params string[] args)
    {
        if (OperatingSystem.IsWindows()) Assert.Skip("the stand-in for nanoff is a shell script");
        else if (nanoffStatus is not null)
        {
            File.WriteAllText(armctl.PathOf("nanoff"), $"#!/bin/sh\nprintf '%s|' \"$@\" >> calls; echo >> calls; exit {nanoffStatus}\n");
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

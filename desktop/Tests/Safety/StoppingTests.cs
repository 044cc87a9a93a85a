using ArmController.Client;
using ArmController.Firmware.Protocol;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>Holds, alarms and refusals in the middle of a job, with our own sender and with a plain one.</summary>
public class StoppingTests
{
    private const string Park = "$Move=0,0,0,0,-90,0", Above = "G0 X160 Y-70 Z150 A180 B0 C0", Across = "G1 Y70 F3000";

    private readonly List<string> failures = [];

    [Theory]
    [InlineData("desk-arm", Park)]
    [InlineData("desk-arm", "$Move=0.0001,0,0,0,-90,0")]
    [InlineData("desk-arm", "G91 G0 X0.0003")]
    [InlineData("desk-arm", "G91 G1 X0.0003 F600")]
    [InlineData("desk-arm", "G91 G1 C0.0002 F600")]
    [InlineData("desk-arm", "G91 G2 X0.0004 I0.0002 F600")]
    [InlineData("desk-arm", "$J=G91 X0.0004 F600")]
    [InlineData("desk-arm", "$Twist=0.001,0,0,0,0,0")]
    [InlineData("desk-arm", "$Move=9,0,0,0,-90,0", Park, "$SLP")]
    [InlineData("desk-arm", "$Move=9,0,0,0,-90,0", Park, "G4 P0", "$H")]
    [InlineData("biped-12", "G91 G1 Z-0.002 F600")]
    public void The_shortest_move_ends(string robot, params string[] lines)
    {
        var rig = new Rig(RobotConfig.Load(robot));
        double start = rig.Simulation.Time;
        rig.Run(lines);
        Assert.InRange(rig.Simulation.Time - start, 0, lines.Length);
    }

    [Fact]
    public void A_robot_that_runs_and_gets_nowhere_is_given_up_in_words()
    {
        var rig = new Rig(checks: true);
        rig.Simulation.FrameDone += _ => rig.Machine.Override(1, 0);
        Run(rig, ["$Move=20,0,0,0,-90,0"]);
        Assert.Contains("has said Run for 15 s without moving", Assert.Single(failures));
    }

    [Theory]
    [InlineData("$SLP", true)]
    [InlineData("$SLP", false)]
    [InlineData("$Relax", true)]
    [InlineData("$Relax", false)]
    public void A_line_that_waits_behind_an_emergency_stop_does_not_drop_the_arm(string line, bool checks)
    {
        Rig rig = Faulty("estop@1.5", checks);
        Assert.Equal("Alarm", Run(rig, [Above, Across, "M5", line]).State);
        Assert.DoesNotContain(0, rig.Pulses());

        // The same line, sent in answer, is what a person wants.
        Assert.True(rig.Sender.Send(line).IsOk);
        rig.Step(2);
        Assert.Equal(0, rig.Pulses()[0]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_line_that_waits_behind_a_stall_does_not_clear_it(bool checks)
    {
        Rig rig = Faulty("stall:waist@1.5", checks);
        Assert.Equal("Alarm", Run(rig, [Above, Across, "G4 P0", "$H", "$X", Above]).State);
        Assert.DoesNotContain(rig.Frames.SkipWhile(frame => frame.State != "Run").SkipWhile(frame => frame.State != "Alarm"), frame => frame.State != "Alarm");
    }

    [Fact]
    public void An_alarm_ends_a_job_that_keeps_going()
    {
        Rig rig = Faulty("estop@1.5..4.5", checks: true);
        Run(rig, Enumerable.Repeat<string[]>([Above, Across], 60).SelectMany(lines => lines), keepGoing: true);
        rig.Sender.Pause(6);
        Assert.Equal("Alarm", rig.Sender.Query().State);
        Assert.Contains("Emergency stop", Assert.Single(failures));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_refused_mode_locks_until_an_answer_succeeds(bool checks)
    {
        var rig = new Rig(checks: checks);
        Assert.Equal(80, Run(rig, ["G0 X160 Y0 Z80 A180 B0 C0", "G91 G99", "$X", "G1 Z60 F3000"]).Position[2], 0.01);
        rig.Sender.Pause(5);
        Assert.Equal(3, rig.Sender.Send("$X=1").Code);
        Assert.Equal(9, rig.Sender.Send("G1 Z60 F3000").Code);
        Assert.True(rig.Sender.Send("$X").IsOk);
        Assert.True(rig.Sender.Send("G1 Z60 F3000").IsOk);
    }

    [Theory]
    [InlineData("$SLP")]
    [InlineData("$Relax")]
    public void A_pause_keeps_the_servos_on_until_it_ends(string line)
    {
        var rig = new Rig(RobotConfig.Load("desk-arm-sensors"));
        rig.Start("$Move=20,0,0,0,-90,0", "M0");
        rig.Sender.Post(line);
        rig.Sender.Pause(3);
        Assert.Equal(("Hold:0", 20), (rig.Sender.Query().State, Math.Round(rig.True())));
        Assert.DoesNotContain(0, rig.Pulses());
        rig.Sender.Signal(Signals.Resume);
        rig.Run();
        Assert.Equal(0, rig.Pulses()[0]);
    }

    [Theory]
    [InlineData("desk-arm", 0.3)]
    [InlineData("biped-12", 0.5)]
    [InlineData("biped-12", 1.6)]
    public void A_hold_stops_homing_until_it_ends(string robot, double seconds)
    {
        var rig = new Rig(RobotConfig.Load(robot), home: false);
        rig.Sender.Post("$H");
        rig.Sender.Pause(seconds);
        Assert.Equal("Home", rig.Simulation.Firmware.StateName);
        rig.Sender.Signal(Signals.Hold);
        rig.Sender.Pause(0.5);
        rig.AssertHolds(100);
        Assert.Equal("Hold:0", rig.Sender.Query().State);
        rig.Sender.Signal(Signals.Resume);
        Assert.Equal("Idle", rig.Sender.WaitUntilStill().State);
        Assert.True(rig.Machine.Homed);
        rig.AssertWithinLimits();
    }

    [Theory]
    [InlineData(Signals.Hold)]
    [InlineData(Signals.Reset)]
    public void A_hold_or_a_reset_stops_the_gripper(int signal)
    {
        var rig = new Rig();
        rig.Sender.Post("M3");
        rig.Sender.Pause(0.15);
        rig.Sender.Signal(signal);
        rig.Sender.Pause(0.06);
        rig.AssertHolds(100);
        double grip = rig.Sender.Query().Numbers("FS")[1];
        Assert.InRange(grip, 5, 95);
        rig.Sender.Signal(Signals.Resume);
        Assert.Equal(signal == Signals.Hold ? 100 : grip, rig.Sender.WaitUntilStill().Numbers("FS")[1]);
    }

    [Theory]
    [InlineData("$Test=Move")]
    [InlineData("$Servo=7,1200")]
    public void Sleep_parks_a_robot_whose_servos_were_driven_raw(string line)
    {
        var rig = new Rig(TestArms.Bare("desk-arm"));
        rig.Run("$Move=40,-20,20,0,-60,0", "G4 P0", line, "$SLP");
        Assert.Equal(0, rig.Pulses().Max());
        Assert.Equal(0, rig.True(), 1.0);
        rig.Sender.Reset();
        Assert.InRange(rig.LargestStep(() => rig.Run("$H")), 0, 0.5);
    }

    [Fact]
    public void Sleep_does_not_drop_bus_servos_that_hold_from_before_a_restart()
    {
        var rig = new Rig(RobotConfig.Load("so-101"));
        rig.Run("G91 G0 Z30");
        rig.Fault("board-reset");
        rig.Sender.Pause(0.5);
        rig.Run("$X", "$SLP");
        rig.Step(5);
        Assert.DoesNotContain(0, rig.Pulses());
    }

    [Fact]
    public void Asking_for_status_in_every_frame_starves_no_command()
    {
        var rig = new Rig(RobotConfig.Load("desk-arm-sensors"), home: false);
        rig.Simulation.FrameDone += frame =>
        {
            Assert.InRange(frame.Time, 0, 30);
            rig.Sender.Signal(Signals.Status);
        };
        rig.Start("$H", "G0 X150 Y40 Z120", "G4 P0");
        Assert.Equal(0.04, rig.PoseAt(rig.Targets).Y, 1e-4);
    }

    [Fact]
    public void The_modes_agree_with_the_gripper_after_a_reset()
    {
        var rig = new Rig();
        rig.Run("M3 S70");
        rig.Sender.Reset();
        Assert.Matches(@" M3 .* S70\]", rig.Sender.Send("$G").Lines[^1]);
        Assert.Equal(70, rig.Sender.Query().Numbers("FS")[1]);
    }

    [Fact]
    public void A_job_that_somebody_holds_has_failed_and_leaves_nothing_to_resume()
    {
        var rig = new Rig(checks: true);
        int frames = 0;
        rig.Simulation.FrameDone += _ =>
        {
            if (++frames == 100) rig.Sender.Signal(Signals.Hold);
        };
        Status end = Run(rig, [Above, Across, "M3", Above]);
        Assert.Contains("in Hold", Assert.Single(failures));
        rig.Sender.Signal(Signals.Resume);
        rig.Sender.Pause(1);
        Assert.Equal(end.Position, rig.Sender.Query().Position);
    }

    [Fact]
    public void The_watchdog_holds_a_robot_whose_link_is_lost()
    {
        Rig rig = Faulty("link-lost@1", checks: true);
        Assert.Contains("no longer answers", Assert.Throws<LinkException>(() => Run(rig, ["G1 Y70 F100"])).Message);
        Assert.InRange(rig.Frames.First(frame => frame.State == "Hold:0").Time - rig.Simulation.Robot.HomedAt.Value, 1.7, 2.2);
        Assert.Equal("Hold:0", rig.Simulation.Firmware.StateName);
    }

    [Fact]
    public void The_watchdog_leaves_a_resting_robot_alone_and_a_reset_turns_it_off()
    {
        var rig = new Rig();
        Assert.Equal(4, rig.Sender.Send("$Watchdog=-1").Code);
        rig.Start("$X", "$Watchdog=0.2");
        rig.Step(50);
        Assert.Equal("Idle", rig.Simulation.Firmware.StateName);
        rig.Sender.Reset();
        rig.Start("G1 Y70 F600");
        rig.Step(50);
        Assert.Equal("Run", rig.Simulation.Firmware.StateName);
    }

    private static Rig Faulty(string fault, bool checks) =>
        new(RobotConfig.Load("desk-arm-sensors"), new SimulationOptions { Faults = [fault] }, home: false, checks);

    private Status Run(Rig rig, IEnumerable<string> lines, bool keepGoing = false)
    {
        var job = new Job(rig.Sender, "job") { KeepGoing = keepGoing };
        job.Failed += failures.Add;
        return job.Run(lines);
    }
}

using ArmController.Firmware.Drivers;
using ArmController.Geometry;
using ArmController.Robots;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>The MPU-6050's driver, and the tilt that is worked out from it.</summary>
public class AttitudeTests(ITestOutputHelper output)
{
    private const string Biased = "[virtual]\ngyro_bias = [1, -1, 1]\n";

    [Theory]
    [InlineData(0x68, false)]
    [InlineData(0x98, true)]
    [InlineData(0xA6, true)]
    [InlineData(0x70, true)]
    [InlineData(0x72, true)]
    [InlineData(0x12, true)]
    public void Any_clone_is_woken_set_up_and_read_in_one_burst(int identity, bool ownAccelFilter)
    {
        RobotConfig config = Bench.Bundled(tables: $"[virtual]\nimu_id = {identity}\ngyro_noise = 0\naccel_noise = 0\ngyro_bias = [10, 0, -2]\nbase_rpy = [180, 0, 0]");
        var chip = new VirtualMpu6050(0x69, config.Section<VirtualConfig>(), new ArmBody(config), new Noise(1));
        var wires = new Wires(chip);
        var driver = new Mpu6050(wires.Bus, 0x69, 50);
        Assert.Equal(["69: 75 < 1", "69: 6B 01", "69: 1A 04", "69: 1B 08", "69: 1C 08", .. ownAccelFilter ? ["69: 1D 04"] : Array.Empty<string>()], wires.Take());
        Assert.Equal([false, false, false, false, false, true], Enumerable.Range(0, 6).Select(_ => driver.Read()));
        Assert.Equal(["69: 3B < 14"], wires.Take());
        Assert.Equal((identity, 0, 0, -8195, 655, 0, -131), (driver.Identity, driver.AccelX, driver.AccelY, driver.AccelZ, driver.GyroX, driver.GyroY, driver.GyroZ));

        // After a loss of power it sleeps, in its first ranges.
        chip.Reset();
        Assert.Equal([false, false, false], Enumerable.Range(0, 3).Select(_ => driver.Read()));
        Assert.Equal(Trouble.Implausible, driver.Trouble);
        for (int i = 0; i < 7; i++) driver.Read();
        Assert.Equal((Trouble.None, -8195), (driver.Trouble, driver.AccelZ));
    }

    [Theory]
    [InlineData("0, 0, 0", "0, 0, 0")]
    [InlineData("180, 0, 90", "20, -10, 0")]
    [InlineData("37, -90, 110", "0, 90, 0")]
    public void At_rest_tilt_stays_within_a_degree_for_ten_minutes_in_any_mounting(string mounting, string tilt)
    {
        var rig = new Rig(Bench.OneJoint("servo = { pin = 25 }", $"[imu]\nrpy = [{mounting}]\n{Biased}base_rpy = [{tilt}]"));
        rig.Step(150);
        double worst = WorstTilt(rig, 600, _ => { });
        output.WriteLine($"at rest: {worst:F2}°");
        Assert.InRange(worst, 0, 1);
    }

    /// <summary>An arm with encoders reads its IMU in every third frame; any other robot in each.</summary>
    [Theory]
    [InlineData(false, 15, true)]
    [InlineData(false, 15, false)]
    [InlineData(true, 5, true)]
    public void In_motion_tilt_stays_within_two_degrees_for_ten_minutes(bool arm, double swing, bool restsFirst)
    {
        var rig = new Rig(arm ? Bench.Bundled(tables: Biased) : Bench.OneJoint("servo = { pin = 25 }", "[imu]\nrpy = [90, 0, 45]\n" + Biased), home: false);
        if (restsFirst) rig.Step(150);
        WorstTilt(rig, 1, time => Sway(rig, time, swing));
        double worst = WorstTilt(rig, 600, time => Sway(rig, 1 + time, swing), push: 0.5);
        output.WriteLine($"arm {arm}, swing {swing}°, rests first {restsFirst}: {worst:F2}°");
        Assert.Equal(restsFirst, rig.Machine.Sensors.Filter.Bias.Learned);
        Assert.InRange(worst, 0, 2);
    }

    [Fact]
    public void The_bias_is_not_learned_from_shaking_nor_from_a_slow_tilt_but_once_still()
    {
        var rig = new Rig(Bench.OneJoint("servo = { pin = 25 }", "[imu]\n" + Biased), home: false);
        var bias = rig.Machine.Sensors.Filter.Bias;
        WorstTilt(rig, 20, time => Sway(rig, 5 * time, 0.5));
        WorstTilt(rig, 20, time => Lean(rig, time * Bench.Degree, 0, Bench.Degree, 0));
        Assert.False(bias.Learned);
        WorstTilt(rig, 4, _ => Lean(rig, 20 * Bench.Degree, 0, 0, 0));
        Assert.True(bias.Learned);
        Assert.All([bias.X, -bias.Y, bias.Z], rate => Assert.Equal(1, rate / Bench.Degree, 0.03));
    }

    /// <summary>Rolls at 0.4 Hz and pitches at 0.27 Hz.</summary>
    private static void Sway(Rig rig, double time, double degrees)
    {
        double size = degrees * Bench.Degree, a = Math.Tau * 0.4, b = Math.Tau * 0.27;
        Lean(rig, size * Math.Sin(a * time), size * Math.Sin(b * time), size * a * Math.Cos(a * time), size * b * Math.Cos(b * time));
    }

    private static void Lean(Rig rig, double roll, double pitch, double rollRate, double pitchRate)
    {
        Body body = rig.Simulation.Robot.Body;
        body.SpecificForce.Set((float)(-9.81 * Math.Sin(pitch)), (float)(9.81 * Math.Sin(roll) * Math.Cos(pitch)), (float)(9.81 * Math.Cos(roll) * Math.Cos(pitch)));
        body.AngularRate.Set((float)rollRate, (float)(pitchRate * Math.Cos(roll)), (float)(-pitchRate * Math.Sin(roll)));
    }

    /// <summary>The largest angle between the true and the estimated up, in degrees, while the base is moved, and pushed from side to side at 1.5 Hz with so many m/s².</summary>
    private static double WorstTilt(Rig rig, int seconds, Action<double> move, double push = 0)
    {
        Vector3 force = rig.Simulation.Robot.Body.SpecificForce;
        var estimate = rig.Machine.Sensors.Attitude;
        double worst = 0;
        for (int frame = 0; frame < 50 * seconds; frame++)
        {
            move(frame / 50.0);
            var up = new System.Numerics.Vector3(force.X, force.Y, force.Z) / 9.81f;
            force.Y += (float)(push * Math.Sin(Math.Tau * 1.5 * frame / 50));
            rig.Step();
            worst = Math.Max(worst, 2 * Math.Asin((up - new System.Numerics.Vector3(estimate.UpX, estimate.UpY, estimate.UpZ)).Length() / 2) / Bench.Degree);
        }

        return worst;
    }
}

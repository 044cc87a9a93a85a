using System.Device.I2c;
using ArmController.Robots;
using ArmController.Simulator;
using Iot.Device.Imu;
using Iot.Device.Pwm;
using Iot.Device.Tca954x;

namespace ArmController.Tests;

/// <summary>The virtual chips, driven by the drivers of Iot.Device.Bindings and by none of ours.</summary>
public class IotDriverTests
{
    [Theory]
    [InlineData(25)]
    [InlineData(27)]
    public void Their_PCA9685_driver_sets_the_frequency_and_each_pulse(double megahertz)
    {
        (IotBus bus, VirtualRobot robot) = Wire($"pca9685_clock_mhz = {megahertz}");
        VirtualPca9685 chip = robot.Wiring.Pca9685;
        robot.Wiring.Board.Pin(23).Write(false);
        using var driver = new Pca9685(bus.CreateDevice(0x40), pwmFrequency: 50);
        Assert.Equal(1e6 / driver.PwmFrequency * 25 / megahertz, chip.PeriodMicroseconds, 0.01);
        Assert.Equal(50, driver.PwmFrequency, 0.5);
        double tick = chip.PeriodMicroseconds / 4096;
        for (int channel = 0; channel < 16; channel++) driver.SetDutyCycle(channel, 0.03 + 0.006 * channel);
        for (int channel = 0; channel < 16; channel++)
        {
            Assert.Equal((0.03 + 0.006 * channel) * chip.PeriodMicroseconds, chip.Pulse(channel), 1.5 * tick);
            Assert.Equal(0.03 + 0.006 * channel, driver.GetDutyCycle(channel), 1.5 / 4096);
        }

        driver.SetDutyCycleAllChannels(0.075);
        Assert.All(Enumerable.Range(0, 16), channel => Assert.Equal(0.075 * chip.PeriodMicroseconds, chip.Pulse(channel), 1.5 * tick));
        driver.SetDutyCycle(3, 0);
        Assert.Equal(0, chip.Pulse(3));
    }

    [Fact]
    public void Their_TCA9548A_driver_reaches_each_encoder_and_no_other()
    {
        (IotBus bus, VirtualRobot robot) = Wire("encoder_noise = 0");
        using var mux = new Tca9548A(bus.CreateDevice(0x73), bus);
        for (int joint = 0; joint < 6; joint++) robot.Values[joint] = (float)(100 * joint * Math.Tau / 4096);
        byte[] angle = new byte[2];
        foreach (int joint in new[] { 3, 0, 5, 1, 4, 2 })
        {
            mux.GetChannel(joint).CreateDevice(0x36).WriteRead([0x0C], angle);
            Assert.Equal(2048 + 100 * joint, angle[0] << 8 | angle[1]);
            Assert.Equal(1 << joint, bus.CreateDevice(0x73).ReadByte());
        }

        I2cDevice nobody = mux.GetChannel(7).CreateDevice(0x36);
        Assert.Throws<IOException>(() => nobody.ReadByte());
    }

    [Fact]
    public void Their_MPU6050_driver_reads_gravity_and_turning_in_every_range()
    {
        (IotBus bus, VirtualRobot robot) = Wire("base_rpy = [30, 0, 0]\ngyro_bias = [1, 0, 0]\ngyro_noise = 0\naccel_noise = 0");
        robot.Body.AngularRate.Set(0, (float)(-100 * Bench.Degree), (float)(200 * Bench.Degree));
        using var imu = new Mpu6050(bus.CreateDevice(Mpu6050.DefaultI2cAddress));
        for (int range = 0; range < 4; range++)
        {
            (imu.AccelerometerRange, imu.GyroscopeRange) = ((AccelerometerRange)range, (GyroscopeRange)range);
            Assert.InRange((imu.GetAccelerometer() - new System.Numerics.Vector3(0, 4.905f, 8.496f)).Length(), 0, 0.01);
            Assert.InRange((imu.GetGyroscopeReading() - new System.Numerics.Vector3(1, -100, 200)).Length(), 0, 0.2);
        }
    }

    private static (IotBus Bus, VirtualRobot Robot) Wire(string truth)
    {
        RobotConfig config = Bench.Bundled(tables: "[virtual]\n" + truth);
        var board = new VirtualBoard(config.Board.Chip, new VirtualClock(0), new VirtualFlash());
        return (new IotBus(board.I2c), new VirtualRobot(config, board, new SimulationOptions()));
    }
}

using ArmController.Firmware.Boards;
using ArmController.Firmware.Esp32;
using ArmController.Firmware.Records;
using ArmController.Firmware.Timing;
using nanoFramework.Runtime.Native;
using nanoFramework.TestFramework;

namespace ArmController.HardwareTests
{
    /// <summary>The ESP32 adapter on a bare board with jumper wires. Unplug all servos first. README.md has the wiring.</summary>
    [TestClass]
    public class BenchTests
    {
        private static Esp32Board board;

        private static Esp32Board Board
        {
            get
            {
                if (SystemInfo.TargetName.IndexOf("ESP32") < 0) Assert.SkipTest("needs an ESP32");
                return board ??= new Esp32Board();
            }
        }

        [TestMethod]
        public static void A_sleep_ends_on_the_next_10_ms_tick()
        {
            Board.SleepToTick();
            long start = board.Now();
            for (int i = 0; i < 50; i++) board.SleepToTick();
            Check.Near(500000, board.Now() - start, 1000, "the microseconds in 50 ticks");
        }

        [TestMethod]
        public static void A_move_misses_no_frame_in_real_time()
        {
            var arm = new MemoryBoard(Board);
            arm.Run("$H");
            arm.Run("G0 X150 Y40 Z120\nG1 X140 Y-30 Z100 F3000");
            FrameClock clock = arm.Controller.Machine.Clock;
            OutputHelper.WriteLine(arm.Run("$Stats"));
            Check.That(clock.MissedFrames == 0, clock.MissedFrames.ToString() + " frames were missed, at " + clock.NanosecondsPerOpcode.ToString() + " ns per opcode");
        }

        [TestMethod]
        public static void A_pulse_has_its_width_and_ends_at_duty_zero()
        {
            int outPin = Board.Chip == Chip.Esp32C3 ? 0 : 4, inPin = outPin + 1;
            PulsePin output = board.OpenPulses(new[] { outPin }, 50)[0];
            DigitalPin input = board.OpenInput(inPin);
            if (ShareHigh(input) > 0.99f) Assert.SkipTest("needs a wire from pin " + outPin.ToString() + " to pin " + inPin.ToString());

            output.Write(1000);
            Check.Near(0.1f, ShareHigh(input), 0.02f, "the share of time that a 2 ms pulse is high");
            output.Write(0);
            Check.Near(0, ShareHigh(input), 1e-6f, "the share of time that a released pin is high");
        }

        [TestMethod]
        public static void The_command_line_gets_back_every_byte_that_it_sends()
        {
            var pins = new BoardSettings(Board.Chip, new Record());
            SerialLine line = board.OpenSerial(0, pins.TxPin, pins.RxPin, pins.Baud);
            byte[] sent = new byte[100], received = new byte[2 * sent.Length];
            for (int i = 0; i < sent.Length; i++) sent[i] = (byte)(i * 37);

            long start = board.Now();
            line.Write(sent, 0, sent.Length);
            long writing = board.Now() - start;
            for (int i = 0; i < 5; i++) board.SleepToTick();
            int count = line.Read(received, 0, received.Length);
            if (count == 0) Assert.SkipTest("needs a wire from pin " + pins.TxPin.ToString() + " to pin " + pins.RxPin.ToString());

            Assert.AreEqual(sent.Length, count);
            for (int i = 0; i < count; i++) Assert.AreEqual(sent[i], received[i]);
            Check.That(writing < 4000, "a write that fits the FIFO blocked for " + writing.ToString() + " microseconds");
        }

        [TestMethod]
        public static void An_I2C_chip_answers_every_time_and_an_empty_address_never()
        {
            int sda = Board.Chip == Chip.Esp32 ? 21 : board.Chip == Chip.Esp32S3 ? 8 : 4;
            I2cBus bus = board.OpenI2c(sda, sda + 1, 400000);
            byte[] value = new byte[1];
            I2cTarget chip = null;

            // An AS5600, a PCA9685, an MPU6050 and a TCA9548A.
            foreach (int address in new[] { 0x36, 0x40, 0x68, 0x70 })
            {
                if (bus.Open(address).Transfer(null, 0, value, 1) == I2cResult.Done) chip = bus.Open(address);
            }

            if (chip == null) Assert.SkipTest("needs a chip with SDA on pin " + sda.ToString() + " and SCL on the next");
            long start = board.Now();
            for (int i = 0; i < 100; i++) Check.That(chip.Transfer(null, 0, value, 1) == I2cResult.Done, "a transfer failed");
            OutputHelper.WriteLine("one transfer: " + ((board.Now() - start) / 100).ToString() + " microseconds");
            Check.That(bus.Open(0x0B).Transfer(null, 0, value, 1) == I2cResult.NoAnswer, "an empty address answered");
        }

        /// <summary>Reading a pin takes too long to time one edge, so this samples for two seconds, after the duty has settled.</summary>
        private static float ShareHigh(DigitalPin input)
        {
            for (long settled = board.Now() + 100000; board.Now() < settled;) board.SleepToTick();
            int high = 0, samples = 0;
            for (long end = board.Now() + 2000000; board.Now() < end; samples++) high += input.Read() ? 1 : 0;
            return (float)high / samples;
        }
    }
}

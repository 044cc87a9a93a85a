using System;
using ArmController.Firmware.Boards;

namespace ArmController.Firmware.Drivers
{
    /// <summary>Sixteen PWM channels on I2C. The stretch of registers that changed goes out in one burst, and takes effect together.</summary>
    internal sealed class Pca9685 : ServoDriver
    {
        public readonly int Address;

        /// <summary>The pin on OE, or null.</summary>
        public DigitalPin Disable;

        /// <summary>
        /// Whether it asks after every change if the chip has lost power, which tells just where the pulses ended. Otherwise it asks
        /// only as often as at rest, and saves a transfer in most frames.
        /// </summary>
        public bool ChecksEveryChange = true;

        private const int Mode1 = 0x00, Mode2 = 0x01, FirstChannel = 0x06, AllChannels = 0xFA, Prescale = 0xFE;
        private const int AutoIncrement = 0x20, Sleep = 0x10, PushPull = 0x04, FullOff = 0x10, FlushesPerCheck = 4, Unchanged = 999;

        private readonly SharedBus bus;
        private readonly I2cTarget chip;

        /// <summary>The registers of the channels in use, from the first one's OFF count on. Every pulse starts at count zero.</summary>
        private readonly byte[] image, burst;
        private readonly int prescale, first;

        /// <summary>The places in the image of the first and the last count that the chip has yet to get.</summary>
        private int from, to;
        private int powered, untilCheck;
        private bool started, enabled;

        /// <summary>Drives the channels from first to last. The clock is this chip's own, in hertz.</summary>
        public Pca9685(SharedBus bus, int address, float clock, int first, int last)
        {
            this.bus = bus;
            chip = bus.Wires.Open(Address = address);
            prescale = (int)(clock / (4096 * PinServos.Hertz) + 0.5f) - 1;
            Resolution = clock / 1e6f / (prescale + 1);
            this.first = first;
            image = new byte[2 + 4 * (last - first)];
            burst = new byte[3 + image.Length];
            Start();
        }

        public override string Part { [MayAllocate] get => "PCA9685"; }

        public override void Set(int channel, int steps)
        {
            int at = 4 * (channel - first);
            if (at < from) from = at;
            if (at > to) to = at;
            image[at++] = (byte)steps;
            if (image[at] == FullOff) powered++;
            image[at] = (byte)(steps >> 8);
        }

        public override void Release(int channel)
        {
            if (image[4 * (channel - first) + 1] == FullOff) return;
            Set(channel, FullOff << 8);
            powered--;
        }

        public override void Flush()
        {
            // OE needs no bus, so it ends the pulses even when that is stuck.
            if (powered == 0) Enable(false);
            if (bus.Stuck) return;
            if (!started)
            {
                Start();
            }
            else if (from != Unchanged && !SendChanges())
            {
                Fail(Trouble.NoAnswer);
            }
            else if (--untilCheck > 0 && Failures == 0 && (from == Unchanged || (enabled && !ChecksEveryChange)))
            {
                from = Unchanged;
                to = 0;
            }
            else
            {
                Check();
            }
        }

        /// <summary>A chip that has lost power takes writes as before, and only its mode shows that.</summary>
        private void Check()
        {
            untilCheck = FlushesPerCheck;
            if (!bus.Read(chip, Mode1, 1))
            {
                Fail(Trouble.NoAnswer);
            }
            else if ((bus.In[0] & (AutoIncrement | Sleep)) == AutoIncrement)
            {
                from = Unchanged;
                to = 0;
                if (Failures != 0) Succeed();
                if (!enabled && powered > 0) Enable(true);
            }
            else if (bus.Read(chip, Mode1, 1) && (bus.In[0] & Sleep) != 0)
            {
                // It wakes from a loss of power asleep. The second look keeps one garbled byte from dropping the arm.
                started = false;
                Lose(Trouble.LostPower);
            }
            else
            {
                Fail(Trouble.Implausible);
            }
        }

        private bool SendChanges()
        {
            int count = to + 2 - from;
            burst[0] = (byte)(FirstChannel + 2 + 4 * first + from);
            Array.Copy(image, from, burst, 1, count);
            I2cResult result = chip.Transfer(burst, count + 1, burst, 0);
            return result == I2cResult.Done || bus.Note(result);
        }

        /// <summary>Silences every channel. The first write also turns off all-call, which shares 0x70 with a multiplexer.</summary>
        private void Start()
        {
            for (int at = 1; at < image.Length; at += 4) image[at] = FullOff;
            powered = to = 0;
            from = Unchanged;
            Array.Clear(burst, 1, 3);
            burst[0] = AllChannels;
            burst[4] = FullOff;
            started = bus.Write(chip, Mode1, AutoIncrement | Sleep) && bus.Transfer(chip, burst, 5, 0) && bus.Write(chip, Prescale, prescale)
                && bus.Write(chip, Mode2, PushPull) && bus.Write(chip, Mode1, AutoIncrement) && bus.Read(chip, Prescale, 1) && bus.In[0] == prescale;
            if (started) Succeed();
            else Fail(Trouble.NoAnswer);
        }

        private void Enable(bool on)
        {
            if (on != enabled) Disable?.Write(!on);
            enabled = on;
        }
    }
}

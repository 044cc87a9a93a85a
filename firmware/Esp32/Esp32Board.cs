using System;
using System.Device.Adc;
using System.Device.Gpio;
using System.IO;
using System.Threading;
using ArmController.Firmware.Boards;
using nanoFramework.Hardware.Esp32;
using nanoFramework.Runtime.Native;

namespace ArmController.Firmware.Esp32
{
    /// <summary>The board interface on nanoFramework's device packages. Pin functions are always set before their device is made.</summary>
    internal sealed class Esp32Board : Board
    {
        /// <summary>What <see cref="Garbage"/> reports; buses and pins add to it.</summary>
        public int Allocated;

        /// <summary>Set while a pulse output holds back a duty.</summary>
        public bool PulseHeld;

        private const int ConsoleTxPin = 43, DebuggerSettled = 1000000;

        /// <summary>The original ESP32's analog pins, by channel.</summary>
        private static readonly int[] AnalogPins = { 36, 37, 38, 39, 32, 33, 34, 35, -1, -1, 4, 0, 2, 15, 13, 12, 14, 27, 25, 26 };

        private readonly Chip chip;
        private readonly Esp32Serial[] lines = { new Esp32Serial(0), new Esp32Serial(1) };
        private Esp32Pulse[] pulses;
        private GpioController gpio;
        private AdcController adc;

        public Esp32Board()
        {
            string target = SystemInfo.TargetName;
            chip = target.IndexOf("S3") >= 0 ? Chip.Esp32S3 : target.IndexOf("C3") >= 0 ? Chip.Esp32C3 : Chip.Esp32;
        }

        public override Chip Chip => chip;

        public override string Runtime { [MayAllocate] get => SystemInfo.TargetName + " " + SystemInfo.Version.ToString(); }

        public override int Garbage => Allocated;

        /// <summary>The loop reads the clock in every frame, so this is also where a duty that was held back goes out.</summary>
        public override long Now()
        {
            long now = (long)HighResTimer.GetCurrent();
            if (!PulseHeld) return now;
            PulseHeld = false;
            foreach (Esp32Pulse pulse in pulses) pulse.CatchUp(now);
            return now;
        }

        public override void SleepToTick() => Thread.Sleep(1);

        public override SerialLine OpenSerial(int unit, int txPin, int rxPin, int baud)
        {
            if (unit == 1 && chip == Chip.Esp32C3) throw new ArgumentException("the ESP32-C3 has no UART left for a servo bus");

            // With no computer on its own USB socket, an S3's debugger takes these pins a moment after boot. The last to ask has them.
            while (chip == Chip.Esp32S3 && txPin == ConsoleTxPin && Now() < DebuggerSettled) Thread.Sleep(1);
            return lines[unit].Open(txPin, rxPin, baud);
        }

        public override PulsePin[] OpenPulses(int[] pins, int hertz)
        {
            // Beyond its channels the platform writes past the end of a table.
            int channels = chip == Chip.Esp32 ? 16 : chip == Chip.Esp32S3 ? 8 : 6;
            if (pins.Length > channels) throw new ArgumentException("this chip has " + channels.ToString() + " PWM channels, and the robot needs " + pins.Length.ToString());

            var opened = new Esp32Pulse[pins.Length];
            var outputs = new PulsePin[pins.Length];
            for (int i = 0; i < pins.Length; i++) outputs[i] = opened[i] = new Esp32Pulse(this, i, pins[i], hertz);

            // One flag says "started" for all channels, so none is started until all exist.
            foreach (Esp32Pulse pulse in opened) pulse.Start();
            pulses = opened;
            return outputs;
        }

        public override I2cBus OpenI2c(int sdaPin, int sclPin, int hertz) => new Esp32I2c(this, sdaPin, sclPin, hertz);

        public override DigitalPin OpenInput(int pin) => OpenPin(pin, chip == Chip.Esp32 && pin >= 34 ? PinMode.Input : PinMode.InputPullUp);

        public override DigitalPin OpenOutput(int pin, bool high)
        {
            DigitalPin output = OpenPin(pin, PinMode.Output);
            output.Write(high);
            return output;
        }

        public override AnalogPin OpenAnalog(int pin)
        {
            // The C3's pin 5 is on its second converter, and the platform aborts if that fails to open.
            int channel = chip == Chip.Esp32S3 ? (pin <= 20 ? pin - 1 : -1) : chip == Chip.Esp32C3 && pin <= 4 ? pin : -1;
            for (int i = 0; chip == Chip.Esp32 && i < AnalogPins.Length; i++)
            {
                if (AnalogPins[i] == pin) channel = i;
            }

            if (channel < 0) throw new ArgumentException("pin " + pin.ToString() + " is not an analog input");
            return new Esp32Analog((adc ??= new AdcController()).OpenChannel(channel));
        }

        [MayAllocate]
        public override byte[] Load(int slot) => File.Exists(SlotPath(slot)) ? File.ReadAllBytes(SlotPath(slot)) : null;

        [MayAllocate]
        public override void Save(int slot, byte[] bytes) => File.WriteAllBytes(SlotPath(slot), bytes);

        [MayAllocate]
        public override int SizeOf(int slot)
        {
            if (!File.Exists(SlotPath(slot))) return 0;
            var file = new FileStream(SlotPath(slot), FileMode.Open, FileAccess.Read);
            int size = (int)file.Length;
            file.Close();
            return size;
        }

        [MayAllocate]
        public override byte[] Load(int slot, int offset, int count)
        {
            byte[] part = new byte[Fit(SizeOf(slot), offset, count)];
            if (part.Length == 0) return part;
            var file = new FileStream(SlotPath(slot), FileMode.Open, FileAccess.Read);
            try
            {
                file.Position = offset;
                for (int done = 0, read; done < part.Length; done += read)
                {
                    if ((read = file.Read(part, done, part.Length - done)) <= 0) throw new ArgumentException("the flash cannot be read");
                }
            }
            finally
            {
                file.Close();
            }

            return part;
        }

        [MayAllocate]
        public override void Append(int slot, byte[] bytes, int count)
        {
            var file = new FileStream(SlotPath(slot), FileMode.Append, FileAccess.Write);
            try
            {
                file.Write(bytes, 0, count);
            }
            finally
            {
                file.Close();
            }
        }

        /// <summary>Never compacts: a serial write in progress holds a raw pointer into its array.</summary>
        public override int CollectGarbage()
        {
            Allocated = 0;
            return (int)nanoFramework.Runtime.Native.GC.Run(false);
        }

        public override void Compact() => nanoFramework.Runtime.Native.GC.Run(CollectGarbage() < Roomy);

        [MayAllocate]
        public override void Reboot() => Power.RebootDevice();

        private static string SlotPath(int slot) => "I:\\robot" + slot.ToString() + ".bin";

        private Esp32Pin OpenPin(int pin, PinMode mode) => new Esp32Pin(this, (gpio ??= new GpioController()).OpenPin(pin, mode));
    }
}

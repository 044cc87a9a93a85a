namespace ArmController.Firmware.Boards
{
    /// <summary>The kinds of board. The values are stored in records.</summary>
    internal enum Chip
    {
        Esp32 = 0,
        Esp32S3 = 1,
        Esp32C3 = 2,
        Linux = 3,
    }

    /// <summary>
    /// All that the firmware knows of the hardware: a clock, bytes, registers and pins. These are abstract classes because an
    /// interface call costs the interpreter twice as much. This namespace depends on nothing else in the project.
    /// </summary>
    internal abstract class Board
    {
        /// <summary>Estimates of the heap bytes that nanoFramework uses up on one I2C transfer, and on one access to a digital pin.</summary>
        public const int TransferGarbage = 400, PinGarbage = 100;

        /// <summary>With more free bytes than this, as with PSRAM, gaps do no harm.</summary>
        public const int Roomy = 256 * 1024;

        public abstract Chip Chip { get; }

        /// <summary>The name and version of the runtime, on a board that is flashed with one.</summary>
        public virtual string Runtime => null;

        /// <summary>The bytes that the platform's own calls have allocated since the last <see cref="CollectGarbage"/>.</summary>
        public virtual int Garbage => 0;

        /// <summary>Microseconds since boot.</summary>
        public abstract long Now();

        /// <summary>Sleeps to the next edge of the 10 ms scheduler tick, the only kind of sleep that the ESP32 offers.</summary>
        public abstract void SleepToTick();

        /// <summary>Opens the command line (unit 0) or the servo bus (unit 1). Opening a unit again replaces its line.</summary>
        public abstract SerialLine OpenSerial(int unit, int txPin, int rxPin, int baud);

        /// <summary>Opens every pulse output at once, with no pulses yet.</summary>
        public abstract PulsePin[] OpenPulses(int[] pins, int hertz);

        public abstract I2cBus OpenI2c(int sdaPin, int sclPin, int hertz);

        /// <summary>Opens an input, pulled up where the pin can be.</summary>
        public abstract DigitalPin OpenInput(int pin);

        /// <summary>Opens an output. An ESP32 drives it low for a moment first, whatever level is asked for.</summary>
        public abstract DigitalPin OpenOutput(int pin, bool high);

        public abstract AnalogPin OpenAnalog(int pin);

        /// <summary>The bytes in a numbered slot of flash, or null. A write that lost power may have left any part of them.</summary>
        public abstract byte[] Load(int slot);

        /// <summary>Replaces a slot. Blocks for an unknown time.</summary>
        public abstract void Save(int slot, byte[] bytes);

        /// <summary>The bytes in a slot. With a small heap, override this and the next two, so as never to hold a whole slot.</summary>
        [MayAllocate]
        public virtual int SizeOf(int slot) => (Load(slot) ?? new byte[0]).Length;

        /// <summary>A part of a slot; fewer bytes, or none, where it ends sooner.</summary>
        [MayAllocate]
        public virtual byte[] Load(int slot, int offset, int count)
        {
            byte[] all = Load(slot) ?? new byte[0], part = new byte[Fit(all.Length, offset, count)];
            if (part.Length > 0) System.Array.Copy(all, offset, part, 0, part.Length);
            return part;
        }

        /// <summary>Adds the first bytes of an array to a slot that exists. Blocks for an unknown time.</summary>
        [MayAllocate]
        public virtual void Append(int slot, byte[] bytes, int count)
        {
            byte[] old = Load(slot), all = new byte[old.Length + count];
            System.Array.Copy(old, all, old.Length);
            System.Array.Copy(bytes, 0, all, old.Length, count);
            Save(slot, all);
        }

        /// <summary>Runs a full collection and returns the free bytes.</summary>
        public abstract int CollectGarbage();

        /// <summary>Closes the gaps in a small heap. No serial write may be under way: it holds a raw pointer into its array.</summary>
        public virtual void Compact()
        {
        }

        /// <summary>Restarts the board. The caller must do nothing more in this frame, in case the call returns.</summary>
        public abstract void Reboot();

        /// <summary>How many of the bytes asked for a slot of some size has.</summary>
        protected static int Fit(int size, int offset, int count) => offset >= size ? 0 : size - offset < count ? size - offset : count;
    }
}

namespace ArmController.Firmware.Boards
{
    /// <summary>A UART.</summary>
    internal abstract class SerialLine
    {
        /// <summary>The receive ring drops bytes silently beyond this many.</summary>
        public const int ReceiveRing = 1024;

        /// <summary>A write blocks once this many bytes wait to be sent.</summary>
        public const int TransmitFifo = 128;

        /// <summary>Takes up to <paramref name="count"/> bytes that have arrived, without waiting.</summary>
        public abstract int Read(byte[] buffer, int offset, int count);

        public abstract void Write(byte[] buffer, int offset, int count);
    }

    /// <summary>A PWM channel.</summary>
    internal abstract class PulsePin
    {
        /// <summary>The platform truncates every duty to this many steps per period.</summary>
        public const int Steps = 10000;

        /// <summary>Sets the high time in <see cref="Steps"/>; zero ends the pulses.</summary>
        public abstract void Write(int steps);
    }

    internal enum I2cResult
    {
        Done,
        NoAnswer,

        /// <summary>The bus is held low. Finding that out has blocked the whole interpreter for a second.</summary>
        Stuck,
    }

    internal abstract class I2cBus
    {
        public abstract I2cTarget Open(int address);

        /// <summary>Reads one byte from an address, to see whether a chip is there. Nothing is kept for the address.</summary>
        [MayAllocate]
        public virtual I2cResult Probe(int address) => Open(address).Transfer(new byte[0], 0, new byte[1], 1);
    }

    /// <summary>One address on the bus.</summary>
    internal abstract class I2cTarget
    {
        /// <summary>Writes, then reads after a repeated start; either count may be zero. A failure leaves the read buffer as it was.</summary>
        public abstract I2cResult Transfer(byte[] write, int writeCount, byte[] read, int readCount);
    }

    internal abstract class DigitalPin
    {
        public abstract bool Read();

        public abstract void Write(bool high);
    }

    internal abstract class AnalogPin
    {
        /// <summary>0 to 4095.</summary>
        public abstract int Read();
    }
}

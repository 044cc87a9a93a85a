using ArmController.Firmware.Boards;

namespace ArmController.Firmware.Drivers
{
    /// <summary>The I2C bus as drivers use it: shared buffers, counters, and no further call once it has been found stuck.</summary>
    internal sealed class SharedBus
    {
        public readonly I2cBus Wires;
        public readonly byte[] Out = new byte[2], In = new byte[14];

        /// <summary>Each call on a stuck bus blocks for a second, so this stays set until someone asks for another try.</summary>
        public bool Stuck;

        /// <summary>Failed transfers since boot.</summary>
        public int Errors;

        public SharedBus(I2cBus wires) => Wires = wires;

        /// <summary>Writes some bytes, then reads into <see cref="In"/>.</summary>
        public bool Transfer(I2cTarget target, byte[] write, int writeCount, int readCount)
        {
            if (Stuck) return false;
            I2cResult result = target.Transfer(write, writeCount, In, readCount);
            return result == I2cResult.Done || Note(result);
        }

        public bool Read(I2cTarget target, int register, int count)
        {
            if (Stuck) return false;
            Out[0] = (byte)register;
            I2cResult result = target.Transfer(Out, 1, In, count);
            return result == I2cResult.Done || Note(result);
        }

        public bool Write(I2cTarget target, int register, int value)
        {
            Out[0] = (byte)register;
            Out[1] = (byte)value;
            return Transfer(target, Out, 2, 0);
        }

        /// <summary>Counts a failed transfer, and returns false. For drivers that make their own, having looked at Stuck.</summary>
        public bool Note(I2cResult failure)
        {
            Errors++;
            Stuck = failure == I2cResult.Stuck;
            return false;
        }
    }
}

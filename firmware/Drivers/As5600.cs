using ArmController.Firmware.Boards;

namespace ArmController.Firmware.Drivers
{
    /// <summary>A magnetic angle sensor, alone or behind a multiplexer. Nothing is ever written to its registers.</summary>
    internal sealed class As5600 : Encoder
    {
        /// <summary>A bit of <see cref="Status"/>.</summary>
        public const int MagnetPresent = 0x20, MagnetWeak = 0x10, MagnetStrong = 0x08;

        /// <summary>Its channel of the multiplexer as a mask, or 0.</summary>
        public readonly int Branch;

        public int Status;

        private const int StatusRegister = 0x0B, RawAngle = 0x0C, Agc = 0x1A, ReadsPerStatus = 8;

        /// <summary>Without a magnet the angle is noise, so a change of this many counts is a reason to look at the status at once.</summary>
        private const int Leap = 160;

        private static readonly byte[] AskAngle = { RawAngle };

        private readonly SharedBus bus;
        private readonly Tca9548a mux;
        private readonly I2cTarget chip;
        private readonly byte[] select;
        private readonly int phase;
        private int untilStatus = 1;

        public As5600(SharedBus bus, int address, Tca9548a mux, int branch, int owner)
        {
            this.bus = bus;
            this.mux = branch == 0 ? null : mux;
            Branch = branch;
            select = new[] { (byte)branch };
            chip = bus.Wires.Open(address);
            phase = owner % ReadsPerStatus;
        }

        public override string Part { [MayAllocate] get => "encoder"; }

        public override Trouble Read()
        {
            if (mux == null ? bus.Stuck : !mux.Select(select)) return Trouble.NoAnswer;
            byte[] bytes = bus.In;
            I2cResult result = chip.Transfer(AskAngle, 1, bytes, 2);
            if (result != I2cResult.Done && !bus.Note(result)) return Trouble.NoAnswer;
            int counts = (bytes[0] << 8 | bytes[1]) & 0xFFF;
            if (--untilStatus == 0 || ((counts - Counts + Leap) & 0xFFF) > 2 * Leap)
            {
                untilStatus = 1;
                if (!bus.Read(chip, StatusRegister, 1)) return Trouble.NoAnswer;
                bool known = (Status & MagnetPresent) != 0;
                Status = bytes[0] & (MagnetPresent | MagnetWeak | MagnetStrong);
                if ((Status & MagnetPresent) == 0) return Trouble.NoMagnet;

                // After the first look each goes its own way, so that no two check their magnets in the same frame.
                untilStatus = known ? ReadsPerStatus : ReadsPerStatus - phase;
            }

            Counts = counts;
            return Trouble.None;
        }

        /// <summary>The gain that its magnet needs, 0 to 128 on 3.3 V and best midway; or -1.</summary>
        public int ReadGain() => (mux == null || mux.Select(select)) && bus.Read(chip, Agc, 1) ? bus.In[0] : -1;
    }
}

using ArmController.Firmware.Boards;

namespace ArmController.Firmware.Drivers
{
    /// <summary>The eight-way I2C switch.</summary>
    internal sealed class Tca9548a : Device
    {
        public readonly int Address;

        private readonly SharedBus bus;
        private readonly I2cTarget chip;

        public Tca9548a(SharedBus bus, int address)
        {
            this.bus = bus;
            chip = bus.Wires.Open(Address = address);
        }

        public override string Part { [MayAllocate] get => "multiplexer"; }

        /// <summary>Connects the channels of a one-byte mask. It is never cached, because the chip forgets it on any reset.</summary>
        public bool Select(byte[] mask)
        {
            if (!bus.Stuck)
            {
                I2cResult result = chip.Transfer(mask, 1, mask, 0);
                if (result == I2cResult.Done)
                {
                    if (Failures != 0) Succeed();
                    return true;
                }

                bus.Note(result);
            }

            Fail(Trouble.NoAnswer);
            return false;
        }
    }
}

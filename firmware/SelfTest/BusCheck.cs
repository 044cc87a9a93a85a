using ArmController.Firmware.Boards;
using ArmController.Firmware.Control;
using ArmController.Firmware.Drivers;
using ArmController.Firmware.Joints;

namespace ArmController.Firmware.SelfTest
{
    /// <summary>Lists the addresses that answer on the main I2C bus. It only reads, and few addresses a frame, since each read makes garbage.</summary>
    [MayAllocate]
    internal sealed class BusCheck : Check
    {
        private const string Name = "i2c";
        private const int First = 0x08, Last = 0x77, PerFrame = 4, MostListed = 12;

        private string found = "";
        private int address = First, count;

        public BusCheck(Machine machine)
            : base(machine)
        {
        }

        public override bool Step()
        {
            Chips chips = Machine.Servos.Chips;
            SharedBus bus = chips.I2c;
            if (bus == null) return Skip(Name, "the config has no chip on the bus");
            if (bus.Stuck) return Fail(Name, "the bus is stuck low. Check SDA, SCL and their pull-ups, or cycle the chips' power");
            if (address > Last) return Report();

            // The control step leaves some encoder's channel connected.
            if (chips.Mux != null && chips.Mux.Trouble == Trouble.None) chips.Mux.Select(new byte[1]);
            for (int stop = address + PerFrame; address < stop && !bus.Stuck; address++)
            {
                I2cResult result = bus.Wires.Probe(address);
                bus.Stuck = result == I2cResult.Stuck;
                if (result == I2cResult.Done && ++count <= MostListed) found += (count == 1 ? "" : ", ") + Hex(address) + PartAt(chips);
            }

            return Wait(0);
        }

        private string PartAt(Chips chips) =>
            chips.Pca9685 != null && chips.Pca9685.Address == address ? " (PCA9685)"
            : chips.Mux != null && chips.Mux.Address == address ? " (multiplexer)"
            : Machine.Sensors.Filter != null && Machine.Sensors.Filter.Imu.Address == address ? " (IMU)" : "";

        private bool Report() =>
            count == 0 ? Fail(Name, "no chip answers. Check the chips' power and ground, the pull-ups, and that SDA and SCL are not swapped")
            : count > MostListed ? Fail(Name, count.ToString() + " addresses answer, which real chips hardly do. Check SDA for a short and for its pull-up")
            : Pass(Name, "answers from " + found);
    }
}

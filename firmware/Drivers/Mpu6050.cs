using ArmController.Firmware.Boards;

namespace ArmController.Firmware.Drivers
{
    /// <summary>The MPU-6050, and whatever else is sold as one: any identity is accepted, and the readings are judged instead.</summary>
    internal sealed class Mpu6050 : Device
    {
        /// <summary>At ±4 g and ±500 °/s.</summary>
        public const float MetresPerSecond2PerCount = 9.80665f / 8192, RadiansPerSecondPerCount = 0.0174532925f / 65.5f;

        public readonly int Address;

        /// <summary>Its WHO_AM_I register.</summary>
        public int Identity;

        /// <summary>The last reading in counts, along the chip's own axes.</summary>
        public int AccelX, AccelY, AccelZ, GyroX, GyroY, GyroZ;

        private const int Filter = 0x1A, GyroRange = 0x1B, AccelRange = 0x1C, AccelFilter = 0x1D, Data = 0x3B, Power = 0x6B, WhoAmI = 0x75;
        private const int Filter20Hertz = 4, SecondRange = 0x08, AwakeOnGyroClock = 1, Original = 0x68;

        private readonly SharedBus bus;
        private readonly I2cTarget chip;
        private readonly int wakeReadings;
        private int waking;
        private bool started;

        public Mpu6050(SharedBus bus, int address, int readingsPerSecond)
        {
            this.bus = bus;
            chip = bus.Wires.Open(Address = address);
            wakeReadings = readingsPerSecond / 10;
            Start();
        }

        public override string Part { [MayAllocate] get => "IMU"; }

        /// <summary>True if there is a new reading.</summary>
        public bool Read()
        {
            if (!started) return Start();
            if (waking > 0)
            {
                waking--;
                return false;
            }

            if (!bus.Read(chip, Data, 14)) return Miss(Trouble.NoAnswer);
            byte[] b = bus.In;
            int x = (short)(b[0] << 8 | b[1]), y = (short)(b[2] << 8 | b[3]), z = (short)(b[4] << 8 | b[5]);

            // All zeros come from a chip that a loss of power has put to sleep, and all ones from a bus that nobody drives.
            if (x == y && y == z && (x == 0 || x == -1)) return Miss(Trouble.Implausible);
            AccelX = x;
            AccelY = y;
            AccelZ = z;
            GyroX = (short)(b[8] << 8 | b[9]);
            GyroY = (short)(b[10] << 8 | b[11]);
            GyroZ = (short)(b[12] << 8 | b[13]);
            if (Failures != 0) Succeed();
            return true;
        }

        private bool Miss(Trouble trouble)
        {
            Fail(trouble);
            if (Trouble != Trouble.None) started = false;
            return false;
        }

        private bool Start()
        {
            if (!bus.Read(chip, WhoAmI, 1)) return Miss(Trouble.NoAnswer);
            Identity = bus.In[0];

            // Every later chip of the family filters its accelerometer apart.
            bool ownAccelFilter = Identity != Original;
            started = bus.Write(chip, Power, AwakeOnGyroClock) && bus.Write(chip, Filter, Filter20Hertz) && bus.Write(chip, GyroRange, SecondRange)
                && bus.Write(chip, AccelRange, SecondRange) && (!ownAccelFilter || bus.Write(chip, AccelFilter, Filter20Hertz));
            waking = wakeReadings;
            return !started && Miss(Trouble.NoAnswer);
        }
    }
}

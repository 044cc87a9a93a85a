namespace ArmController.Firmware.Drivers
{
    /// <summary>One Feetech bus servo, as its <see cref="Sts3215Bus"/> last heard it.</summary>
    internal sealed class Sts3215 : Device
    {
        /// <summary>A bit of <see cref="Complaints"/>.</summary>
        public const int Voltage = 0x01, Sensor = 0x02, Heat = 0x04, Current = 0x08, Overload = 0x20;

        public readonly int Id;

        /// <summary>Counts; the position is -1 until it has answered.</summary>
        public int Position = -1, Goal;

        /// <summary>The status byte of its last reply.</summary>
        public int Complaints;

        /// <summary>Whether it is meant to hold its goal, whether it has said that it does, and whether it must still be told to stop.</summary>
        public bool On, Holding, Releasing;

        public Sts3215(int id, int owner)
        {
            Id = id;
            Owner = owner;
        }

        public override string Part { [MayAllocate] get => "servo"; }

        [MayAllocate]
        public static string Complaint(int bits) =>
            (bits & Heat) != 0 ? "overheating"
            : (bits & (Overload | Current)) != 0 ? "overload"
            : (bits & Voltage) != 0 ? "a supply voltage out of range" : "a fault of its own sensor";
    }

    /// <summary>A bus servo as its own encoder.</summary>
    internal sealed class Sts3215Encoder : Encoder
    {
        private readonly Sts3215 servo;

        public Sts3215Encoder(Sts3215 servo) => this.servo = servo;

        public override string Part { [MayAllocate] get => "servo"; }

        public override Trouble Read()
        {
            if (servo.Trouble == Trouble.NoAnswer) return Trouble.NoAnswer;
            if (servo.Position < 0) return Trouble.NotYet;
            Counts = servo.Position;
            return Trouble.None;
        }
    }
}

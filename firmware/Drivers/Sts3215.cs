namespace ArmController.Firmware.Drivers
{
    /// <summary>One Feetech bus servo, as its <see cref="Sts3215Bus"/> last heard it.</summary>
    internal sealed class Sts3215 : Device
    {
        /// <summary>A bit of <see cref="Complaints"/>.</summary>
        public const int Voltage = 0x01, Sensor = 0x02, Heat = 0x04, Current = 0x08, Overload = 0x20;

        /// <summary>
        /// Bits of <see cref="Doubts"/>: the settings that have yet to be read, and what is special about those that were.
        /// </summary>
        public const int LowestUnread = 1, HighestUnread = 2, ModeUnread = 4, ThresholdUnread = 8, Unread = 15;
        public const int Limited = 0x10, WrongMode = 0x20, MultiTurn = 0x40;

        public const int MostCounts = 4095;

        /// <summary>
        /// Counts beyond its own limits that pass: 2°. It jumps by that much if it is powered there, and stops that much short.
        /// </summary>
        public const int Slack = 23;

        public readonly int Id;

        /// <summary>Counts; the position is -1 while there is none that can be true.</summary>
        public int Position = -1, Goal;

        /// <summary>The goals that it has been set to keep within, as LeRobot's calibration leaves them.</summary>
        public int Lowest, Highest;

        /// <summary>The status byte of its last reply.</summary>
        public int Complaints;

        /// <summary>While any bit is set, each reply is judged in full.</summary>
        public int Doubts = Unread;

        /// <summary>Whether it is meant to hold its goal, whether it has said that it does, and whether it must still be told to stop.</summary>
        public bool On, Holding, Releasing;

        public Sts3215(int id, int owner)
        {
            Id = id;
            Owner = owner;
        }

        public override string Part { [MayAllocate] get => "servo"; }

        public string Limits { [MayAllocate] get => "its own limits of " + Lowest.ToString() + " to " + Highest.ToString() + " counts"; }

        [MayAllocate]
        public static string Complaint(int bits) =>
            (bits & Heat) != 0 ? "overheating"
            : (bits & (Overload | Current)) != 0 ? "overload"
            : (bits & Voltage) != 0 ? "a supply voltage out of range" : "a fault of its own sensor";

        /// <summary>What is wrong with one that answers, and what to do, as the end of a sentence.</summary>
        [MayAllocate]
        public string Explain()
        {
            if (Trouble == Trouble.Complains) return "reports " + Complaint(Complaints) + ". Send $X once that is gone";
            if (Trouble == Trouble.AtOwnLimit && !On) return "lies beyond " + Limits + ". Move it inside them by hand, then send $H";
            if (Trouble == Trouble.AtOwnLimit)
            {
                return "has stopped at " + Limits + ". Narrow the joint's, or import LeRobot's calibration; send $H";
            }

            return ((Doubts & MultiTurn) != 0 ? "reports a position outside 0 to 4095" : "is not set to hold a position within one turn")
                + ". Mend it with armctl servos --repair, then send $H";
        }

        /// <summary>
        /// A gripper is meant to push on what it holds. If its overload or its own limits were an alarm, nothing could open it.
        /// </summary>
        public void Judge(bool grips)
        {
            int doubts = Doubts, at = On ? Goal : Position;
            if ((Complaints & (grips ? ~(Overload | Current) : ~0)) != 0) Fail(Trouble.Complains);
            else if ((doubts & MultiTurn) != 0 && On) Fail(Trouble.Unfit);
            else if ((doubts & (MultiTurn | WrongMode)) != 0) Lose(Trouble.Unfit);
            else if ((doubts & Unread) != 0 || Position < 0) return;
            else if (Lowest >= Highest) Lose(Trouble.Unfit);
            else if ((doubts & Limited) != 0 && (at < Lowest - Slack || at > Highest + Slack) && !(grips && On)) Lose(Trouble.AtOwnLimit);
            else if (Failures != 0) Succeed();
        }
    }

    /// <summary>A bus servo as its own encoder.</summary>
    internal sealed class Sts3215Encoder : Encoder
    {
        private readonly Sts3215 servo;

        public Sts3215Encoder(Sts3215 servo) => this.servo = servo;

        public override string Part { [MayAllocate] get => "servo"; }

        /// <summary>A bus servo never drives across its seam, so a count stands for one angle only.</summary>
        public override bool Wraps => false;

        public override Trouble Read()
        {
            if (servo.Position < 0) return servo.Trouble == Trouble.None ? Trouble.NotYet : Trouble.NoAnswer;
            Counts = servo.Position;
            return Trouble.None;
        }
    }
}

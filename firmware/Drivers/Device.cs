namespace ArmController.Firmware.Drivers
{
    /// <summary>Why a device cannot be used.</summary>
    internal enum Trouble
    {
        None,
        NoAnswer,
        LostPower,
        NoMagnet,
        Implausible,

        /// <summary>A bus servo reports a fault of its own.</summary>
        Complains,

        /// <summary>No failure: the first reading is still on its way.</summary>
        NotYet,

        /// <summary>A bus servo is set up so that it does not hold or report a position within one turn.</summary>
        Unfit,

        /// <summary>A bus servo lies, or is sent, beyond the limits that it has stored.</summary>
        AtOwnLimit,
    }

    /// <summary>Shared by all devices, so that nobody has to ask each of them in every frame.</summary>
    internal sealed class Alert
    {
        /// <summary>Whether some device may have been lost, or have come back.</summary>
        public bool Pending = true;
    }

    /// <summary>A chip's health. One failure only counts; three in a row make it lost, until it works again.</summary>
    internal abstract class Device
    {
        public const int FailuresToLose = 3;

        /// <summary>The servo that it belongs to, or -1.</summary>
        public int Owner = -1;

        /// <summary>Failures since boot, and in a row.</summary>
        public int Errors, Failures;

        /// <summary>Its state, and the one that was last acted on.</summary>
        public Trouble Trouble, Reported;

        public Alert Alert;

        /// <summary>What messages call it.</summary>
        public abstract string Part { [MayAllocate] get; }

        public void Fail(Trouble trouble)
        {
            Errors++;
            if (Failures < FailuresToLose) Failures++;
            if (Failures == FailuresToLose) Become(trouble);
        }

        /// <summary>A failure that leaves no doubt.</summary>
        public void Lose(Trouble trouble)
        {
            Failures = FailuresToLose;
            Fail(trouble);
        }

        public void Succeed()
        {
            Failures = 0;
            Become(Trouble.None);
        }

        private void Become(Trouble trouble)
        {
            if (trouble != Trouble && Alert != null) Alert.Pending = true;
            Trouble = trouble;
        }
    }

    /// <summary>Puts signals on the wires of servos: pulses in microseconds, or counts.</summary>
    internal abstract class ServoDriver : Device
    {
        /// <summary>Its own steps per microsecond or count.</summary>
        public float Resolution = 1;

        /// <summary>Powers a channel, or moves it, by the next <see cref="Flush"/>.</summary>
        public abstract void Set(int channel, int steps);

        /// <summary>Lets a channel go limp, by the next <see cref="Flush"/>.</summary>
        public abstract void Release(int channel);

        public virtual void Flush()
        {
        }
    }
}

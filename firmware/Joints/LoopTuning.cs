using ArmController.Firmware.Records;

namespace ArmController.Firmware.Joints
{
    /// <summary>The constants of a <see cref="JointLoop"/>, in SI units and per reading. Joints of one type share them, to save heap.</summary>
    internal sealed class LoopTuning
    {
        /// <summary>How far a servo may be driven while its joint does not move, and how far a joint may be from its target.</summary>
        public readonly float Stall, Following;

        /// <summary>The share of an error that one reading adds to the trim, and the most that it adds.</summary>
        public readonly float Gain, FastestTrim;

        /// <summary>A target that moves further than this between readings leaves an error that is mostly the servo's lag.</summary>
        public readonly float SlowTarget;

        /// <summary>The lag allowed to a servo, in readings, and the share of a step that such a servo covers in one.</summary>
        public readonly float Lag, LagShare;

        /// <summary>How many readings confirm a fault.</summary>
        public readonly int ToConfirm;

        /// <summary>With a servo that lags by 0.1 s the loop's damping ratio is still about a half.</summary>
        private const float GainPerSecond = 7;

        /// <summary>Degrees or millimetres a second.</summary>
        private const float TrimSpeed = 25, SlowSpeed = 15;

        private const float LagSeconds = 0.1f, ConfirmSeconds = 0.11f;

        /// <summary>The unit is a degree or a millimetre in SI units; the interval is the seconds between readings.</summary>
        public LoopTuning(SafetySettings safety, float unit, float interval)
        {
            Stall = safety.Stall * unit;
            Following = safety.FollowingError * unit;
            Gain = GainPerSecond * interval;
            FastestTrim = TrimSpeed * unit * interval;
            SlowTarget = SlowSpeed * unit * interval;
            Lag = LagSeconds / interval;
            LagShare = 1 / (1 + Lag);
            ToConfirm = (int)(ConfirmSeconds / interval) + 1;
        }
    }
}

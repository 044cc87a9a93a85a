using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Firmware.Joints
{
    /// <summary>What a joint's reading shows.</summary>
    internal enum Finding
    {
        None,

        /// <summary>Its servo is driven on, and it does not move.</summary>
        Stalled,

        /// <summary>It moves, but is far from its target.</summary>
        Astray,
    }

    /// <summary>
    /// Closes the loop around one servo. An integrator trims the target while that is slow; the servo's own loop does the rest. Once
    /// the robot has rested a while and the joint is on it, it stops, and starts again only well outside the tolerance, so that it does
    /// not hunt in the servo's dead band.
    /// </summary>
    internal sealed class JointLoop
    {
        public readonly JointSensor Sensor;
        public readonly Servo Servo;

        /// <summary>The loop that is read after it, in the same frame.</summary>
        public JointLoop Next;

        /// <summary>In tolerances: the error with which a joint may settle, that which it keeps once settled, and that which is large.</summary>
        private const float Fair = 1.05f, Near = 1.6f, Large = 6;

        private const int Streak = 3, FreeReversals = 2, MostReversals = 12;

        private readonly LoopTuning tuning;

        /// <summary>The measured value when the joint last moved or was on target, and the range over which its servo has been driven since.</summary>
        private float anchor, lowestDrive, highestDrive;

        /// <summary>The target, delayed by the lag. A joint between the two is on its way, and needs no trim.</summary>
        private float trailing;

        /// <summary>The trim with which it was last on target.</summary>
        private float goodTrim;
        private float lastTarget;

        /// <summary>Readings that looked like a fault; those in a row that would change <see cref="settled"/>; swings across the target.</summary>
        private int suspect, streak, reversals;
        private bool settled, wasBelow;

        /// <summary>The last reading was on its target while the robot moved. Another such, with the same target, has nothing to change.</summary>
        private bool quiet;

        public JointLoop(JointSensor sensor, Servo servo, LoopTuning tuning)
        {
            Sensor = sensor;
            Servo = servo;
            this.tuning = tuning;
        }

        /// <summary>Where a stalled joint's target can rest without pushing. A lying encoder cannot send it far from where it was led.</summary>
        public float Relief =>
            Scalar.Clamp(Scalar.Clamp(Sensor.Value, lowestDrive - tuning.Following, highestDrive + tuning.Following), Sensor.Joint.Lower, Sensor.Joint.Upper);

        public bool IsAstray(float target) => Scalar.Abs(target - Sensor.Value) > tuning.Following;

        /// <summary>Forgets what it has seen, while the loop is open.</summary>
        public void Rest(float target, float trim)
        {
            anchor = Sensor.Value;
            lowestDrive = highestDrive = target + trim;
            lastTarget = trailing = target;
            suspect = reversals = 0;
            quiet = false;
        }

        /// <summary>Takes back a step of the trim that was wound up since the joint was last on target. True once all of it is gone.</summary>
        public bool Unwind(ServoBank servos)
        {
            int i = Sensor.Joint.Index;
            float trim = servos.Trim[i], step = tuning.FastestTrim / 3;
            return (servos.Trim[i] = Scalar.Clamp(goodTrim, trim - step, trim + step)) == goodTrim;
        }

        /// <summary>Judges a new reading, and corrects the joint's entry in <paramref name="trims"/>. It may settle once the whole robot has rested.</summary>
        public Finding Update(float target, float[] trims, bool rested)
        {
            float value = Sensor.Value, tolerance = Sensor.Tolerance, size = target > value ? target - value : value - target;
            trailing += (target - trailing) * tuning.LagShare;
            if (quiet && target == lastTarget && size <= tolerance && !rested)
            {
                anchor = value;
                return Finding.None;
            }

            float trim = trims[Servo.Index], travel = target - lastTarget;
            LoopTuning t = tuning;
            quiet = false;
            if (travel != 0)
            {
                lastTarget = target;
                reversals = 0;
                if (travel < 0) travel = -travel;
            }

            // The usual cases: the joint is on its target, or it moves and is not far behind.
            if ((size <= tolerance && travel < t.SlowTarget) || (value > anchor ? value - anchor : anchor - value) > Near * tolerance)
            {
                anchor = value;
                lowestDrive = highestDrive = target + trim;
                if (size <= t.Stall) suspect = 0;
                else if (IsConfirmed(IsFar(target - value, travel, trim))) return Finding.Astray;
            }
            else
            {
                bool stalled = IsStalled(target + trim, target - value, trim);
                if (IsConfirmed(stalled || (size > t.Stall && IsFar(target - value, travel, trim)))) return stalled ? Finding.Stalled : Finding.Astray;
            }

            if (travel >= t.SlowTarget) return Finding.None;
            quiet = size <= tolerance && !rested;
            float error = target - value;
            if (IsOff(size, trim, rested) && error * (trailing - value) > 0) trims[Servo.Index] = Integrate(target, trim, error);
            return Finding.None;
        }

        private bool IsConfirmed(bool looksFaulty) => (suspect = looksFaulty ? suspect + 1 : 0) >= tuning.ToConfirm;

        /// <summary>For a joint that has not moved. While the error is small, the trim may only be making up for a changing load.</summary>
        private bool IsStalled(float drive, float error, float trim)
        {
            if (drive > highestDrive) highestDrive = drive;
            else if (drive < lowestDrive) lowestDrive = drive;
            return highestDrive - lowestDrive > tuning.Stall && (Scalar.Abs(error) > Large * Sensor.Tolerance || suspect > 0 || IsSpent(trim, error));
        }

        private bool IsFar(float error, float travel, float trim)
        {
            float size = error < 0 ? -error : error;
            if (size > tuning.Following + travel * tuning.Lag) return true;
            return travel < tuning.SlowTarget && size > Large * Sensor.Tolerance && IsSpent(trim, error);
        }

        /// <summary>A trim at its bound that still leaves an error has pushed the wrong way, or against too much.</summary>
        private bool IsSpent(float trim, float error) => trim * error > 0 && Scalar.Abs(trim) >= Sensor.MaxTrim;

        private bool IsOff(float size, float trim, bool rested)
        {
            // Should the servo's steps be coarser than the config says, each swing across the target widens the tolerance.
            float band = Sensor.Tolerance;
            if (reversals > FreeReversals) band *= 1 + 0.2f * (reversals - FreeReversals);
            if (size <= band) goodTrim = trim;
            if (!rested)
            {
                settled = false;
                streak = 0;
                return size > band;
            }

            // It takes a streak of readings to settle, and another to start again. Once begun, noise does not easily break the first.
            bool good = size < (settled ? Near : Fair + streak * (Near - Fair) / Streak) * band;
            if (good == settled)
            {
                streak = 0;
            }
            else if (++streak == Streak)
            {
                settled = good;
                streak = 0;
            }

            return !settled && !good;
        }

        private float Integrate(float target, float trim, float error)
        {
            if (error > 0 != wasBelow && reversals < MostReversals) reversals++;
            wasBelow = error > 0;
            Joint joint = Sensor.Joint;
            float step = error * tuning.Gain, most = tuning.FastestTrim;
            float next = trim + (step > most ? most : step < -most ? -most : step);

            // No wind-up: it grows neither past its bound nor past the joint's limits.
            most = Sensor.MaxTrim;
            if (step > 0 ? target + trim >= joint.Upper : target + trim <= joint.Lower) return trim;
            return next > most ? most : next < -most ? -most : next;
        }
    }
}

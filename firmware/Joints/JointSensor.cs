using ArmController.Firmware.Boards;
using ArmController.Firmware.Drivers;
using ArmController.Firmware.Records;
using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Firmware.Joints
{
    /// <summary>Turns an encoder's counts into its joint's value, across the seam and through the gearing, and refuses wild jumps.</summary>
    internal sealed class JointSensor
    {
        public readonly Joint Joint;
        public readonly Encoder Encoder;

        /// <summary>The most that feedback may add to the target, and the error that it leaves alone.</summary>
        public readonly float MaxTrim, Tolerance;

        /// <summary>The last good value, in radians or metres.</summary>
        public float Value;

        /// <summary>Whether <see cref="Value"/> is recent.</summary>
        public bool Valid;

        /// <summary>Degrees or millimetres a second; no hobby servo is as fast.</summary>
        private const float FastestPlausible = 700;

        private readonly float zero, perCount, longestSquare;

        public JointSensor(Board board, Joint[] joints, ServoBank servos, RecordReader reader, float interval)
        {
            Joint = joints[reader.Byte()];
            var kind = (EncoderKind)reader.Byte();
            int place = reader.Byte(), branch = reader.Byte();
            zero = reader.Float();
            perCount = reader.Float();
            MaxTrim = reader.Float();
            Tolerance = reader.Float();
            Chips chips = servos.Chips;
            Encoder = kind == EncoderKind.As5600 ? new As5600(chips.I2c, place, chips.Mux, branch, Joint.Index)
                : kind == EncoderKind.Sts3215 ? new Sts3215Encoder(chips.ServoBus.Servos[servos.All[Joint.Index].Channel])
                : new Potentiometer(board.OpenAnalog(place), zero + Joint.Lower / perCount, zero + Joint.Upper / perCount);
            Encoder.Owner = Joint.Index;
            if (kind == EncoderKind.Sts3215) interval += Sts3215Bus.OldestPositionSeconds;
            float longestStep = Scalar.Max(FastestPlausible / Joint.UserUnits, 2 * Joint.MaxSpeed) * interval;
            if (Encoder.Wraps) longestStep = Scalar.Min(longestStep, Turn / 2);
            Value = Joint.Rest;
            longestSquare = longestStep * longestStep;
        }

        /// <summary>The joint's travel for one turn of the encoder.</summary>
        private float Turn => 4096 * (perCount < 0 ? -perCount : perCount);

        /// <summary>True if <see cref="Value"/> is new.</summary>
        public bool Read()
        {
            Encoder encoder = Encoder;
            Trouble trouble = encoder.Read();
            if (trouble == Trouble.None)
            {
                float value = (encoder.Counts - zero) * perCount, step = value - Value;
                if ((step * step <= longestSquare && Valid) || IsPlausible(value = Unwrap(value)))
                {
                    Value = value;
                    if (encoder.Failures != 0) encoder.Succeed();
                    return true;
                }

                trouble = Trouble.Implausible;
            }

            if (trouble != Trouble.NotYet) encoder.Fail(trouble);
            if (encoder.Trouble != Trouble.None) Valid = false;
            return false;
        }

        /// <summary>With no recent value any is, and becomes the first.</summary>
        private bool IsPlausible(float value)
        {
            if (Valid) return (value - Value) * (value - Value) <= longestSquare;
            return Valid = true;
        }

        /// <summary>
        /// Picks the turn of the encoder nearest the last value. With no recent one, the joint's travel decides, if it fits in a turn;
        /// if it does not, the robot must be near its rest pose at power-on.
        /// </summary>
        private float Unwrap(float value)
        {
            if (!Encoder.Wraps) return value;
            float turn = Turn, near = Valid || Joint.Upper - Joint.Lower > turn ? Value : (Joint.Lower + Joint.Upper) / 2, turns = (near - value) / turn;
            return value + turn * (int)(turns < 0 ? turns - 0.5f : turns + 0.5f);
        }
    }
}

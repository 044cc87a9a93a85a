using ArmController.Firmware.Drivers;
using ArmController.Firmware.Records;

namespace ArmController.Firmware.Joints
{
    /// <summary>How a servo is connected. The values are stored in records.</summary>
    internal enum ServoKind
    {
        Pin = 0,
        Pca9685 = 1,
        Sts3215 = 2,
    }

    internal enum ServoMode
    {
        /// <summary>It follows its target.</summary>
        Following,

        Off,

        /// <summary>It slews to a raw signal, and stays there.</summary>
        Raw,

        /// <summary>It slews to its target, and then follows it.</summary>
        Joining,
    }

    /// <summary>One servo and its calibration. Its signal is a pulse in microseconds, or counts on a bus servo.</summary>
    internal sealed class Servo
    {
        public readonly ServoKind Kind;

        /// <summary>One factor for each joint, if it drives a combination of them; otherwise null.</summary>
        public readonly float[] Drives;

        public ServoDriver Driver;

        /// <summary>Its number with its driver.</summary>
        public int Channel;

        /// <summary>Its place in the bank, and the servo that is written after it.</summary>
        public int Index;
        public Servo Next;

        public ServoMode Mode = ServoMode.Off;

        /// <summary>In its driver's steps: what was last put out, or -1; and where a raw move ends.</summary>
        public int Steps = -1, RawGoal;

        /// <summary>The stretch of the calibration in use, cut to the joint's limits: between these values, steps = value · Gain + Zero.</summary>
        public float From = 1, To, Gain, Zero;

        /// <summary>Pairs of a value and its signal, by rising value.</summary>
        private readonly float[] points;

        /// <summary>The gripper's servo is given no joints, and an empty <see cref="Drives"/>.</summary>
        public Servo(RecordReader reader, int joints)
        {
            Kind = (ServoKind)reader.Byte();
            Channel = reader.Byte();
            points = RecordLists.Floats(reader, 2 * reader.Byte());
            if (reader.Flag() || joints == 0) Drives = RecordLists.Floats(reader, joints);
            for (int at = 0; at == 0 || at < points.Length - 2; at += 2)
            {
                if (points[at + 2] <= points[at]) throw new System.ArgumentException("a servo's angles do not rise");
            }
        }

        /// <summary>What is on its wire, unless it is off.</summary>
        public float Signal => Steps / Driver.Resolution;

        /// <summary>The steps for a value, which is first brought inside these limits and the servo's travel.</summary>
        public int StepsAt(float value, float lower, float upper)
        {
            if (value < lower) value = lower;
            else if (value > upper) value = upper;
            if (value < From || value > To)
            {
                float[] p = points;
                int at = 2;
                while (at < p.Length - 2 && value > p[at]) at += 2;
                float from = p[at - 2], to = p[at];
                Gain = (p[at + 1] - p[at - 1]) / (to - from) * Driver.Resolution;
                Zero = p[at - 1] * Driver.Resolution - Gain * from + 0.5f;
                From = from < lower ? lower : from;
                To = to > upper ? upper : to;
                value = value < from ? from : value > to ? to : value;
            }

            return (int)(value * Gain + Zero);
        }

        /// <summary>The steps for a value anywhere in the servo's travel. The stretch is forgotten, since no limits have cut it.</summary>
        public int StepsAnywhere(float value)
        {
            int steps = StepsAt(value, float.MinValue, float.MaxValue);
            From = float.MaxValue;
            return steps;
        }

        /// <summary>The value of a servo that <see cref="Drives"/> several joints.</summary>
        public float Mix(float[] joints)
        {
            float value = 0;
            int i = 0;
            foreach (float factor in Drives) value += factor * joints[i++];
            return value;
        }
    }
}

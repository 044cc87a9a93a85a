using ArmController.Firmware.Control;
using ArmController.Firmware.Joints;

namespace ArmController.Firmware.Walking
{
    /// <summary>
    /// Tells from the gyro how far the feet have slipped round on the floor, and how much to steer against it. It counts only while the
    /// robot walks, so one that is picked up and turned keeps its new heading; and only once the gyro's bias is known.
    /// </summary>
    internal sealed class Compass
    {
        /// <summary>
        /// Radians by which the robot has turned more than it was asked to, with the steering that is planned counted in.
        /// </summary>
        public float Error;

        /// <summary>The share of the error that a step makes up. The rest may be only the torso's sway.</summary>
        private const float Gain = 0.6f;

        /// <summary>How long a first walk waits for the gyro's bias to be learnt.</summary>
        private const float PatienceSeconds = 3;

        private readonly Attitude attitude;
        private readonly GyroBias bias;
        private readonly float period;
        private float waited;

        public Compass(Machine machine)
        {
            attitude = machine.Sensors.Attitude;
            bias = machine.Sensors.Filter.Bias;
            period = machine.Period;
            bias.Hurry();
        }

        /// <summary>The angle to add to the next step.</summary>
        public float Correction => -Gain * Error;

        /// <summary>Call in each frame in which a walk would start. False while it should wait.</summary>
        public bool AllowsStart() => bias.Learned || (waited += period) > PatienceSeconds;

        /// <summary>A frame of walking, in which the plan turned the torso by so many radians.</summary>
        public void Walk(float planned)
        {
            // The rate of the yaw angle. The rate about the vertical would add up to more, for a torso that sways in circles.
            Attitude a = attitude;
            float level = 1 - a.UpX * a.UpX;
            if (bias.Learned && level > 0.1f) Error += (a.RateY * a.UpY + a.RateZ * a.UpZ) / level * period - planned;
        }
    }
}

namespace ArmController.Firmware.Joints
{
    /// <summary>How the base (a biped's torso) leans and turns, in its own frame, whichever way the IMU is mounted.</summary>
    internal sealed class Attitude
    {
        /// <summary>The unit vector that points up. For a small lean, roll ≈ UpY and pitch ≈ -UpX.</summary>
        public float UpX, UpY, UpZ = 1;

        /// <summary>Radians per second, less the gyro's bias.</summary>
        public float RateX, RateY, RateZ;
    }
}

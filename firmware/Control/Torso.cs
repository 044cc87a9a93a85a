namespace ArmController.Firmware.Control
{
    /// <summary>What a biped has in place of a tool. A pose is X, Y, Z, roll, pitch and yaw, in metres and radians.</summary>
    internal abstract class Torso
    {
        /// <summary>After <see cref="GetPose"/>: the planned zero-moment point, in the same frame.</summary>
        public float ZmpX, ZmpY;

        /// <summary>For status reports: the pose on the floor, counted in steps from where the robot was homed.</summary>
        public abstract void GetPose(float[] pose);

        /// <summary>The end of homing: takes the joints, which are at rest, and stands up. The machine is still again when it stands.</summary>
        public abstract void Stand();
    }
}

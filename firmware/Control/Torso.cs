using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Control
{
    /// <summary>What a biped has in place of a tool. A pose is X, Y, Z, roll, pitch and yaw, in metres and radians.</summary>
    internal abstract class Torso
    {
        /// <summary>After <see cref="GetPose"/>: the planned zero-moment point, in the same frame.</summary>
        public float ZmpX, ZmpY;

        /// <summary>For status reports: the pose on the floor, counted in steps from where the robot was homed.</summary>
        public abstract void GetPose(float[] pose);

        /// <summary>For G-code: the pose over the feet in which all queued motion ends.</summary>
        public abstract void GetPlannedPose(float[] pose);

        /// <summary>The end of homing: takes the joints, which are at rest, and stands up. The machine is still again when it stands.</summary>
        public abstract void Stand();

        /// <summary>Starts to check a straight move over planted feet, at a feed in metres per second, or as fast as is safe for 0.</summary>
        public abstract void StartMove(float[] target, float feed);

        /// <summary>One slice of that move's check: working, waiting, a refusal, or ok once it is queued.</summary>
        public abstract Outcome ContinueMove();
    }
}

using ArmController.Firmware.Timing;
using ArmController.Kinematics;

namespace ArmController.Firmware.Motion
{
    /// <summary>Steers some joints of its own, such as a head's, in the same frames in which a source moves the others.</summary>
    internal abstract class Rider : Worker
    {
        /// <summary>Whether its joints stood still in the last frame.</summary>
        public bool Resting = true;

        /// <summary>Whether it has taken a joint over from the moves that name it.</summary>
        public abstract bool Owns(Joint joint);

        /// <summary>Replaces its joints' values for the next frame. True if it has nothing left to do.</summary>
        public abstract bool Steer(float[] wanted, bool othersMove);

        /// <summary>Lets go, if it steers any of these joints. The robot must be at rest.</summary>
        public abstract void GiveUp(Joint[] joints);
    }
}

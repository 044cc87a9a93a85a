namespace ArmController.Firmware.Control
{
    /// <summary>Something that drives the joints. The machine has one at a time, and the guard checks all that it asks for.</summary>
    internal abstract class MotionSource
    {
        public abstract MachineState State { get; }

        /// <summary>The received line that it is carrying out, or 0.</summary>
        public virtual int Line => 0;

        /// <summary>Whether it has come to rest for <see cref="Machine.Holding"/>, which it reads in every frame. It keeps its plan.</summary>
        public virtual bool Paused => false;

        /// <summary>Ends a jog: slow to a stop and drop what is planned. Called only in the state <see cref="MachineState.Jog"/>.</summary>
        public virtual void CancelJog()
        {
        }

        /// <summary>Writes every joint's value for the next frame. False if that frame is its last.</summary>
        public abstract bool Advance(float[] wanted);

        /// <summary>It has lost the joints, and must forget what it had planned.</summary>
        public virtual void Abort()
        {
        }
    }
}

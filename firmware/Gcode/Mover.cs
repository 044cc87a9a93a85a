using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Gcode
{
    /// <summary>What the axis words of G-code move: an arm's tool, or a biped's torso.</summary>
    internal abstract class Mover
    {
        /// <summary>
        /// Whether its moves go through the move queue, so that the programmed pose holds until that queue's end changes.
        /// </summary>
        public readonly bool UsesQueue;

        /// <summary>Whether the slice that finished the check has room for a first <see cref="Commit"/>.</summary>
        public bool HasRoomToCommit;

        protected Mover(bool usesQueue) => UsesQueue = usesQueue;

        /// <summary>Why it cannot make a line's kind of move at all, or null.</summary>
        public virtual Outcome Refuse(GcodeBlock block, bool jog) => null;

        /// <summary>Null once a move may be planned; otherwise what the line must answer for now.</summary>
        public abstract Outcome Prepare();

        /// <summary>The pose in which all queued motion ends, in metres and radians.</summary>
        public abstract void GetPlannedPose(float[] pose);

        /// <summary>Starts on a line's move: working if there is one to vet, ok if it goes nowhere, or a refusal.</summary>
        public abstract Outcome Start(GcodeBlock block, Coordinates coordinates, bool jog);

        /// <summary>One slice of the check. Ok means that the whole move can be made.</summary>
        public abstract Outcome Vet();

        /// <summary>One slice of queueing the vetted move. Ok means that all of it is queued.</summary>
        public abstract Outcome Commit(Coordinates coordinates);

        /// <summary>Takes a line's G61, G61.1 or G64; or with null the mode of power-on.</summary>
        public virtual void SetCorners(GcodeBlock block)
        {
        }
    }
}

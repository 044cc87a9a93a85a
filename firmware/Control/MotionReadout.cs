using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Motion;

namespace ArmController.Firmware.Control
{
    /// <summary>What motion publishes for status reports.</summary>
    internal sealed class MotionReadout
    {
        /// <summary>The chain to the tip; null on a biped. Moves are planned with it, so a report may call only its GetPose.</summary>
        public Chain Chain;

        /// <summary>Where a report puts the chain's pose, for the length of a slice; null on a biped.</summary>
        public Transform Scratch;

        /// <summary>The work offset of X, Y, Z, A, B and C, in metres and radians.</summary>
        public readonly float[] WorkOffset = new float[6];

        /// <summary>Changes whenever <see cref="WorkOffset"/> does.</summary>
        public int OffsetRevision;

        /// <summary>Moves that the queue can still take.</summary>
        public int FreeMoves = JointSpline.Moves;

        /// <summary>The tool's present speed in metres per second.</summary>
        public float Feed;

        /// <summary>Whether live targets are answered with the joints.</summary>
        public bool Echoes;
    }
}

using System;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Firmware.Arms.Looking
{
    /// <summary>Aims the head at a point that may be anywhere: from where the head stands, then from starts across its travel.</summary>
    internal sealed class GazeSearch
    {
        /// <summary>Radians.</summary>
        private const float Tolerance = 1e-4f;

        private const int MaxSteps = 20, MaxStarts = 4;

        private readonly Gaze gaze;
        private float nearest;
        private int steps, starts;

        public GazeSearch(Gaze gaze) => this.gaze = gaze;

        /// <summary>Starts from joint values, on a point in millimetres.</summary>
        public void Start(float[] from, float[] point)
        {
            Array.Copy(from, gaze.Values, from.Length);
            gaze.AimAt(point[0] / 1000, point[1] / 1000, point[2] / 1000);
            nearest = Scalar.Pi;
            steps = starts = 0;
        }

        /// <summary>One slice. Ok means that the gaze's values are the answer.</summary>
        public Outcome Continue()
        {
            if (!gaze.Step()) return Outcome.Working;
            if (gaze.Miss < Tolerance) return Outcome.Ok;
            nearest = Scalar.Min(nearest, gaze.Miss);
            if (++steps < MaxSteps && gaze.Moved > 0.1f * Tolerance) return Outcome.Working;
            if (++starts == MaxStarts) return MotionRefusals.OutOfSight(nearest);

            // The first joint starts at a tenth, the middle and nine tenths of its travel, and the others in the middle.
            float share = 0.4f * starts - 0.3f;
            foreach (Joint joint in gaze.Chain.Joints)
            {
                if (!gaze.Moves(joint)) continue;
                if (joint.Continuous) gaze.Values[joint.Index] += 1;
                else gaze.Values[joint.Index] = joint.Lower + share * (joint.Upper - joint.Lower);
                share = 0.5f;
            }

            steps = 0;
            return Outcome.Working;
        }
    }
}

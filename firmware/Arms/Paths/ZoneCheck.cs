using ArmController.Firmware.Motion;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Motion;

namespace ArmController.Firmware.Arms.Paths
{
    /// <summary>
    /// Shows that the tip stays out of the keep-out zones along a whole move, however thin they are. It tests chords of the path, each
    /// with a margin for how far the path can bulge from it, and halves those that fail.
    /// </summary>
    internal sealed class ZoneCheck
    {
        /// <summary>The share of the move that is known to be clear.</summary>
        public float Share;

        /// <summary>Metres: how deep a programmed move may touch a zone, and a bulge that is too small to count.</summary>
        public const float Touch = 5e-5f, NoBulge = 2e-5f;

        private readonly Arm arm;
        private readonly ToolPath path;
        private readonly Vector3 from = new Vector3(), to = new Vector3();
        private readonly float[] values;
        private float[] start, end;
        private float bend, step;

        public ZoneCheck(Arm arm, ToolPath path, int joints)
        {
            this.arm = arm;
            this.path = path;
            values = new float[joints];
        }

        /// <summary>Starts on the tool path. A jog stops at a zone's very surface.</summary>
        public void StartPath(bool jog)
        {
            start = null;
            bend = path.Radius * path.Sweep * path.Sweep;
            Begin(jog ? 0 : Touch);
        }

        /// <summary>Starts on a straight joint move, from the tool path's start.</summary>
        public void StartJointMove(float[] start, float[] end)
        {
            this.start = start;
            this.end = end;

            // No second derivative of the tool's position by two joints is larger than the chain's size.
            float travel = 0;
            for (int i = 0; i < values.Length; i++) travel += Scalar.Abs(end[i] - start[i]) * arm.Tracker.Scales[i];
            bend = arm.Chain.Size * travel * travel * (arm.Chain.Coupled == null ? 1 : 4);
            Begin(Touch);
        }

        public Outcome Continue()
        {
            float next = Scalar.Min(1, Share + step), way = next - Share, bulge = bend * way * way / 8;
            if (start == null)
            {
                path.GetPoint(next, to);
            }
            else
            {
                for (int i = 0; i < values.Length; i++) values[i] = start[i] + (end[i] - start[i]) * next;
                arm.Chain.Forward(values);
                to.Set(arm.Chain.Pose.X, arm.Chain.Pose.Y, arm.Chain.Pose.Z);
            }

            float clear = arm.KeepOut.ClearShare(from, to, bulge > NoBulge ? bulge : 0);
            if (clear == 1)
            {
                from.Set(to);
                Share = next;
                step = 1.5f * way;
                return next == 1 ? Outcome.Ok : Outcome.Working;
            }

            step = 0.5f * way;
            if (bulge > NoBulge) return Outcome.Working;
            Share += clear * way;
            return MotionRefusals.KeptOut(arm.KeepOut.Hit, Share);
        }

        private void Begin(float touch)
        {
            from.Set(path.Start.X, path.Start.Y, path.Start.Z);
            arm.KeepOut.StartAt(from, touch);
            Share = 0;
            step = 1;
        }
    }
}

using System;
using ArmController.Dynamics;
using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Walking;

namespace ArmController.Firmware.Walking
{
    /// <summary>Goes through a walk or a move of the torso on a second gait, a slice at a time, to find what the robot could not do.</summary>
    internal sealed class Rehearsal
    {
        /// <summary>The steps to rehearse, from a standstill to a standstill. The first may have none.</summary>
        public readonly Stride First = new Stride(), Second = new Stride();

        private const int MoveSamples = 8;

        /// <summary>How far, in radians, a leg with no yaw joint may twist its foot on the floor.</summary>
        private const float MaxTwist = 0.02f;

        /// <summary>The share of the angle of a fall by which the torso may be tilted.</summary>
        private const float TiltShare = 0.75f;

        private readonly Biped biped;
        private readonly Gait gait;
        private readonly Posture posture;
        private readonly SupportPolygon support;
        private readonly JointCheck joints;
        private readonly Statics statics;
        private readonly float[] from = new float[6], to = new float[6], torques;
        private readonly Vector3 centre = new Vector3();
        private readonly float period, leastUp;
        private int frame, swinging;
        private bool supportKnown, weighing, jointsDue;

        public Rehearsal(Machine machine, Biped biped)
        {
            this.biped = biped;
            period = machine.Period;
            leastUp = (float)Math.Cos(TiltShare * biped.FallAngle);
            gait = new Gait(biped);
            posture = new Posture(biped, gait);
            support = new SupportPolygon(biped.SoleLength, biped.SoleWidth);
            joints = new JointCheck(machine);
            statics = new Statics(machine.Model.Tree);
            torques = new float[machine.Joints.Length];
        }

        public void StartWalk()
        {
            gait.Reset();
            joints.Start();
            frame = swinging = 0;
            supportKnown = weighing = jointsDue = false;
        }

        public void StartMove(float[] start, float[] end)
        {
            StartWalk();
            Array.Copy(start, from, 6);
            Array.Copy(end, to, 6);
        }

        /// <summary>Checks the ZMP in every frame, and the joints in every other.</summary>
        public Outcome ContinueWalk()
        {
            if (!supportKnown) return FindSupport() ?? Outcome.Working;
            if (jointsDue) return CheckJoints() ?? Outcome.Working;
            while (supportKnown && !jointsDue)
            {
                gait.Plan(First.Steps > 0 ? First : Second.Steps > 0 ? Second : null);
                if (!gait.Walking) return Outcome.Ok;
                gait.Advance();
                jointsDue = (++frame & 1) == 0;
                supportKnown = gait.Swinging == swinging;
                Outcome refusal = supportKnown ? CheckZmp() : null;
                if (refusal != null) return refusal;
            }

            return Outcome.Working;
        }

        /// <summary>Checks the joints, and the centre of mass of all the links, at points along the move. It starts at the far end.</summary>
        public Outcome ContinueMove()
        {
            if (!supportKnown) return FindSupport() ?? Outcome.Working;
            if (weighing) return Weigh() ?? Outcome.Working;
            if (frame == MoveSamples) return Outcome.Ok;
            for (int i = 3; i < 6; i++)
            {
                if (Scalar.Abs(to[i]) > Scalar.Pi / 2) return WalkRefusals.PoseOutOfReach(biped);
            }

            posture.SetBetween(from, to, 1 - frame++ / (float)MoveSamples);
            if (!posture.Solve(null, joints.Values)) return WalkRefusals.PoseOutOfReach(biped);
            if (posture.Torso.R22 < leastUp) return WalkRefusals.LikeAFall(TiltShare * biped.FallAngle);
            if (Scalar.Max(Scalar.Abs(biped.Left.Twist), Scalar.Abs(biped.Right.Twist)) > MaxTwist) return WalkRefusals.NoYawJoints();
            statics.Begin(joints.Values);
            weighing = true;
            return joints.Check(0) ?? Outcome.Working;
        }

        private Outcome FindSupport()
        {
            swinging = gait.Swinging;
            support.Set(swinging > 0 ? gait.Right : gait.Left, swinging == 0 ? gait.Right : null);
            supportKnown = true;
            return CheckZmp();
        }

        private Outcome CheckJoints()
        {
            jointsDue = false;
            posture.FollowGait();
            if (!posture.Solve(null, joints.Values)) return WalkRefusals.StepOutOfReach();
            posture.AllowForSag(joints.Values);
            return joints.Check(2 * period);
        }

        private Outcome CheckZmp() => Judge(support.Margin(gait.X.Zmp, gait.Y.Zmp));

        private Outcome Weigh()
        {
            if (!statics.Continue(torques)) return null;
            weighing = false;
            posture.Torso.Apply(statics.CenterOfMass, centre);

            // Speeding up and slowing down put the ZMP a little behind and ahead of the centre of mass.
            return Judge(support.Margin(centre.X, centre.Y) + CartTable.ZeroMomentPoint(0, centre.Z, TorsoMove.Acceleration, 0));
        }

        private Outcome Judge(float margin) => margin < biped.Margin ? WalkRefusals.Unstable(margin, biped.Margin) : null;
    }
}

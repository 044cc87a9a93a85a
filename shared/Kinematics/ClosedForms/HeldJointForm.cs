using System;
using ArmController.Geometry;

namespace ArmController.Kinematics
{
    /// <summary>
    /// Starts for a seven-joint arm with a ball at the shoulder and at the wrist. With its third joint held, the other six have a closed
    /// form: two elbows, two shoulders and two wrists. That joint is held at its seed, and then ever further and finer, until an answer
    /// lies inside the limits. <see cref="IkSolver"/> checks and polishes it like any other start.
    /// </summary>
    internal sealed class HeldJointForm
    {
        /// <summary>Radians between the held values of one sweep. Each later sweep lies between the earlier ones.</summary>
        private const float Stride = 0.6f;

        /// <summary>A sweep covers a turn to either side of the seed, as far as the limits allow.</summary>
        private const int Sweeps = 4, HoldsPerSweep = 21, Branches = 8;

        private const int Turntable = 0, Shoulder = 1, Held = 2, Elbow = 3, Forearm = 4, Wrist = 5, Hand = 6;

        private readonly JointAxis[] axes;
        private readonly Joint[] joints;

        /// <summary>The shoulder's centre, and the wrist's from the elbow's axis at zero.</summary>
        private readonly Vector3 shoulder, forearm = new Vector3();

        /// <summary>In the tip's frame: the wrist's centre, and the last two axes at zero.</summary>
        private readonly Vector3 centre = new Vector3(), lastAxis = new Vector3(), sixthAxis = new Vector3();

        /// <summary>From the shoulder to the wrist: where it must be, and where the bent and held arm has it.</summary>
        private readonly Vector3 place = new Vector3(), arm = new Vector3();

        private readonly Vector3 aim = new Vector3(), scratch = new Vector3();
        private readonly float[] values;
        private Phase phase;
        private int hold, branch;

        /// <summary>The two angles of the elbow, the turntable and the forearm are each a middle and a spread.</summary>
        private float elbow, elbowSpread, turn, turnSpread, roll, rollSpread;
        private float nearest;

        public HeldJointForm(Chain chainAtZero, JointAxis[] axes, Vector3 shoulder, Vector3 wrist)
        {
            this.axes = axes;
            this.shoulder = shoulder;
            joints = chainAtZero.Tree.Joints;
            values = new float[joints.Length];
            Transform home = chainAtZero.Pose;
            forearm.SetSum(wrist, axes[Elbow].Point, -1);
            centre.Set(wrist.X - home.X, wrist.Y - home.Y, wrist.Z - home.Z);
            home.RotateBack(centre, centre);
            home.RotateBack(axes[Hand].Direction, lastAxis);
            home.RotateBack(axes[Wrist].Direction, sixthAxis);
        }

        private enum Phase
        {
            Bend,
            Hold,
            PlaceArm,
            TurnShoulder,
            TurnWrist,
            Done,
        }

        /// <summary>False once every held value has been tried.</summary>
        public bool HasMore => phase != Phase.Done;

        public void Rewind() => phase = Phase.Bend;

        /// <summary>Does the next piece. True once <paramref name="result"/> is a held value's answer that is nearest the seed.</summary>
        public bool Continue(Transform target, float[] seed, float[] result)
        {
            // A joint outside its limits rules out all the branches that build on it.
            switch (phase)
            {
                case Phase.Bend:
                    return Go(Bend(target, seed) ? Phase.Hold : Phase.Done);
                case Phase.Hold:
                    return Go(HoldNext(seed) ? Phase.PlaceArm : Phase.Done);
                case Phase.PlaceArm:
                    return PlaceArm(seed) ? Go(Phase.TurnShoulder) : Pass(4);
                case Phase.TurnShoulder:
                    return TurnShoulder(target, seed) ? Go(Phase.TurnWrist) : Pass(2);
                default:
                    if (TurnWrist(target, seed)) KeepIfNearest(seed, result);
                    return Pass(1);
            }
        }

        private bool Go(Phase to)
        {
            phase = to;
            return false;
        }

        private bool Pass(int branches)
        {
            branch += branches;
            if (branch == Branches) phase = Phase.Hold;
            else if ((branch & 3) == 0) phase = Phase.PlaceArm;
            else phase = (branch & 1) == 0 ? Phase.TurnShoulder : Phase.TurnWrist;
            return branch == Branches && nearest < float.MaxValue;
        }

        /// <summary>The elbow alone sets the distance from the shoulder to the wrist.</summary>
        private bool Bend(Transform target, float[] seed)
        {
            Array.Copy(seed, values, values.Length);
            target.Apply(centre, place);
            place.SetSum(place, shoulder, -1);
            scratch.SetSum(axes[Elbow].Point, shoulder, -1);
            float height = (place.Dot(place) - scratch.Dot(scratch) - forearm.Dot(forearm)) / 2;
            hold = -1;
            return axes[Elbow].TurnsTo(forearm, scratch, height, out elbow, out elbowSpread);
        }

        private bool HoldNext(float[] seed)
        {
            Joint joint = joints[axes[Held].Index];
            branch = 0;
            nearest = float.MaxValue;
            while (++hold < Sweeps * HoldsPerSweep)
            {
                int sweep = hold / HoldsPerSweep, count = hold % HoldsPerSweep;
                float shift = sweep == 0 ? 0 : sweep == 1 ? 0.5f : sweep == 2 ? 0.25f : 0.75f;
                float away = Stride * (((count & 1) == 0 ? count / 2 : -(count + 1) / 2) + shift);
                if (JointSpace.Excess(joint, values[joint.Index] = seed[joint.Index] + away) == 0) return true;
            }

            return false;
        }

        private bool PlaceArm(float[] seed)
        {
            if (!Put(Elbow, branch == 0 ? elbow + elbowSpread : elbow - elbowSpread, seed)) return false;
            axes[Elbow].Turn(values[axes[Elbow].Index], forearm, arm);
            arm.SetSum(arm, axes[Elbow].Point, 1);
            arm.SetSum(arm, shoulder, -1);
            axes[Held].Turn(values[axes[Held].Index], arm, arm);
            Vector3 normal = axes[Shoulder].Direction;
            return axes[Turntable].TurnsTo(normal, place, normal.Dot(arm), out turn, out turnSpread);
        }

        private bool TurnShoulder(Transform target, float[] seed)
        {
            if (!Put(Turntable, (branch & 2) == 0 ? turn + turnSpread : turn - turnSpread, seed)) return false;
            TurnBack(place, Turntable, Turntable, scratch);
            if (!Put(Shoulder, axes[Shoulder].AngleBetween(arm, scratch), seed)) return false;
            target.Rotate(lastAxis, aim);
            TurnBack(aim, Turntable, Elbow, aim);
            Vector3 normal = axes[Wrist].Direction;
            return axes[Forearm].TurnsTo(normal, aim, normal.Dot(axes[Hand].Direction), out roll, out rollSpread);
        }

        private bool TurnWrist(Transform target, float[] seed)
        {
            if (!Put(Forearm, (branch & 1) == 0 ? roll + rollSpread : roll - rollSpread, seed)) return false;
            TurnBack(aim, Forearm, Forearm, scratch);
            if (!Put(Wrist, axes[Wrist].AngleBetween(axes[Hand].Direction, scratch), seed)) return false;
            target.Rotate(sixthAxis, scratch);
            TurnBack(scratch, Turntable, Wrist, scratch);
            return Put(Hand, axes[Hand].AngleBetween(axes[Wrist].Direction, scratch), seed);
        }

        private void KeepIfNearest(float[] seed, float[] result)
        {
            float distance = 0;
            for (int i = 0; i < values.Length; i++) distance += (values[i] - seed[i]) * (values[i] - seed[i]);
            if (distance >= nearest) return;
            nearest = distance;
            Array.Copy(values, result, values.Length);
        }

        /// <summary>Takes the turns of some joints off a direction, from the base outward.</summary>
        private void TurnBack(Vector3 direction, int first, int last, Vector3 result)
        {
            for (int i = first; i <= last; i++, direction = result) axes[i].Turn(-values[axes[i].Index], direction, result);
        }

        /// <summary>False if no turn of the angle is inside the joint's limits.</summary>
        private bool Put(int axis, float angle, float[] seed)
        {
            Joint joint = joints[axes[axis].Index];
            return JointSpace.Excess(joint, values[joint.Index] = JointSpace.NearestTurn(joint, angle, seed[joint.Index])) == 0;
        }
    }
}

using System;
using ArmController.Firmware.Motion.Collision;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Firmware.Motion
{
    /// <summary>
    /// Searches, in slices, for a clear way of up to three straight joint moves to a pose in which the robot may lie. It tries the
    /// plainest first: straight there; one joint first, or last; one joint aside, as a lift; then ever wider detours.
    /// </summary>
    internal sealed class Route
    {
        /// <summary>
        /// How many sizes of lift each joint tries in each direction, each an eighth of its travel more; and the detours.
        /// </summary>
        private const int Lifts = 4, Detours = 150;

        private readonly Clearance clearance;
        private readonly TravelLimits limits;
        private readonly Joint[] joints;
        private readonly float[] aside, before;
        private float[] start, goal;
        private Outcome obstacle;
        private int free, attempt, legs, leg;
        private uint random;

        public Route(Clearance clearance, KinematicTree tree)
        {
            this.clearance = clearance;
            limits = new TravelLimits(tree);
            joints = tree.Joints;
            aside = new float[joints.Length];
            before = new float[joints.Length];
        }

        /// <summary>Both arrays stay as they are until the search ends. The joints that may move have their bits set.</summary>
        public void Start(float[] start, float[] goal, int free)
        {
            this.start = start;
            this.goal = goal;
            this.free = free;
            attempt = -1;
            random = 1;
            legs = 1;
            Check(0);
        }

        /// <summary>One slice: working, ok or a refusal.</summary>
        public Outcome Continue()
        {
            Outcome outcome = leg < 0 ? Clearance.Contact : clearance.Continue();
            if (outcome == Outcome.Working) return outcome;
            if (outcome == Outcome.Ok)
            {
                if (leg + 1 < legs) return Check(leg + 1);
                leg = 0;
                return outcome;
            }

            if (legs == 1) obstacle = clearance.Refusal(false);

            // From a good first stop, it may still help to take the goal's shape before the base swings.
            if (legs == 2 && leg == 1 && aside[0] != goal[0])
            {
                Array.Copy(goal, before, goal.Length);
                before[0] = aside[0];
                legs = 3;
                return Check(1);
            }

            if (++attempt == joints.Length * (2 + 2 * Lifts) + Detours) return MotionRefusals.NoWayToPark(obstacle);
            Choose();
            legs = 2;
            return Check(0);
        }

        /// <summary>After a search that ended well, hands out each stop in turn. The last is the goal.</summary>
        public float[] NextStop() => EndOf(leg++);

        private float[] EndOf(int leg) => leg < 0 ? start : leg == legs - 1 ? goal : leg == 0 ? aside : before;

        private Outcome Check(int next)
        {
            float[] from = EndOf(next - 1), to = EndOf(next);
            leg = to == goal || limits.Confine(from, to) ? next : -1;
            clearance.Start(from, to, true);
            if (to == goal) clearance.Settle();
            return Outcome.Working;
        }

        private void Choose()
        {
            int chosen = attempt % joints.Length, round = attempt / joints.Length, lift = round - 2;
            foreach (Joint joint in joints)
            {
                int i = joint.Index;
                float value = start[i], travel = joint.Upper - joint.Lower;
                if (lift < 0) value = (i == chosen) == (round == 0) ? goal[i] : value;
                else if (lift < 2 * Lifts) value += i != chosen ? 0 : travel / 8 * (lift / 2 + 1) * (lift % 2 == 0 ? 1 : -1);
                else value += travel * Scalar.Min(1, 0.05f * (lift - Lifts)) * NextRandom();
                aside[i] = (free >> i & 1) == 0 ? start[i] : Scalar.Clamp(value, joint.Lower, joint.Upper);
            }
        }

        /// <summary>From -1 to 1, in the same order in every search.</summary>
        private float NextRandom()
        {
            random = random * 1664525 + 1013904223;
            return (int)(random >> 8) / 8388608f - 1;
        }
    }
}

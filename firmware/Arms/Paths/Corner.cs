using System;
using ArmController.Firmware.Control;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Motion.Collision;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Motion;

namespace ArmController.Firmware.Arms.Paths
{
    /// <summary>
    /// Rounds the corner between the queue's last move and a drafted one. For a kink Δ in the joints' slopes it adds Δ·(d - |x|)³ / 6d²
    /// to the path within a distance d of the corner, which makes slope and bend continuous and cuts the corner by Δ·d / 6. Being
    /// cubic, that is only a change to the corner's knot.
    /// </summary>
    internal sealed class Corner
    {
        /// <summary>Whether the last <see cref="Join"/> had to split a piece, which is most of its work.</summary>
        public bool HasSplit;

        /// <summary>A piece that is at most this much longer than the blend is taken whole, so as to leave no sliver.</summary>
        private const float Stretch = 1.3f;

        /// <summary>Radians by which the joints together may cut a corner, which bounds the error of treating the cut as small.</summary>
        private const float LargestCut = 0.1f;

        private readonly Machine machine;
        private readonly Arm arm;
        private readonly JointSpline spline;
        private readonly Pacer pacer;
        private readonly float[] kink, apex, cornerValues;
        private float reach, kinkPerAcceleration, kinkPerJerk;
        private bool smooth, looking;

        /// <summary>A reach whose cut is too small to bring a link into contact.</summary>
        private float slight;
        private PoseRoom room;

        public Corner(Machine machine, Arm arm, MoveQueue queue)
        {
            this.machine = machine;
            this.arm = arm;
            spline = queue.Spline;
            pacer = queue.Pacer;
            cornerValues = queue.End;
            kink = new float[spline.JointCount];
            apex = new float[spline.JointCount];
        }

        /// <summary>Finds how far the blend may reach for the tool, whose pose at the corner is given, to stay within a tolerance.</summary>
        public void Measure(Transform pose, float tolerance)
        {
            float[] knots = spline.Knots, scales = arm.Tracker.Scales;
            int count = kink.Length, before = spline.Last * spline.Stride, after = spline.DraftStart * spline.Stride + count, i = 0;
            float sum = 1e-9f, travel = 0, perAcceleration = 1e-12f, perJerk = 1e-12f;
            foreach (Joint joint in machine.Joints)
            {
                float slope = knots[after + i], change = kink[i] = slope - knots[before + count + i], scale = scales[i++];
                if (change < 0) change = -change;
                sum += change * scale;
                travel += (slope < 0 ? -slope : slope) * scale;
                if (change > perAcceleration * joint.MaxAcceleration) perAcceleration = change / joint.MaxAcceleration;
                if (change > perJerk * joint.MaxJerk) perJerk = change / joint.MaxJerk;
            }

            kinkPerAcceleration = perAcceleration;
            kinkPerJerk = perJerk;
            float size = arm.Chain.Size, drafted = spline.Length[(spline.DraftStart + 1) % spline.Capacity];
            smooth = sum < 0.002f * travel && 0.15f * size * sum * drafted < Scalar.Max(tolerance, 1e-5f);
            reach = Scalar.Min(Stretch * Scalar.Min(spline.Length[spline.Last], drafted), 6 * Scalar.Min(LargestCut, 20 * tolerance / size) / sum);
            slight = arm.Links == null ? float.MaxValue : 6 * Clearance.CornerShare / (arm.Links.LongestLever * sum);
            looking = false;
            float cut = reach / 6;
            if (size * sum * cut <= Scalar.Min(tolerance, Arm.DefaultBlend)) return;

            for (i = 0; i < count; i++) apex[i] = knots[before + i] + kink[i] * cut;
            arm.Tracker.Measure(apex, pose);

            // Away from the corner the cut is smaller, but the arm stands differently. That part grows with the square of the reach.
            travel = (travel + sum) * size;
            float linear = 1.03f * arm.Tracker.Miss() + 1e-9f, square = 0.1f * travel * reach * sum * cut, miss = linear + square;
            float share = miss > tolerance ? 2 * tolerance / (linear + Scalar.Sqrt(linear * linear + 4 * square * tolerance)) : 1;
            if (miss * share > Arm.DefaultBlend && !arm.KeepOut.IsEmpty)
            {
                float clear = arm.Chain.Pose.Z < arm.KeepOut.Floor - Arm.DefaultBlend ? 0 : arm.KeepOut.Clearance(pose.X, pose.Y, pose.Z);
                if (clear < travel * reach * share) share = Scalar.Min(share, Scalar.Max(clear / (travel * reach), Arm.DefaultBlend / miss));
            }

            reach *= share;
        }

        /// <summary>The same for a chord, which ends a known distance beside the last slopes. False if it is too sharp to be blended whole.</summary>
        public bool MeasureChord(float miss, float tolerance)
        {
            if (miss * (Stretch / 6) > Scalar.Min(tolerance, Arm.DefaultBlend)) return false;
            float[] knots = spline.Knots, change = kink;
            int before = spline.Last * spline.Stride + change.Length, after = spline.DraftStart * spline.Stride + change.Length;
            for (int i = 0; i < change.Length; i++) change[i] = knots[after++] - knots[before++];
            reach = Stretch * spline.Length[(spline.DraftStart + 1) % spline.Capacity];

            // So slight a corner is never worth a stop.
            kinkPerAcceleration = kinkPerJerk = 0;
            smooth = false;
            slight = float.MaxValue;
            return true;
        }

        /// <summary>One slice of keeping a wide blend inside the room that the links have about the corner. False once none is needed.</summary>
        public bool Vet()
        {
            if (smooth || reach <= slight) return false;
            if (!looking) Look();
            else if (room.Continue()) slight = reach = Scalar.Min(reach, Scalar.Max(slight, room.Share));
            return true;
        }

        /// <summary>Joins the draft to the path, unless the robot is too near the corner by now, or stopping there is quicker.</summary>
        public void Join(float feed, float shorterMove)
        {
            JointSpline path = spline;
            HasSplit = false;
            if (path.First == path.Last) return;
            int last = path.Last, start = path.DraftStart, second = (start + 1) % path.Capacity;
            float behind = path.Length[last], ahead = path.Length[second], spare = pacer.Spare;
            if (smooth)
            {
                path.DraftStart = second;
                return;
            }

            float most = Scalar.Min(reach, spare), half = Scalar.Min(most, Scalar.Min(behind, ahead));
            if (half < 1e-7f + 1e-4f * behind || !IsQuicker(half, feed, shorterMove)) return;
            float back = behind <= Stretch * half && behind <= most ? behind : Scalar.Min(half, behind / Stretch);
            float on = ahead <= Stretch * half && ahead <= reach ? ahead : Scalar.Min(half, ahead / Stretch);

            HasSplit = back < behind || on < ahead;
            int corner = last, count = kink.Length, stride = path.Stride;
            if (back < behind)
            {
                corner = (last + 1) % path.Capacity;
                path.CopyKnot(last, corner);
                Hermite.GetKnot(path.Knots, path.Before(last) * stride, last * stride, count, behind, 1 - back / behind, last * stride);
                path.Length[last] = behind - back;
                path.Length[corner] = back;
                path.Move[corner] = path.Move[last];
            }

            if (on < ahead)
            {
                Hermite.GetKnot(path.Knots, start * stride, second * stride, count, ahead, on / ahead, start * stride);
                path.Length[start] = on;
                path.Length[second] = ahead - on;
            }
            else
            {
                path.DraftStart = second;
            }

            float[] knots = path.Knots;
            float turned = back / (back + on), cut = turned * on / 3;
            int at = corner * stride;
            foreach (float change in kink)
            {
                knots[at] += change * cut;
                knots[at++ + count] += change * turned;
            }

            path.FindLimits(corner);
            path.Last = corner;
        }

        private void Look()
        {
            for (int i = 0, at = spline.Last * spline.Stride + kink.Length; i < kink.Length; i++)
            {
                float slope = spline.Knots[at++];
                apex[i] = Stretch * Scalar.Max(Scalar.Abs(slope), Scalar.Abs(slope + kink[i]));
            }

            if (room == null) MakeRoom();
            room.Start(cornerValues, apex, 0, !arm.TipIsTool);
            looking = true;
        }

        [MayAllocate]
        private void MakeRoom() => room = new PoseRoom(arm.Links);

        /// <summary>Compares the time lost by crossing the blend at its own top speed with that lost by stopping.</summary>
        private bool IsQuicker(float half, float feed, float shorterMove)
        {
            if (kinkPerAcceleration == 0) return true;
            float bend = kinkPerAcceleration / half, change = kinkPerJerk / half, speed = pacer.Goal(spline.Last);
            if (feed > 0 && feed < speed) speed = feed;
            if (bend * speed * speed < JointSpline.BendShare && change * speed * speed * speed < half) return true;
            speed = Scalar.Min(speed, (float)Math.Pow(0.25f * spline.Jerk[spline.Last] * shorterMove * shorterMove, 1 / 3f));
            float slow = Scalar.Min(Scalar.Sqrt(JointSpline.BendShare / bend), spline.SpeedForJerk(change, half));
            if (slow >= speed) return true;
            float lost = 2 * half * (1 / slow - 1 / speed) + (1 - slow / speed) * RampTime(speed - slow);
            return lost < RampTime(speed) + 0.5f * machine.Period;
        }

        private float RampTime(float change)
        {
            float acceleration = spline.Acceleration[spline.Last], jerk = spline.Jerk[spline.Last];
            return change * jerk < acceleration * acceleration ? 2 * Scalar.Sqrt(change / jerk) : change / acceleration + acceleration / jerk;
        }
    }
}

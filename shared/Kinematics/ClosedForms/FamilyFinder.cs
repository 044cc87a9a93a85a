using ArmController.Geometry;

namespace ArmController.Kinematics
{
    /// <summary>Picks a chain's closed form from which of its axes are parallel and which meet.</summary>
    internal sealed class FamilyFinder
    {
        /// <summary>Axes meet if they pass within this share of the chain's size.</summary>
        public const float Near = 2e-3f;

        /// <summary>Axes are parallel within this angle in radians, which lets a few right angles be written 1.57.</summary>
        private const float Parallel = 5e-3f;

        /// <summary>A misfit that small is rounding, such as a right angle written 1.5708.</summary>
        private const float Rounding = 2e-5f;

        private readonly Chain chain;
        private readonly Vector3 tip;

        /// <summary>The turning axes in order. A passive one has the index -1.</summary>
        private readonly JointAxis[] axes;

        private readonly JointAxis slide;
        private readonly int slides;

        /// <summary>The most by which axes that were taken to be parallel or to meet are not.</summary>
        private float misfit;

        private FamilyFinder(Chain chain, bool reversed)
        {
            this.chain = chain;
            tip = new Vector3(chain.Pose.X, chain.Pose.Y, chain.Pose.Z);
            int count = 0;
            for (ChainLink link = chain.Path; link != null; link = link.Next)
            {
                if (link.Slides) slides++;
                else count++;
            }

            // From the tip to the base, the inverse motion is the same turns about the opposite directions.
            float sign = reversed ? -1 : 1;
            axes = new JointAxis[count];
            count = 0;
            for (ChainLink link = chain.Path; link != null; link = link.Next)
            {
                int index = link.Index < chain.ValueCount ? link.Index : -1;
                var pivot = new Vector3(link.PivotX, link.PivotY, link.PivotZ);
                if (link.Slides) slide = new JointAxis(index, new Vector3(link.Vx, link.Vy, link.Vz), pivot);
                else axes[reversed ? axes.Length - ++count : count++] = new JointAxis(index, new Vector3(sign * link.Wx, sign * link.Wy, sign * link.Wz), pivot);
            }
        }

        /// <summary>The chain's closed form, or null. It leaves the chain at zero.</summary>
        public static ClosedForm Find(Chain chain)
        {
            chain.Forward(new float[chain.ValueCount]);
            var finder = new FamilyFinder(chain, false);
            ClosedForm form = chain.PlainTurns != 6 ? finder.FindPlanar() : finder.FindSix(false) ?? (finder = new FamilyFinder(chain, true)).FindSix(true);
            if (form != null) form.Exact = finder.misfit < Rounding;
            return form;
        }

        /// <summary>The form of seven joints whose first three axes meet and whose last three do, or null. The chain is at zero.</summary>
        public static HeldJointForm FindHeld(Chain chain)
        {
            if (chain.PlainTurns != 7) return null;
            var finder = new FamilyFinder(chain, false);
            Vector3 shoulder = finder.Ball(0), wrist = finder.Ball(4);
            return shoulder == null || wrist == null ? null : new HeldJointForm(chain, finder.axes, shoulder, wrist);
        }

        private static float Sine(JointAxis a, JointAxis b)
        {
            var cross = new Vector3();
            cross.SetCross(a.Direction, b.Direction);
            return cross.Length();
        }

        /// <summary>The point of an axis that is nearest to another point.</summary>
        private static Vector3 Foot(JointAxis axis, Vector3 point)
        {
            var foot = new Vector3();
            foot.SetSum(axis.Point, axis.Direction, axis.Direction.Dot(point) - axis.Direction.Dot(axis.Point));
            return foot;
        }

        private PlanarForm FindPlanar()
        {
            if (axes.Length == 0 || slides > 1) return null;
            bool flat = CountParallel(0) == axes.Length;
            int first = flat ? 0 : 1, count = CountParallel(first), after = axes.Length - first - count;
            if (count > 3 || after > 1 || (!flat && (count < 2 || CountParallel(0) > 1))) return null;
            if (slide != null && (!flat || !Fits(Sine(slide, axes[0]), Parallel))) return null;
            if (chain.Coupled != null && !IsParallelogram(first, count)) return null;

            JointAxis roll = after == 1 ? axes[axes.Length - 1] : null;
            Vector3 point = roll == null ? tip : Foot(roll, tip);
            PlanarArm arm = Arm(first, count, point);
            IkFamily family = !flat ? IkFamily.TurningBase : slide != null ? IkFamily.Scara : IkFamily.Planar;
            return arm == null ? null : new PlanarForm(family, chain, flat ? null : axes[0], arm, slide, roll, point);
        }

        private ClosedForm FindSix(bool reversed)
        {
            Vector3 centre = Crossing(axes[4], axes[5]);
            int count = CountParallel(1);
            if (centre == null || count < 2 || count > 3 || CountParallel(0) > 1) return null;

            bool spherical = count == 2 || Touches(axes[3], centre);
            if (spherical && (!Touches(axes[3], centre) || Sine(axes[3], axes[4]) < Parallel)) return null;
            PlanarArm arm = Arm(1, spherical ? 2 : 3, centre);
            if (arm == null) return null;
            if (spherical) return new SphericalWristForm(reversed ? IkFamily.Leg : IkFamily.SphericalWrist, chain, axes, arm, centre);
            return new ThreeParallelForm(reversed ? IkFamily.Leg : IkFamily.ThreeParallel, chain, axes, arm, centre);
        }

        /// <summary>Whether the only follower is a wrist that undoes the turns of the shoulder and the elbow.</summary>
        private bool IsParallelogram(int first, int count)
        {
            Coupling[] followers = chain.Coupled.Followers;
            if (count != 3 || followers.Length != 1 || axes[first + 2].Index >= 0) return false;
            foreach (Joint joint in chain.Joints)
            {
                JointAxis own = joint.Index == axes[first].Index ? axes[first] : joint.Index == axes[first + 1].Index ? axes[first + 1] : null;
                float wanted = own == null ? 0 : own.Direction.Dot(axes[first + 2].Direction) > 0 ? -1 : 1;
                if (followers[0].FactorOf(joint) != wanted) return false;
            }

            return true;
        }

        /// <summary>The planar arm, or null if one of its links has no length, which leaves a joint free everywhere.</summary>
        private PlanarArm Arm(int first, int count, Vector3 point)
        {
            var arm = new PlanarArm(axes, first, count, point);
            return arm.UpperArm < Near * chain.Size || (count > 1 && arm.Forearm < Near * chain.Size) ? null : arm;
        }

        private int CountParallel(int first)
        {
            int end = first + 1;
            while (end < axes.Length && Fits(Sine(axes[first], axes[end]), Parallel)) end++;
            return end - first;
        }

        /// <summary>Where two axes meet, or null.</summary>
        private Vector3 Crossing(JointAxis a, JointAxis b)
        {
            if (Sine(a, b) < 10 * Parallel) return null;
            var point = new Vector3();
            point.SetSum(b.Point, a.Point, -1);
            float cos = a.Direction.Dot(b.Direction);
            point.SetSum(a.Point, a.Direction, (a.Direction.Dot(point) - cos * b.Direction.Dot(point)) / (1 - cos * cos));
            return Touches(b, point) ? point : null;
        }

        /// <summary>Where three axes in a row meet, or null.</summary>
        private Vector3 Ball(int first)
        {
            Vector3 centre = Crossing(axes[first], axes[first + 1]);
            return centre != null && Touches(axes[first + 2], centre) && Sine(axes[first + 1], axes[first + 2]) > Parallel ? centre : null;
        }

        private bool Touches(JointAxis axis, Vector3 point)
        {
            Vector3 gap = Foot(axis, point);
            gap.SetSum(gap, point, -1);
            return Fits(gap.Length() / chain.Size, Near);
        }

        private bool Fits(float error, float bound)
        {
            if (error < bound && error > misfit) misfit = error;
            return error < bound;
        }
    }
}

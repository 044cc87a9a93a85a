using System;
using ArmController.Geometry;

namespace ArmController.Kinematics
{
    /// <summary>
    /// The joints from the base of a tree to one frame, compiled for quick forward kinematics and Jacobians. It remembers its last
    /// configuration, so one chain serves one thread.
    /// </summary>
    public sealed class Chain
    {
        /// <summary>The tree, whose order every array of joint values has.</summary>
        public readonly KinematicTree Tree;

        /// <summary>The frame whose pose it computes.</summary>
        public readonly Frame Tip;

        /// <summary>The joints that move the tip, directly or through a coupling, base first.</summary>
        public readonly Joint[] Joints;

        /// <summary>The tip's pose in the base frame, from the last <see cref="Forward"/>.</summary>
        public readonly Transform Pose = new Transform();

        /// <summary>The length of the tree's arrays of joint values.</summary>
        internal readonly int ValueCount;

        /// <summary>The first of the links from the base to the tip, or null if nothing moves.</summary>
        internal readonly ChainLink Path;

        /// <summary>The Jacobian column of each of <see cref="Joints"/>. Without couplings these are the links of the path.</summary>
        internal readonly ChainLink[] Links;

        /// <summary>Null unless a link of the path follows other joints.</summary>
        internal readonly CoupledPath Coupled;

        /// <summary>The summed link lengths and slides in metres: the scale that makes lengths and angles comparable.</summary>
        internal readonly float Size;

        /// <summary>The number of joints if all of them turn and there is no coupling, and otherwise zero.</summary>
        internal readonly int PlainTurns;

        /// <summary>The columns are complete for the last <see cref="Forward"/>, and may have been edited since.</summary>
        internal bool HasJacobian;

        /// <summary>The first joint's pose; null if it is upright, for then its link holds that.</summary>
        private readonly Transform start = new Transform();
        private readonly float tipCos, tipSin;
        private readonly bool tipTurns;

        /// <summary>The first joint turns about the base's z axis, as most do, which spares its link nearly all of the arithmetic.</summary>
        private readonly bool upright;

        /// <summary>Compiles the path to a frame. Later changes to the frames do not reach it.</summary>
        public Chain(KinematicTree tree, Frame tip)
        {
            if (TreeCheck.IndexOf(tree.Frames, tip, tree.Frames.Length) < 0) throw new ArgumentException("the tip is not a frame of the tree");
            Tree = tree;
            Tip = tip;
            ValueCount = tree.Joints.Length;
            Frame[] moving = ChainCompiler.PathTo(tip, true);
            Joints = ChainCompiler.JointsOf(tree, moving);
            Links = new ChainLink[moving.Length];
            var rest = new Transform();
            ChainCompiler.Compile(tip, ValueCount, Links, start, rest);
            tipCos = rest.R00;
            tipSin = rest.R10;
            tipTurns = tipSin != 0 || tipCos < 0;
            Path = Links.Length > 0 ? Links[0] : null;
            upright = Path != null && ChainCompiler.StandUpright(Path, start);
            if (upright) start = null;
            Size = Scalar.Max(ChainCompiler.Reach(moving, Links), 0.01f);

            int followers = 0, slides = 0;
            foreach (ChainLink link in Links)
            {
                if (link.Index >= ValueCount) followers++;
                if (link.Slides) slides++;
            }

            PlainTurns = followers + slides == 0 ? Links.Length : 0;
            if (followers == 0) return;
            Coupled = new CoupledPath(moving, Joints, followers, ValueCount);
            Links = Coupled.Columns;
        }

        /// <summary>Computes <see cref="Pose"/> for the tree's joint values.</summary>
        public void Forward(float[] values)
        {
            HasJacobian = false;
            Run(values, Pose, true);
        }

        /// <summary>The tip's pose alone. The chain stays at its last <see cref="Forward"/>, so this may run between the steps of a solver.</summary>
        internal void GetPose(float[] values, Transform result) => Run(values, result, false);

        /// <summary>The forward kernel. With <paramref name="keep"/> it leaves each link's pivot and axis for the Jacobian.</summary>
        private void Run(float[] values, Transform pose, bool keep)
        {
            if (Coupled != null) values = Coupled.Extend(values);

            // The running frame lives in locals: axes x, y, z and position p. Each link multiplies it by Rz·T·Rx.
            // A temporary that is read only once stays on the evaluation stack and costs nothing, so none is used twice.
            float x0, x1, x2, y0, y1, y2, z0, z1, z2, p0, p1, p2, angle, c, s, t;
            ChainLink link = Path;
            if (upright)
            {
                if (keep) { link.Wx = 0; link.Wy = 0; link.Wz = 1; }
                angle = link.Angle + values[link.Index];
#if NANOFRAMEWORK_1_0
                x0 = (float)Math.Cos(angle);
                x1 = (float)Math.Sin(angle);
#else
                (x1, x0) = DesktopMath.SinCos(angle);
#endif
                x2 = 0;
                z2 = link.TwistCos; y0 = -x1 * z2; y1 = x0 * z2;
                y2 = link.TwistSin; z0 = x1 * y2; z1 = -x0 * y2;
                t = link.X;
                p0 = link.PivotX + x0 * t; p1 = link.PivotY + x1 * t; p2 = link.PivotZ + link.Z;
                link = link.Next;
            }
            else
            {
                Transform from = start;
                x0 = from.R00; x1 = from.R10; x2 = from.R20; y0 = from.R01; y1 = from.R11; y2 = from.R21;
                z0 = from.R02; z1 = from.R12; z2 = from.R22; p0 = from.X; p1 = from.Y; p2 = from.Z;
            }

            for (; link != null; link = link.Next)
            {
                if (link.Slides)
                {
                    if (keep) { link.PivotX = p0; link.PivotY = p1; link.PivotZ = p2; link.Vx = z0; link.Vy = z1; link.Vz = z2; }
                    angle = link.Angle;
                    t = link.Z + values[link.Index];
                }
                else
                {
                    if (keep) { link.PivotX = p0; link.PivotY = p1; link.PivotZ = p2; link.Wx = z0; link.Wy = z1; link.Wz = z2; }
                    angle = link.Angle + values[link.Index];
                    t = link.Z;
                }

                if (t != 0) { p0 += z0 * t; p1 += z1 * t; p2 += z2 * t; }
#if NANOFRAMEWORK_1_0
                c = (float)Math.Cos(angle);
                s = (float)Math.Sin(angle);
#else
                (s, c) = DesktopMath.SinCos(angle);
#endif
                if (link.Square)
                {
                    float u0 = x0 * s - y0 * c; x0 = x0 * c + y0 * s; y0 = z0; z0 = u0;
                    float u1 = x1 * s - y1 * c; x1 = x1 * c + y1 * s; y1 = z1; z1 = u1;
                    float u2 = x2 * s - y2 * c; x2 = x2 * c + y2 * s; y2 = z2; z2 = u2;
                }
                else
                {
                    float u0 = x0 * c + y0 * s; y0 = y0 * c - x0 * s; x0 = u0;
                    float u1 = x1 * c + y1 * s; y1 = y1 * c - x1 * s; x1 = u1;
                    float u2 = x2 * c + y2 * s; y2 = y2 * c - x2 * s; x2 = u2;
                    if (link.Skew)
                    {
                        if ((t = link.Y) != 0) { p0 += y0 * t; p1 += y1 * t; p2 += y2 * t; }
                        c = link.TwistCos;
                        s = link.TwistSin;
                        float v0 = y0 * c + z0 * s; z0 = z0 * c - y0 * s; y0 = v0;
                        float v1 = y1 * c + z1 * s; z1 = z1 * c - y1 * s; y1 = v1;
                        float v2 = y2 * c + z2 * s; z2 = z2 * c - y2 * s; y2 = v2;
                    }
                }

                if ((t = link.X) != 0) { p0 += x0 * t; p1 += x1 * t; p2 += x2 * t; }
            }

            if (tipTurns)
            {
                c = tipCos;
                s = tipSin;
                float u0 = x0 * c + y0 * s; y0 = y0 * c - x0 * s; x0 = u0;
                float u1 = x1 * c + y1 * s; y1 = y1 * c - x1 * s; x1 = u1;
                float u2 = x2 * c + y2 * s; y2 = y2 * c - x2 * s; x2 = u2;
            }

            pose.R00 = x0; pose.R01 = y0; pose.R02 = z0; pose.X = p0;
            pose.R10 = x1; pose.R11 = y1; pose.R12 = z1; pose.Y = p1;
            pose.R20 = x2; pose.R21 = y2; pose.R22 = z2; pose.Z = p2;
        }

        /// <summary>The geometric Jacobian at the last <see cref="Forward"/>: 6 x n row-major, at the tip, in the base frame, linear rows first.</summary>
        public void GetJacobian(float[] result)
        {
            UpdateJacobian();
            int n = Links.Length;
            for (int i = 0; i < n; i++)
            {
                ChainLink link = Links[i];
                result[i] = link.Vx; result[n + i] = link.Vy; result[2 * n + i] = link.Vz;
                result[3 * n + i] = link.Wx; result[4 * n + i] = link.Wy; result[5 * n + i] = link.Wz;
            }
        }

        /// <summary>The tip's velocity J·rates at the last <see cref="Forward"/>. Rates are indexed like the tree's joint values.</summary>
        public void GetVelocity(float[] rates, Twist result)
        {
            UpdateJacobian();
            float v0 = 0, v1 = 0, v2 = 0, w0 = 0, w1 = 0, w2 = 0;
            foreach (ChainLink link in Links)
            {
                float rate = rates[link.Index];
                v0 += link.Vx * rate; v1 += link.Vy * rate; v2 += link.Vz * rate;
                w0 += link.Wx * rate; w1 += link.Wy * rate; w2 += link.Wz * rate;
            }

            result.Linear.Set(v0, v1, v2);
            result.Angular.Set(w0, w1, w2);
        }

        /// <summary>The joint torques τ = Jᵀ·F with which the tip exerts a wrench, at the last <see cref="Forward"/>.</summary>
        /// <param name="wrench">The force in N as its linear part and the moment about the tip in N·m as its angular part, in the base frame.</param>
        /// <param name="result">N·m, or N for a slide, indexed like the tree's joint values. Other joints' entries are left alone.</param>
        public void GetTorques(Twist wrench, float[] result)
        {
            UpdateJacobian();
            Vector3 f = wrench.Linear, m = wrench.Angular;
            foreach (ChainLink link in Links)
            {
                result[link.Index] = link.Vx * f.X + link.Vy * f.Y + link.Vz * f.Z + link.Wx * m.X + link.Wy * m.Y + link.Wz * m.Z;
            }
        }

        /// <summary>Completes each column: (axis × (tip - pivot), axis) if it turns, (axis, 0) if it slides.</summary>
        internal void UpdateJacobian()
        {
            if (HasJacobian) return;
            HasJacobian = true;
            float p0 = Pose.X, p1 = Pose.Y, p2 = Pose.Z;
            for (ChainLink link = Path; link != null; link = link.Next)
            {
                if (link.Slides) continue;
                float x = link.Wx, y = link.Wy, z = link.Wz, r0 = p0 - link.PivotX, r1 = p1 - link.PivotY, r2 = p2 - link.PivotZ;
                link.Vx = y * r2 - z * r1; link.Vy = z * r0 - x * r2; link.Vz = x * r1 - y * r0;
            }

            Coupled?.SumColumns(Path);
        }

        /// <summary>False if the target's position is farther from the first joint than all links laid end to end.</summary>
        internal bool MayReach(Transform target)
        {
            float x = target.X - (upright ? Path.PivotX : start.X);
            float y = target.Y - (upright ? Path.PivotY : start.Y);
            float z = target.Z - (upright ? Path.PivotZ : start.Z);
            return x * x + y * y + z * z < 1.001f * Size * Size;
        }

        /// <summary>Leaves one of <see cref="Joints"/> out of every solve until the next <see cref="Forward"/>.</summary>
        internal void Lock(int joint)
        {
            UpdateJacobian();
            Links[joint].ClearColumn();
        }
    }
}

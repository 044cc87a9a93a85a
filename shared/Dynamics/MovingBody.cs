using System;
using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Dynamics
{
    /// <summary>
    /// One frame's part in the Newton-Euler recursion. Vectors are in the frame's own coordinates and refer to its origin, so the inertia
    /// is used as it is given. The arithmetic is written out on locals, which halves its time.
    /// </summary>
    internal sealed class MovingBody
    {
        public readonly Frame Frame;
        public readonly MovingBody Parent;

        /// <summary>It or a frame that it carries has a mass. The others are left out.</summary>
        public bool Loaded;

        /// <summary>A joint bears it. What is fixed to the ground only passes gravity on.</summary>
        public bool Carried;

        /// <summary>From the parent to the moved joint, before the frame's offset.</summary>
        private readonly Transform moved = new Transform();

        /// <summary>Spin w, its rate e, and the acceleration a of the origin.</summary>
        private float w0, w1, w2, e0, e1, e2, a0, a1, a2;

        /// <summary>The force f and moment n that it needs, with all that it carries.</summary>
        private float f0, f1, f2, n0, n1, n2;
        private bool moves, slides;

        /// <summary>With no frame it is the ground, which carries the root.</summary>
        public MovingBody(Frame frame, MovingBody parent)
        {
            Frame = frame;
            Parent = parent;
        }

        /// <summary>For the ground: gravity enters as an acceleration upward.</summary>
        public void Lift(Vector3 gravity, float weight)
        {
            a0 = -weight * gravity.X; a1 = -weight * gravity.Y; a2 = -weight * gravity.Z;
        }

        public void Place(float[] values)
        {
            Joint joint = Frame.Joint;
            moves = joint != null || Frame.Coupling != null;
            if (!moves) return;
            slides = (joint != null ? joint.Type : Frame.Coupling.Type) == JointType.Prismatic;
            float value = joint != null ? values[joint.Index] : Frame.Coupling.Evaluate(values);
            Transform o = Frame.Origin, t = moved;
            Vector3 axis = Frame.Axis;
            if (slides)
            {
                t.SetIdentity();
                t.SetPosition(axis.X * value, axis.Y * value, axis.Z * value);
                t.SetProduct(o, t);
                return;
            }

#if NANOFRAMEWORK_1_0
            float s = (float)Math.Sin(value), c = (float)Math.Cos(value);
#else
            (float s, float c) = DesktopMath.SinCos(value);
#endif
            t.X = o.X; t.Y = o.Y; t.Z = o.Z;

            // Most joints turn about z or y, which only mixes two columns.
            if (axis.Z == 1 && axis.X == 0 && axis.Y == 0)
            {
                t.R00 = o.R00 * c + o.R01 * s; t.R01 = o.R01 * c - o.R00 * s; t.R02 = o.R02;
                t.R10 = o.R10 * c + o.R11 * s; t.R11 = o.R11 * c - o.R10 * s; t.R12 = o.R12;
                t.R20 = o.R20 * c + o.R21 * s; t.R21 = o.R21 * c - o.R20 * s; t.R22 = o.R22;
            }
            else if (axis.Y == 1 && axis.X == 0 && axis.Z == 0)
            {
                t.R00 = o.R00 * c - o.R02 * s; t.R01 = o.R01; t.R02 = o.R02 * c + o.R00 * s;
                t.R10 = o.R10 * c - o.R12 * s; t.R11 = o.R11; t.R12 = o.R12 * c + o.R10 * s;
                t.R20 = o.R20 * c - o.R22 * s; t.R21 = o.R21; t.R22 = o.R22 * c + o.R20 * s;
            }
            else
            {
                t.SetAxisAngle(axis, value);
                t.SetRotationProduct(o, t);
            }
        }

        /// <summary>The outward step: its motion from its parent's, and what its own body and a payload at its origin need.</summary>
        public void Move(float[] speeds, float[] accelerations, float payload)
        {
            Follow(Parent, moves ? moved : Frame.Origin);
            if (moves) Drive(RateOf(speeds), RateOf(accelerations));
            if (Frame.Offset != null) Follow(this, Frame.Offset);
            if (!(Carried = moves || Parent.Carried)) return;
            f0 = payload * a0; f1 = payload * a1; f2 = payload * a2;
            if (Frame.Inertia != null) Weigh(Frame.Inertia);
            else n0 = n1 = n2 = 0;
        }

        /// <summary>The inward step: its joint takes the part along the axis, and its parent bears the whole.</summary>
        public void Bear(float[] torques)
        {
            if (Frame.Offset != null) HandOn(Frame.Offset, this);
            if (moves)
            {
                Vector3 u = Frame.Axis;
                VectorMath.AddEffort(torques, Frame, slides ? u.X * f0 + u.Y * f1 + u.Z * f2 : u.X * n0 + u.Y * n1 + u.Z * n2);
            }

            if (Parent.Carried) HandOn(moves ? moved : Frame.Origin, Parent);
        }

        /// <summary>Takes the motion of a pose that is fixed to a body: a + e × p + w × (w × p) at its origin, and all turned into it.</summary>
        private void Follow(MovingBody from, Transform t)
        {
            float x = from.w0, y = from.w1, z = from.w2, px = t.X, py = t.Y, pz = t.Z;
            float vx = y * pz - z * py, vy = z * px - x * pz, vz = x * py - y * px;
            float ax = from.a0 + y * vz - z * vy, ay = from.a1 + z * vx - x * vz, az = from.a2 + x * vy - y * vx;
            w0 = t.R00 * x + t.R10 * y + t.R20 * z; w1 = t.R01 * x + t.R11 * y + t.R21 * z; w2 = t.R02 * x + t.R12 * y + t.R22 * z;
            x = from.e0; y = from.e1; z = from.e2;
            e0 = t.R00 * x + t.R10 * y + t.R20 * z; e1 = t.R01 * x + t.R11 * y + t.R21 * z; e2 = t.R02 * x + t.R12 * y + t.R22 * z;
            ax += y * pz - z * py; ay += z * px - x * pz; az += x * py - y * px;
            a0 = t.R00 * ax + t.R10 * ay + t.R20 * az; a1 = t.R01 * ax + t.R11 * ay + t.R21 * az;
            a2 = t.R02 * ax + t.R12 * ay + t.R22 * az;
        }

        /// <summary>Adds the joint's own motion, and the term w × axis that turning it along brings.</summary>
        private void Drive(float speed, float acceleration)
        {
            float x = Frame.Axis.X, y = Frame.Axis.Y, z = Frame.Axis.Z, k = slides ? 2 * speed : speed;
            float d0 = x * acceleration + (w1 * z - w2 * y) * k;
            float d1 = y * acceleration + (w2 * x - w0 * z) * k;
            float d2 = z * acceleration + (w0 * y - w1 * x) * k;
            if (slides)
            {
                a0 += d0; a1 += d1; a2 += d2;
                return;
            }

            e0 += d0; e1 += d1; e2 += d2;
            w0 += x * speed; w1 += y * speed; w2 += z * speed;
        }

        /// <summary>Newton's equation at the centre of mass c, and Euler's about it: I·e + w × I·w.</summary>
        private void Weigh(Inertia body)
        {
            float x = w0, y = w1, z = w2, ex = e0, ey = e1, ez = e2, cx = body.X, cy = body.Y, cz = body.Z, mass = body.Mass;
            float vx = y * cz - z * cy, vy = z * cx - x * cz, vz = x * cy - y * cx;
            float fx = mass * (a0 + (ey * cz - ez * cy) + (y * vz - z * vy));
            float fy = mass * (a1 + (ez * cx - ex * cz) + (z * vx - x * vz));
            float fz = mass * (a2 + (ex * cy - ey * cx) + (x * vy - y * vx));
            f0 += fx; f1 += fy; f2 += fz;
            vx = body.Xx * x + body.Xy * y + body.Xz * z;
            vy = body.Xy * x + body.Yy * y + body.Yz * z;
            vz = body.Xz * x + body.Yz * y + body.Zz * z;
            n0 = body.Xx * ex + body.Xy * ey + body.Xz * ez + (y * vz - z * vy) + (cy * fz - cz * fy);
            n1 = body.Xy * ex + body.Yy * ey + body.Yz * ez + (z * vx - x * vz) + (cz * fx - cx * fz);
            n2 = body.Xz * ex + body.Yz * ey + body.Zz * ez + (x * vy - y * vx) + (cx * fy - cy * fx);
        }

        /// <summary>Moves the force and moment out of a pose, and adds them to another body's or makes them its own.</summary>
        private void HandOn(Transform t, MovingBody to)
        {
            float x = f0, y = f1, z = f2;
            float fx = t.R00 * x + t.R01 * y + t.R02 * z, fy = t.R10 * x + t.R11 * y + t.R12 * z, fz = t.R20 * x + t.R21 * y + t.R22 * z;
            x = n0; y = n1; z = n2;
            if (to == this) f0 = f1 = f2 = n0 = n1 = n2 = 0;
            to.f0 += fx; to.f1 += fy; to.f2 += fz;
            to.n0 += t.R00 * x + t.R01 * y + t.R02 * z + (t.Y * fz - t.Z * fy);
            to.n1 += t.R10 * x + t.R11 * y + t.R12 * z + (t.Z * fx - t.X * fz);
            to.n2 += t.R20 * x + t.R21 * y + t.R22 * z + (t.X * fy - t.Y * fx);
        }

        private float RateOf(float[] rates)
        {
            if (rates == null) return 0;
            return Frame.Joint != null ? rates[Frame.Joint.Index] : Frame.Coupling.Evaluate(rates) - Frame.Coupling.Offset;
        }
    }
}

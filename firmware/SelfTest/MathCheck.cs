using System;
using ArmController.Firmware.Control;
using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Firmware.SelfTest
{
    /// <summary>Known answers. An image whose native methods do not match the libraries runs one function for another, without a word.</summary>
    [MayAllocate]
    internal sealed class MathCheck : Check
    {
        private const float Tolerance = 1e-4f;
        private const string Remedy = " The runtime image does not match this firmware; flash both again";

        private KinematicTree tree;
        private Chain chain;
        private int stage;

        public MathCheck(Machine machine)
            : base(machine)
        {
        }

        public override bool Step()
        {
            if (stage == 0) CheckFunctions();
            else if (stage == 1) MakeArm();
            else if (stage == 2) chain = new Chain(tree, tree.Frames[1]);
            else return CheckKinematics();
            stage++;
            return false;
        }

        private static bool Near(double value, float known) => Scalar.Abs((float)value - known) < Tolerance;

        private void CheckFunctions()
        {
            string wrong = !Near(Math.Sin(1), 0.8414710f) ? "sine" : !Near(Math.Cos(1), 0.5403023f) ? "cosine"
                : !Near(Math.Atan2(1, -2), 2.6779450f) ? "arc tangent" : !Near(Math.Sqrt(2), 1.4142136f) ? "square root" : null;
            if (wrong == null) Pass("math", "sine, cosine, arc tangent and square root give their known answers");
            else Fail("math", "the " + wrong + " is wrong." + Remedy);
        }

        /// <summary>One link, 0.3 m out and 0.4 m up. Compiling a longer chain would not fit in a slice.</summary>
        private void MakeArm()
        {
            var root = new Frame("base", null, null);
            var link = new Frame("link", root, new Joint("link", JointType.Revolute, -3, 3));
            link.SetDenavitHartenberg(0.3f, Scalar.Pi / 2, 0.4f, 0);
            tree = new KinematicTree(new[] { root, link });
        }

        /// <summary>At 30° the tip is at 0.3·(cos 30°, sin 30°), with its z axis level; the twist is that of 2 rad/s.</summary>
        private bool CheckKinematics()
        {
            const float X = 0.2598076f, Y = 0.15f;
            float[] rate = new float[1];
            chain.Forward(new float[] { Scalar.Pi / 6 });
            Transform pose = chain.Pose;
            if (!Near(pose.X, X) || !Near(pose.Y, Y) || !Near(pose.Z, 0.4f) || !Near(pose.R02, 0.5f)) return Fail("kinematics", "the pose of a known arm is wrong." + Remedy);
            var twist = new Twist();
            twist.Linear.Set(-2 * Y, 2 * X, 0);
            twist.Angular.Z = 2;
            DampedLeastSquares.Solve(chain, twist, 1e-3f, 1e-3f, rate);
            return Scalar.Abs(rate[0] - 2) < 0.01f
                ? Pass("kinematics", "the pose and the joint rate of a known arm are right")
                : Fail("kinematics", "the joint rate of a known arm is wrong." + Remedy);
        }
    }
}

using ArmController.Firmware.Boards;
using ArmController.Kinematics;
using ArmController.Motion;

namespace ArmController.Firmware.Timing
{
    /// <summary>
    /// Times the interpreter on real control work: it plans a short move of a made-up arm, and paces and samples it. A tight loop would
    /// say little, because it has no calls and never leaves the cache through which an ESP32 reads its flash.
    /// </summary>
    [MayAllocate]
    internal static class SpeedProbe
    {
        /// <summary>What the timed part costs on the meter, calls included. A test says when a change has made it wrong.</summary>
        public const int Opcodes = 8370;

        private const int Joints = 3, Knots = 5, Frames = 4;
        private const float Period = 0.02f, Way = 0.002f;

        /// <summary>Nanoseconds per opcode.</summary>
        public static int Measure(Board board)
        {
            var joint = new Joint("", JointType.Revolute, -1, 1) { MaxSpeed = 2, MaxAcceleration = 10, MaxJerk = 200 };
            var spline = new JointSpline(new[] { joint, joint, joint }, Knots, Period);
            var pacer = new Pacer(spline, Period);
            float[] values = new float[Joints], target = new float[Joints];
            target[0] = Way;

            long before = board.Now();
            spline.StartDraft();
            spline.DraftLine(values, target, Way);
            spline.Extend(0);
            spline.Extend(0);
            for (int frame = 0; frame < Frames; frame++)
            {
                pacer.Step(false, 1, 1);
                Hermite.GetValues(spline.Knots, spline.Stride, 2 * spline.Stride, Joints, Way, pacer.Offset / Way, values);
            }

            return (int)((board.Now() - before) * 1000 / Opcodes);
        }
    }
}

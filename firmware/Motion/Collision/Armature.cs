using System;
using ArmController.Kinematics;

namespace ArmController.Firmware.Motion.Collision
{
    /// <summary>The steps of an <see cref="Armature"/>'s walk. The values are stored on boards and never change.</summary>
    internal static class ArmatureStep
    {
        /// <summary>Go along the walker's own x, y or z by a number.</summary>
        public const int X = 0, Y = 1, Z = 2;

        /// <summary>Turn about z, or go along it, by a number plus a value, whose index is the next byte.</summary>
        public const int Turn = 3, Slide = 4;

        /// <summary>Turn about x by the angle whose cosine and sine are the next numbers.</summary>
        public const int Twist = 5;

        /// <summary>Note the point; go back to the base; end the slice.</summary>
        public const int Mark = 6, Restart = 7, Pause = 8;
    }

    /// <summary>Finds the ends of the capsules in the base frame, by a walk along the links that the desktop has written down.</summary>
    internal sealed class Armature
    {
        /// <summary>The joints' values, which the caller sets; then those of the followers; then a zero.</summary>
        public readonly float[] Values;

        /// <summary>The x, y and z of each marked point.</summary>
        public readonly float[] Points;

        private readonly byte[] strides;
        private readonly float[] numbers;
        private readonly Coupling[] followers;

        /// <summary>The walker's axes and position during a pause.</summary>
        private readonly float[] paused = new float[12];
        private int stride, number, point;

        public Armature(byte[] strides, float[] numbers, Coupling[] followers, int joints, int points)
        {
            this.strides = strides;
            this.numbers = numbers;
            this.followers = followers;
            Values = new float[joints + followers.Length + 1];
            Points = new float[3 * points];
        }

        /// <summary>Begins a walk at <see cref="Values"/>.</summary>
        public void Start()
        {
            stride = number = point = 0;
            int at = Values.Length - 1 - followers.Length;
            foreach (Coupling follower in followers) Values[at++] = follower.Evaluate(Values);
        }

        /// <summary>One slice. True once <see cref="Points"/> is complete.</summary>
        public bool Continue()
        {
            float x0 = 1, x1 = 0, x2 = 0, y0 = 0, y1 = 1, y2 = 0, z0 = 0, z1 = 0, z2 = 1, p0 = 0, p1 = 0, p2 = 0, c, s, t;
            float[] given = numbers, points = Points, f = paused;
            byte[] walk = strides;
            int i = stride, n = number, m = point, end = walk.Length;
            if (i > 0)
            {
                x0 = f[0]; x1 = f[1]; x2 = f[2]; y0 = f[3]; y1 = f[4]; y2 = f[5];
                z0 = f[6]; z1 = f[7]; z2 = f[8]; p0 = f[9]; p1 = f[10]; p2 = f[11];
            }

            while (i < end)
            {
                switch (walk[i++])
                {
                    case ArmatureStep.X:
                        t = given[n++]; p0 += x0 * t; p1 += x1 * t; p2 += x2 * t;
                        break;
                    case ArmatureStep.Y:
                        t = given[n++]; p0 += y0 * t; p1 += y1 * t; p2 += y2 * t;
                        break;
                    case ArmatureStep.Z:
                        t = given[n++]; p0 += z0 * t; p1 += z1 * t; p2 += z2 * t;
                        break;
                    case ArmatureStep.Turn:
                        t = given[n++] + Values[walk[i++]];
                        c = (float)Math.Cos(t);
                        s = (float)Math.Sin(t);
                        t = x0 * c + y0 * s; y0 = y0 * c - x0 * s; x0 = t;
                        t = x1 * c + y1 * s; y1 = y1 * c - x1 * s; x1 = t;
                        t = x2 * c + y2 * s; y2 = y2 * c - x2 * s; x2 = t;
                        break;
                    case ArmatureStep.Slide:
                        t = given[n++] + Values[walk[i++]]; p0 += z0 * t; p1 += z1 * t; p2 += z2 * t;
                        break;
                    case ArmatureStep.Twist:
                        c = given[n++];
                        s = given[n++];
                        t = y0 * c + z0 * s; z0 = z0 * c - y0 * s; y0 = t;
                        t = y1 * c + z1 * s; z1 = z1 * c - y1 * s; y1 = t;
                        t = y2 * c + z2 * s; z2 = z2 * c - y2 * s; y2 = t;
                        break;
                    case ArmatureStep.Mark:
                        points[m] = p0; points[m + 1] = p1; points[m + 2] = p2;
                        m += 3;
                        break;
                    case ArmatureStep.Restart:
                        x0 = y1 = z2 = 1;
                        x1 = x2 = y0 = y2 = z0 = z1 = p0 = p1 = p2 = 0;
                        break;
                    default:
                        f[0] = x0; f[1] = x1; f[2] = x2; f[3] = y0; f[4] = y1; f[5] = y2;
                        f[6] = z0; f[7] = z1; f[8] = z2; f[9] = p0; f[10] = p1; f[11] = p2;
                        stride = i; number = n; point = m;
                        return false;
                }
            }

            return true;
        }
    }
}

using System;

namespace ArmController.Motion
{
    /// <summary>
    /// The joint values along one piece of a <see cref="JointSpline"/>, for less than half of what <see cref="Hermite"/> costs: it keeps
    /// the piece as polynomials, and only for the joints that move. Loading a piece costs more than one plain sample.
    /// </summary>
    internal sealed class SplineSampler
    {
        /// <summary>Radians or metres. A joint that moves less over a piece only shows the rounding of its knots.</summary>
        private const float Rounding = 2e-6f;

        private readonly JointSpline spline;
        private readonly float[] values;
        private readonly Cubic[] cubics;

        /// <summary>The first of a list, which the interpreter walks in half the opcodes of an array.</summary>
        private Cubic moving;

        public SplineSampler(JointSpline spline)
        {
            this.spline = spline;
            values = new float[spline.JointCount];
            cubics = new Cubic[values.Length];
            for (int i = 0; i < cubics.Length; i++) cubics[i] = new Cubic { Joint = i };
        }

        /// <summary>Whether it has a piece as that is now, after loading it if it may.</summary>
        public bool Prepare(int piece, bool mayLoad)
        {
            if (piece == spline.Copied) return true;
            if (!mayLoad) return false;
            spline.Copied = piece;
            float[] knots = spline.Knots;
            int count = values.Length, from = spline.Before(piece) * spline.Stride, to = piece * spline.Stride;
            float length = spline.Length[piece];
            Array.Copy(knots, from, values, 0, count);
            moving = null;
            for (int i = 0; i < count; i++)
            {
                float start = knots[from], way = knots[to] - start, m0 = knots[from++ + count] * length, m1 = knots[to++ + count] * length;
                if (way * way + 0.1f * (m0 * m0 + m1 * m1) < Rounding * Rounding) continue;
                Cubic cubic = cubics[i];
                cubic.Start = start;
                cubic.Linear = m0;
                cubic.Cube = m0 + m1 - 2 * way;
                cubic.Square = way - m0 - cubic.Cube;
                cubic.Next = moving;
                moving = cubic;
            }

            return true;
        }

        /// <summary>The joint values at a share <paramref name="t"/> of the loaded piece.</summary>
        public void GetValues(float t, float[] result)
        {
            Array.Copy(values, result, result.Length);
            for (Cubic c = moving; c != null; c = c.Next) result[c.Joint] = c.Start + t * (c.Linear + t * (c.Square + t * c.Cube));
        }

        private sealed class Cubic
        {
            public Cubic Next;
            public int Joint;
            public float Start, Linear, Square, Cube;
        }
    }
}

using ArmController.Geometry;

namespace ArmController.Motion
{
    /// <summary>Cubic pieces between knots. A knot is the values of n joints followed by their n slopes, at some place in an array.</summary>
    internal static class Hermite
    {
        /// <summary>The joint values at a share <paramref name="t"/> of the piece between two knots.</summary>
        public static void GetValues(float[] knots, int from, int to, int count, float length, float t, float[] result)
        {
            // q = q0 + (q1 - q0)·t²·(3 - 2t) + length·t·(1 - t)·(m0·(1 - t) - m1·t)
            float u = 1 - t, rise = t * t * (3 - 2 * t), first = length * t * u * u, second = length * t * t * u;
            int next = to - from, nextSlope = next + count;
            for (int at = from, end = from + count; at < end; at++)
            {
                float start = knots[at];
                result[at - from] = start + ((knots[at + next] - start) * rise + knots[at + count] * first - knots[at + nextSlope] * second);
            }
        }

        /// <summary>Writes the knot that lies at a share of a piece. It may replace either end.</summary>
        public static void GetKnot(float[] knots, int from, int to, int count, float length, float t, int result)
        {
            float u = 1 - t, rise = t * t * (3 - 2 * t), first = length * t * u * u, second = length * t * t * u;
            float riseRate = 6 * t * u / length, firstRate = u * (1 - 3 * t), secondRate = t * (2 - 3 * t);
            for (int end = from + count; from < end;)
            {
                float start = knots[from], way = knots[to] - start, m0 = knots[from++ + count], m1 = knots[to++ + count];
                knots[result] = start + (way * rise + m0 * first - m1 * second);
                knots[result++ + count] = way * riseRate + m0 * firstRate - m1 * secondRate;
            }
        }

        /// <summary>Whether one cubic leaves a range after its start. The slopes are per length of the piece.</summary>
        public static bool Leaves(float start, float end, float m0, float m1, float lower, float upper)
        {
            if (end < lower || end > upper) return true;

            // It stays within the hull of its Bézier points.
            float near = start + m0 / 3, far = end - m1 / 3;
            if (near >= lower && near <= upper && far >= lower && far <= upper) return false;

            // Its turning points are the roots of m0 + 2b·t + 3c·t².
            float way = end - start, b = 3 * way - 2 * m0 - m1, c = m0 + m1 - 2 * way, root = Scalar.Sqrt(b * b - 3 * c * m0);
            float q = b < 0 ? root - b : -root - b;
            for (int i = 0; i < 2; i++)
            {
                float above = i == 0 ? q : m0, below = i == 0 ? 3 * c : q;
                if (above * below <= 0 || above * above >= below * below) continue;
                float t = above / below, value = start + t * (m0 + t * (b + t * c));
                if (value < lower || value > upper) return true;
            }

            return false;
        }
    }
}

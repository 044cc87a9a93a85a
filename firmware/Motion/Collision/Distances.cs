using System;
using ArmController.Geometry;

namespace ArmController.Firmware.Motion.Collision
{
    /// <summary>Distances from a segment, whose ends are three numbers each at two places in an array of points.</summary>
    internal static class Distances
    {
        /// <summary>Metres to which the distance from a box is found, and the tries that this may take.</summary>
        private const float Precision = 2e-6f;
        private const int MaxTries = 6;

        /// <summary>To another segment. Either may be a point.</summary>
        public static float ToSegment(float[] points, int a, int b, int c, int d)
        {
            float x = points[a], y = points[a + 1], z = points[a + 2];
            float u0 = points[b] - x, u1 = points[b + 1] - y, u2 = points[b + 2] - z;
            float w0 = points[c], w1 = points[c + 1], w2 = points[c + 2];
            float v0 = points[d] - w0, v1 = points[d + 1] - w1, v2 = points[d + 2] - w2;
            x -= w0; y -= w1; z -= w2;
            float uu = u0 * u0 + u1 * u1 + u2 * u2 + 1e-14f, vv = v0 * v0 + v1 * v1 + v2 * v2 + 1e-14f, uv = u0 * v0 + u1 * v1 + u2 * v2;
            float uw = u0 * x + u1 * y + u2 * z, vw = v0 * x + v1 * y + v2 * z;

            // The nearest points of the two lines, then of each segment to the other's point in turn.
            float above = uv * vw - vv * uw, below = uu * vv - uv * uv;
            float s = above <= 0 ? 0 : above >= below ? 1 : above / below, t = (uv * s + vw) / vv;
            t = t < 0 ? 0 : t > 1 ? 1 : t;
            s = (uv * t - uw) / uu;
            s = s < 0 ? 0 : s > 1 ? 1 : s;
            x += u0 * s - v0 * t; y += u1 * s - v1 * t; z += u2 * s - v2 * t;
            return (float)Math.Sqrt(x * x + y * y + z * z);
        }

        /// <summary>From the segment's own bounding box to a box: quick, and never more than the distance. 0 if they overlap.</summary>
        public static float BoundToBox(float[] points, int a, int b, float[] boxes, int box)
        {
            float square = 0;
            for (int end = box + 3; box < end; box++)
            {
                float p = points[a++], q = points[b++], gap = boxes[box] - (p > q ? p : q);
                if (gap > 0 || (gap = (p < q ? p : q) - boxes[box + 3]) > 0) square += gap * gap;
            }

            return (float)Math.Sqrt(square);
        }

        /// <summary>
        /// To a box, or less than zero by the depth of the deepest point. That is convex along the segment, so the tangents at two
        /// places on either side of its least value cross below it, and nearer to it.
        /// </summary>
        public static float ToBox(float[] points, int a, int b, float[] boxes, int box)
        {
            float low = 0, high = 1, atLow = Probe(points, a, b, 0, boxes, box, out float falling);
            if (falling >= 0) return atLow;
            float atHigh = Probe(points, a, b, 1, boxes, box, out float rising), bound = atHigh;
            for (int i = 0; i < MaxTries && rising > 0; i++)
            {
                float t = (atLow - atHigh + rising * high - falling * low) / (rising - falling);
                bound = atLow + falling * (t - low);
                float distance = Probe(points, a, b, t, boxes, box, out float slope);
                if (distance - bound < Precision || slope == 0) return distance;
                if (slope < 0) { low = t; atLow = distance; falling = slope; }
                else { high = t; atHigh = distance; rising = slope; }
            }

            return bound;
        }

        /// <summary>The signed distance at a share of the segment, and its slope there.</summary>
        private static float Probe(float[] points, int a, int b, float t, float[] boxes, int box, out float slope)
        {
            float square = 0, dot = 0, nearest = float.MinValue, outward = 0;
            for (int end = box + 3; box < end; box++)
            {
                float p = points[a++], way = points[b++] - p, gap = (p += way * t) - boxes[box + 3];
                if ((p = boxes[box] - p) > gap) { gap = p; way = -way; }
                if (gap > 0) { square += gap * gap; dot += gap * way; }
                else if (gap > nearest) { nearest = gap; outward = way; }
            }

            if (square > 0) nearest = Scalar.Sqrt(square);
            slope = square > 0 ? dot / nearest : outward;
            return nearest;
        }
    }
}

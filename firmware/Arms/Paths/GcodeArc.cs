using System;
using ArmController.Firmware.Gcode;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Motion;

namespace ArmController.Firmware.Arms.Paths
{
    /// <summary>Works out the circle of a G2 or G3.</summary>
    internal static class GcodeArc
    {
        /// <summary>Metres. An end may miss the circle by the first always, and up to the second if that is a thousandth of the radius.</summary>
        private const float SmallMiss = 5e-6f, LargeMiss = 5e-4f;

        /// <summary>Sets a path's arc. Null unless there is none that fits.</summary>
        public static Outcome Set(GcodeBlock block, Coordinates coordinates, ToolPath path)
        {
            // In the plane, x and y are the two axes that follow the normal, so a positive turn is anticlockwise seen from its tip.
            int normal = block.ArcAxis, first = (normal + 1) % 3, second = (normal + 2) % 3;
            float x = coordinates.Way(first), y = coordinates.Way(second), chord = x * x + y * y, unit = block.Unit / 1000;
            float sense = block.Codes[Group.Motion] == Code.Clockwise ? -1 : 1, i, j;
            if ((block.Words & Word.R) != 0)
            {
                if (chord == 0) return GcodeRefusals.CircleByRadius();
                float radius = block.Get('R') * unit, half = 0.5f * Scalar.Sqrt(chord);
                if (Scalar.Abs(radius) < half - SmallMiss) return GcodeRefusals.RadiusTooSmall();

                // The centre lies to the left of the chord for a short anticlockwise arc; a negative R asks for the long one.
                float aside = Scalar.Sqrt(radius * radius - half * half) / (2 * half) * (radius < 0 ? -sense : sense);
                i = 0.5f * x - aside * y;
                j = 0.5f * y + aside * x;
            }
            else
            {
                i = (block.Words & Word.I << first) == 0 ? 0 : block.Values['I' - 'A' + first] * unit;
                j = (block.Words & Word.I << second) == 0 ? 0 : block.Values['I' - 'A' + second] * unit;
                float radius = Scalar.Sqrt(i * i + j * j), miss = Scalar.Abs(Scalar.Sqrt((x - i) * (x - i) + (y - j) * (y - j)) - radius);
                if (radius < 1e-7f) return GcodeRefusals.RadiusTooSmall();
                if (miss > SmallMiss * block.Unit && (miss > LargeMiss || miss > 0.001f * radius)) return GcodeRefusals.OffTheCircle(miss);
            }

            float sweep = (float)Math.Atan2(sense * (j * x - i * y), i * i + j * j - i * x - j * y);
            path.Sweep = sweep < 5e-7f ? sweep + Scalar.TwoPi : sweep;
            Place(path.Radial, normal, -i, -j);
            Place(path.Tangent, normal, sense * j, -sense * i);
            return null;
        }

        private static void Place(Vector3 result, int normal, float x, float y)
        {
            if (normal == 2) result.Set(x, y, 0);
            else if (normal == 1) result.Set(y, 0, x);
            else result.Set(0, x, y);
        }
    }
}

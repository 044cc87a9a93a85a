using System;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;

namespace ArmController.Firmware.Gcode
{
    /// <summary>
    /// The circle of a G2 or G3, in metres from its start. In its plane, x and y are the two axes that follow the normal, so a positive
    /// turn is anticlockwise seen from the normal's tip.
    /// </summary>
    internal static class ArcCentre
    {
        /// <summary>
        /// An end may miss the circle by this much. Rounding the start, the end and the centre to two decimals of a millimetre
        /// makes up to 0.028 mm; three decimals of an inch make 0.072 mm.
        /// </summary>
        private const float MissInMillimetres = 3e-5f, MissInInches = 1.27e-4f;

        /// <summary>It may miss by up to this if that is a thousandth of the radius.</summary>
        private const float LargeMiss = 5e-4f;

        /// <summary>Finds the centre (i, j) of the arc that ends at (x, y). Null unless there is none that fits.</summary>
        public static Outcome Find(GcodeBlock block, float x, float y, out float i, out float j)
        {
            float unit = block.Unit / 1000, allowed = block.Codes[Group.Units] == Code.Inches ? MissInInches : MissInMillimetres, radius;
            if ((block.Words & Word.R) == 0)
            {
                int first = (block.ArcAxis + 1) % 3, second = (first + 1) % 3;
                i = (block.Words & Word.I << first) == 0 ? 0 : block.Values['I' - 'A' + first] * unit;
                j = (block.Words & Word.I << second) == 0 ? 0 : block.Values['I' - 'A' + second] * unit;
                radius = Scalar.Sqrt(i * i + j * j);
                float miss = Scalar.Abs(Scalar.Sqrt((x - i) * (x - i) + (y - j) * (y - j)) - radius);
                if (miss <= allowed || (miss <= LargeMiss && miss <= 0.001f * radius)) return null;
                return radius == 0 ? GcodeRefusals.RadiusTooSmall() : GcodeRefusals.OffTheCircle(miss);
            }

            i = j = 0;
            radius = block.Get('R') * unit;
            float half = 0.5f * Scalar.Sqrt(x * x + y * y);
            if (half == 0) return GcodeRefusals.CircleByRadius();
            if (Scalar.Abs(radius) < half - allowed) return GcodeRefusals.RadiusTooSmall();

            // The centre lies to the left of the chord for a short anticlockwise arc; a negative R asks for the long one.
            float aside = Scalar.Sqrt(radius * radius - half * half) / (2 * half) * (radius < 0 ? -Sense(block) : Sense(block));
            i = 0.5f * x - aside * y;
            j = 0.5f * y + aside * x;
            return null;
        }

        /// <summary>1 for an anticlockwise arc, and -1 for a clockwise one.</summary>
        public static float Sense(GcodeBlock block) => block.Codes[Group.Motion] == Code.Clockwise ? -1 : 1;

        /// <summary>The arc's angle, up to a full turn; or 0 if its radius has been rounded away, which leaves a line.</summary>
        public static float Sweep(GcodeBlock block, float x, float y, float i, float j)
        {
            float square = i * i + j * j;
            if (square < 1e-14f) return 0;
            float sweep = (float)Math.Atan2(Sense(block) * (j * x - i * y), square - i * x - j * y);
            return sweep < 5e-7f ? sweep + Scalar.TwoPi : sweep;
        }
    }
}

#if !NANOFRAMEWORK_1_0
using System;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ArmController.Geometry
{
    /// <summary>For compiled code only, where a call into the C library for a sine costs a kernel more than its own arithmetic.</summary>
    internal static class DesktopMath
    {
        /// <summary>Radians. Beyond this, taking off half turns would lose digits.</summary>
        private const float Largest = 1e4f;

        /// <summary>Adding this rounds a double to a whole number, which is then in its lowest bits.</summary>
        private const double Rounder = 3L << 51;

        /// <summary>Both Taylor series side by side, within a quarter turn of zero. Before rounding they are within 1e-10.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static (float Sin, float Cos) SinCos(float angle)
        {
            if (!(MathF.Abs(angle) < Largest)) return MathF.SinCos(angle);
            Vector128<double> x = Vector128.Create((double)angle), rounder = Vector128.Create(Rounder);
            Vector128<double> halfTurns = Vector128.MultiplyAddEstimate(x, Vector128.Create(1 / Math.PI), rounder);
            x = Vector128.MultiplyAddEstimate(halfTurns - rounder, Vector128.Create(-Math.PI), x);
            Vector128<double> square = x * x, sum = Terms(-1307674368000, -87178291200);
            sum = Vector128.MultiplyAddEstimate(sum, square, Terms(6227020800, 479001600));
            sum = Vector128.MultiplyAddEstimate(sum, square, Terms(-39916800, -3628800));
            sum = Vector128.MultiplyAddEstimate(sum, square, Terms(362880, 40320));
            sum = Vector128.MultiplyAddEstimate(sum, square, Terms(-5040, -720));
            sum = Vector128.MultiplyAddEstimate(sum, square, Terms(120, 24));
            sum = Vector128.MultiplyAddEstimate(sum, square, Terms(-6, -2));
            sum = Vector128.MultiplyAddEstimate(sum, square, Terms(1, 1)) * x.WithElement(1, 1);

            // An odd number of half turns changes both signs.
            sum ^= halfTurns << 63;
            return ((float)sum[0], (float)sum[1]);
        }

        /// <summary>A coefficient of the sine and one of the cosine, from their factorials.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector128<double> Terms(double sine, double cosine) => Vector128.Create(1 / sine, 1 / cosine);
    }
}
#endif

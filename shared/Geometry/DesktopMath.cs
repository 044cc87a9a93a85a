#if !NANOFRAMEWORK_1_0
using System;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ArmController.Geometry
{
    /// <summary>For compiled code only. A call into the C library makes a kernel put all of its registers away, which costs more than the sine.</summary>
    internal static class DesktopMath
    {
        /// <summary>Radians. Beyond this, taking off half turns would lose digits.</summary>
        private const float Largest = 1e4f;

        /// <summary>Both Taylor series side by side, within a quarter turn of zero. Before rounding they are within 1e-10.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static (float Sin, float Cos) SinCos(float angle)
        {
            if (!(MathF.Abs(angle) < Largest)) return MathF.SinCos(angle);
            double halfTurns = Math.Round(angle * (1 / Math.PI)), x = angle - halfTurns * Math.PI;
            double sign = 1 - 2 * (double.ConvertToIntegerNative<int>(halfTurns) & 1);
            Vector128<double> x2 = Vector128.Create(x * x), x4 = x2 * x2;
            Vector128<double> low = Terms(1, 1) - x2 * Terms(6, 2) + x4 * (Terms(120, 24) - x2 * Terms(5040, 720));
            Vector128<double> high = Terms(362880, 40320) - x2 * Terms(39916800, 3628800)
                + x4 * (Terms(6227020800, 479001600) - x2 * Terms(1307674368000, 87178291200));
            Vector128<double> both = (low + x4 * x4 * high) * Vector128.Create(sign * x, sign);
            return ((float)both[0], (float)both[1]);
        }

        /// <summary>A coefficient of the sine and one of the cosine, from their factorials.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector128<double> Terms(double sine, double cosine) => Vector128.Create(1 / sine, 1 / cosine);
    }
}
#endif

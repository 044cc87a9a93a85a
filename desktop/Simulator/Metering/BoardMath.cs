namespace ArmController.Simulator;

/// <summary>What metered code calls for <see cref="Math"/>. An ESP32's runtime narrows each argument, and computes in single precision.</summary>
internal static class BoardMath
{
    public static double Sin(double x) => Tally.IsDouble ? Math.Sin(x) : MathF.Sin((float)x);

    public static double Cos(double x) => Tally.IsDouble ? Math.Cos(x) : MathF.Cos((float)x);

    public static double Tan(double x) => Tally.IsDouble ? Math.Tan(x) : MathF.Tan((float)x);

    public static double Asin(double x) => Tally.IsDouble ? Math.Asin(x) : MathF.Asin((float)x);

    public static double Acos(double x) => Tally.IsDouble ? Math.Acos(x) : MathF.Acos((float)x);

    public static double Atan(double x) => Tally.IsDouble ? Math.Atan(x) : MathF.Atan((float)x);

    public static double Atan2(double y, double x) => Tally.IsDouble ? Math.Atan2(y, x) : MathF.Atan2((float)y, (float)x);

    public static double Sqrt(double x) => Tally.IsDouble ? Math.Sqrt(x) : MathF.Sqrt((float)x);

    public static double Cbrt(double x) => Tally.IsDouble ? Math.Cbrt(x) : MathF.Cbrt((float)x);

    public static double Exp(double x) => Tally.IsDouble ? Math.Exp(x) : MathF.Exp((float)x);

    public static double Pow(double x, double y) => Tally.IsDouble ? Math.Pow(x, y) : MathF.Pow((float)x, (float)y);

    public static double Floor(double x) => Tally.IsDouble ? Math.Floor(x) : MathF.Floor((float)x);
}

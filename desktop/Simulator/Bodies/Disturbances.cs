using System.Globalization;
using ArmController.Robots;
using Point = System.Numerics.Vector3;

namespace ArmController.Simulator;

/// <summary>The faults <c>push:NEWTON_SECONDS[/DIRECTION]</c> and <c>slope:DEGREES[/DIRECTION]</c>, as they unfold in time.</summary>
internal sealed class Disturbances
{
    private const float PushSeconds = 0.1f, MaxPush = 100, MaxSlope = 45;

    /// <summary>Radians per second at which the floor is tilted.</summary>
    private const float TiltRate = 5 * MathF.PI / 180;

    private readonly List<(Point Force, double End)> pushes = [];
    private Point wantedTilt;
    private double time;

    /// <summary>The force on the torso, in the floor's frame.</summary>
    public Point Force { get; private set; }

    /// <summary>The floor's turn from level, as a rotation vector, and its rate.</summary>
    public Point Tilt { get; private set; }

    /// <inheritdoc cref="Tilt"/>
    public Point TiltSpeed { get; private set; }

    /// <summary>A fault's size times the unit vector of its direction, which is in degrees to the left of straight ahead.</summary>
    public static Point Parse(string kind, string? what)
    {
        (string unit, float most) = kind == "push" ? ("NEWTON_SECONDS", MaxPush) : ("DEGREES", MaxSlope);
        float[] numbers = [.. (what ?? "").Split('/').Select(part => float.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out float x) ? x : float.NaN)];
        float size = numbers[0], direction = numbers.ElementAtOrDefault(1);
        if (numbers.Length > 2 || !(Math.Abs(size) <= most && Math.Abs(direction) <= 360))
        {
            throw new InputException($"the fault '{kind}' is written {kind}:{unit} or {kind}:{unit}/DIRECTION, with a size up to {most} and a direction in degrees up to 360");
        }

        (float sin, float cos) = MathF.SinCos(float.DegreesToRadians(direction));
        return size * new Point(cos, sin, 0);
    }

    /// <summary>Starts a push toward the direction, or starts to tilt the floor so that it rises that way.</summary>
    public void Start(string kind, string? what, float heading)
    {
        Point vector = Point.Transform(Parse(kind, what), System.Numerics.Matrix4x4.CreateRotationZ(heading));
        if (kind == "push") pushes.Add((vector / PushSeconds, time + PushSeconds));
        else wantedTilt = Point.Cross(vector, Point.UnitZ) * float.DegreesToRadians(1);
    }

    /// <summary>Tilts the floor at once, before the robot is put on it.</summary>
    public void Settle() => Tilt = wantedTilt;

    public void Advance(double seconds)
    {
        double middle = time + seconds / 2;
        time += seconds;
        Force = Point.Zero;
        foreach ((Point force, double end) in pushes) Force += middle < end ? force : Point.Zero;
        Point toGo = wantedTilt - Tilt;
        TiltSpeed = toGo / Math.Max((float)seconds, toGo.Length() / TiltRate);
        Tilt += TiltSpeed * (float)seconds;
    }
}

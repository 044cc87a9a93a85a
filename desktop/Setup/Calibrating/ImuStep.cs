using System.Numerics;
using ArmController.Geometry;
using ArmController.Robots;
using Vector3 = System.Numerics.Vector3;

namespace ArmController.Setup;

/// <summary>The gyro's bias and the accelerometer's offset from a level base, and the chip's mounting from one tilt forward.</summary>
internal sealed class ImuStep(Session session, ImuSpec imu)
{
    private const float Gravity = 9.80665f;

    /// <summary>Within 12° of one of its own axes the chip is taken to be mounted square, and the rest to be its offset.</summary>
    private const float SquareCosine = 0.978f;

    /// <summary>In m/s² and °/s: the most that a still chip's readings stray, and the least that a tilt changes them (6°).</summary>
    private const double ForceStray = 0.6, RateStray = 3, LeastTilt = 1;

    private readonly Dialogue dialogue = session.Dialogue;
    private readonly Vector3 scale = Of(imu.AccelScale);

    public void Run()
    {
        session.Hands?.TiltForward(0);
        if (Rest("Stand the base level, or a biped's torso upright, and let go. Enter measures; s skips the IMU:") is not var (level, bias)) return;
        if (Math.Abs((level * scale).Length() - Gravity) > 2 || bias.Length() > 30)
        {
            dialogue.Say("The IMU does not read like a sound chip at rest, and is left as it is; see armctl selftest.");
            return;
        }

        Vector3 up = Vector3.Normalize(level * scale), configured = Axis(0, 0, 1);
        up = Vector3.Dot(up, configured) > SquareCosine ? configured : Square(up);
        Vector3 forward = Across(Forward(level, up) ?? Axis(1, 0, 0), up) ?? Across(configured, up)!.Value, left = Vector3.Cross(up, forward);
        var mounting = new Transform();
        mounting.SetRotation(forward.X, forward.Y, forward.Z, left.X, left.Y, left.Z, up.X, up.Y, up.Z);
        var rpy = new Geometry.Vector3();
        mounting.GetRollPitchYaw(rpy);
        Vector3 offset = level - Gravity * up / scale;
        if (Vector3.Dot(up, configured) < 0.9999 || Vector3.Dot(forward, Axis(1, 0, 0)) < 0.9999)
        {
            session.Edits.Set("imu.rpy", ConfigEdits.List(new double[] { rpy.X, rpy.Y, rpy.Z }.Select(double.RadiansToDegrees), 1));
        }

        session.Edits.Set("imu.accel_offset", ConfigEdits.List([offset.X, offset.Y, offset.Z], 2));
        session.Edits.Set("imu.gyro_bias", ConfigEdits.List([bias.X, bias.Y, bias.Z], 2));
    }

    private static Vector3 Of(double[] values) => new((float)values[0], (float)values[1], (float)values[2]);

    private static Vector3 Square(Vector3 way) =>
        new[] { Vector3.UnitX, Vector3.UnitY, Vector3.UnitZ, -Vector3.UnitX, -Vector3.UnitY, -Vector3.UnitZ }.FirstOrDefault(axis => Vector3.Dot(axis, way) > SquareCosine, way);

    /// <summary>The unit vector of a vector's part at right angles to another, if it has such a part.</summary>
    private static Vector3? Across(Vector3 vector, Vector3 up) => vector - up * Vector3.Dot(vector, up) is var part && part.Length() > 0.5 ? Vector3.Normalize(part) : null;

    /// <summary>An axis of the base, along the chip's axes, as the config has it.</summary>
    private Vector3 Axis(float x, float y, float z)
    {
        var axis = new Geometry.Vector3(x, y, z);
        imu.Mounting.RotateBack(axis, axis);
        return new Vector3(axis.X, axis.Y, axis.Z);
    }

    /// <summary>Leaning forward turns the felt "up" backward. The difference of two readings is free of the offset.</summary>
    private Vector3? Forward(Vector3 level, Vector3 up)
    {
        if (session.Hands is { CanTilt: false }) return null;
        session.Hands?.TiltForward(15);
        Vector3? forward = null;
        while (forward is null && Rest("Prop up its back edge, so that it leans forward by 10 to 30 degrees. Enter measures; s skips this:") is var (tilted, _))
        {
            Vector3 change = (level - tilted) * scale;
            if (change.Length() > LeastTilt) forward = Across(Vector3.Normalize(change), up);
            if (forward is null) dialogue.Say("  It does not lean enough.");
        }

        session.Hands?.TiltForward(0);
        if (forward is null) return null;
        dialogue.Choose("Stand it level again, and press Enter:");
        return Vector3.Dot(forward.Value, Axis(1, 0, 0)) > SquareCosine ? null : Square(forward.Value);
    }

    /// <summary>The mean force and rate while it is still, or null if the user skips.</summary>
    private (Vector3 Force, Vector3 Rate)? Rest(string question)
    {
        while (dialogue.Choose(question, "skip") == "")
        {
            double[][] readings = session.Board.Imu();
            double[] mean = [.. Enumerable.Range(0, 6).Select(i => readings.Average(reading => reading[i]))];
            if (readings.All(reading => Enumerable.Range(0, 6).All(i => Math.Abs(reading[i] - mean[i]) < (i < 3 ? ForceStray : RateStray)))) return (Of(mean), Of(mean[3..]));
            dialogue.Say("  It moved during the measurement.");
            if (dialogue.Automatic) break;
        }

        return null;
    }
}

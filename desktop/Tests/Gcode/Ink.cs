using System.Numerics;

namespace ArmController.Tests;

/// <summary>Where a rig's tool has been with the pen on the paper, frame by frame, in millimetres.</summary>
internal sealed class Ink
{
    public Ink(Rig rig)
    {
        bool lifts = rig.Config.Section<Robots.PenConfig>().IsFlat;
        rig.Simulation.FrameDone += _ =>
        {
            Vector3 tool = rig.Tool();
            if (lifts ? rig.Machine.Servos.Gripper.Share > 0 : tool.Z < 0.1) Spots.Add(tool with { Z = 0 });
        };
    }

    public List<Vector3> Spots { get; } = [];

    /// <summary>No ink lies off these polylines, and every part of them has some.</summary>
    public void AssertIs(double tolerance, params Vector3[][] strokes)
    {
        (Vector3 From, Vector3 To)[] segments = [.. strokes.SelectMany(stroke => stroke.Zip(stroke.Skip(1)))];
        Assert.All(Spots.Distinct(), spot => Assert.InRange(segments.Min(part => spot.DistanceToSegment(part.From, part.To)), 0, tolerance));
        IEnumerable<Vector3> wanted = segments.SelectMany(part => Enumerable.Range(0, 11).Select(i => Vector3.Lerp(part.From, part.To, i / 10f)));
        Assert.All(wanted, point => Assert.InRange(Spots.Min(spot => (spot - point).Length()), 0, 0.4));
    }
}

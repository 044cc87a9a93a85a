using ArmController.Firmware.Motion.Collision;
using ArmController.Kinematics;
using Vector3 = System.Numerics.Vector3;

namespace ArmController.Robots;

/// <summary>
/// A capsule, one of its ends or the tool's bare point, with the hinges from the base to it and its ends at the joints' zero.
/// </summary>
internal sealed record Solid(Frame Frame, Hinge[] Path, Vector3 From, Vector3 To, float Radius)
{
    public Hinge? Body => Path.LastOrDefault();

    public bool IsPoint => Radius == 0;
}

/// <summary>
/// A joint between two parts: the most metres that a unit of it moves one against the other, and the radians that it turns it.
/// </summary>
internal sealed record Lever(Joint Joint, float Length, float Turn);

/// <summary>A part, and the <see cref="Obstacle"/> from whose centre line or surface its own keeps a least distance.</summary>
internal sealed record Pair(Solid Part, int Kind, Solid? Other, int Box, float Least)
{
    private const float Speck = 2e-6f;

    /// <summary>From the obstacle outward. Joints that cannot change the distance are left out.</summary>
    public Lever[] Levers { get; } = LeversOf(Part, Kind, Other);

    public float Sweep => Levers.Sum(lever => lever.Length);

    /// <summary>The name of the obstacle.</summary>
    public string Against => Other?.Frame.Name ?? (Kind == Obstacle.Box ? $"keep-out box {Box + 1}" : "the floor");

    /// <summary>What a board says of it.</summary>
    public string Refusal => Part.IsPoint ? $"The tool would {(Kind == Obstacle.Box ? "enter" : "go below")} {Against}"
        : $"Link {Part.Frame.Name} would touch {(Other is null ? "" : "link ")}{Against}";

    public override string ToString() => $"{Part.Frame.Name} and {Against}";

    private static Lever[] LeversOf(Solid part, int kind, Solid? other)
    {
        Hinge[] theirs = other?.Path ?? [];
        bool ChangesNothing(Hinge hinge) => kind switch
        {
            Obstacle.Floor => hinge.Slides ? Math.Abs(hinge.Axis.Z) < Speck : Vector3.Cross(hinge.Axis, Vector3.UnitZ).Length() < Speck,
            Obstacle.Link => !hinge.Slides && hinge.DistanceTo(other!.From) + hinge.DistanceTo(other.To) < Speck,
            _ => false,
        };
        Hinge[] between = [.. theirs.Except(part.Path).Reverse().Concat(part.Path.Except(theirs)).SkipWhile(ChangesNothing)];

        // Working inward, the part is always within a reach of these points.
        List<Lever> levers = [];
        Vector3[] points = [part.From, part.To];
        float reach = 0;
        foreach (Hinge hinge in Enumerable.Reverse(between))
        {
            float length = hinge.Slides ? 1 : reach + points.Max(hinge.DistanceTo);
            if (length < Speck) continue;
            levers.InsertRange(0,
                hinge.Drivers.Select(each => new Lever(each.Joint, length * each.Factor, hinge.Slides ? 0 : each.Factor)));
            reach += hinge.Travel;
            if (hinge.Slides) continue;
            reach += points.Max(point => Vector3.Distance(point, hinge.Pivot));
            points = [hinge.Pivot];
        }

        return [.. levers.Where(lever => lever.Length > 0)];
    }
}

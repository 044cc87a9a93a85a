namespace ArmController.Robots;

/// <summary>Where a terminal's wire goes.</summary>
internal enum Net
{
    Ground,
    Logic,
    Sda,
    Scl,
    ServoGround,
    ServoPower,
    ServoBus,

    /// <summary>To a pin of the controller, and nowhere else.</summary>
    Pin,

    /// <summary>To the part that this one is plugged into.</summary>
    Parent,
}

/// <summary>One connection of a part. <paramref name="Far"/> is what the other end is labelled, on the controller or the parent.</summary>
internal sealed record Terminal(string Name, Net Net, string Far = "")
{
    /// <summary>The kind of wire that it is drawn as.</summary>
    public Net Looks { get; init; } = Net;

    /// <summary>The resistor that pulls it up to 3.3 V, if any.</summary>
    public string? PullUp { get; init; }
}

/// <summary>A box of the diagram. <paramref name="Item"/> is its line in the parts list.</summary>
internal sealed record Part(string Item, string[] Caption, Terminal[] Terminals)
{
    /// <summary>The parts that are plugged into this one.</summary>
    public Part[] Children { get; init; } = [];

    /// <summary>Terminals on the side of the children, for servo power and the servo bus.</summary>
    public Terminal[] PowerSide { get; init; } = [];

    public bool IsServo { get; init; }
}

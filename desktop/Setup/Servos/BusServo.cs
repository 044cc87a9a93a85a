using ArmController.Client;
using static ArmController.Setup.ServoBus;

namespace ArmController.Setup;

/// <summary>One servo's registers as they were read, and the lasting changes that can be made to it.</summary>
internal sealed class BusServo
{
    private const int Sts3215 = 777, MultiTurnBit = 0x10;

    private readonly ServoBus bus;
    private readonly byte[] memory;

    private BusServo(ServoBus bus, byte[] memory) => (this.bus, this.memory) = (bus, memory);

    public int Id => memory[ServoBus.Id];

    public string ModelName => Word(memory, Model) switch { Sts3215 => "STS3215", 2825 => "STS3250", var other => $"model {other}" };

    public int Counts => Signed(Word(memory, Position), 15);

    public int Lowest => Word(memory, LowestGoal);

    public int Highest => Word(memory, HighestGoal);

    /// <summary>What the servo itself takes off its readings, so that nobody else must.</summary>
    public int Offset => Signed(Word(memory, HomingOffset), 11);

    /// <summary>The load, in percent, that the servo takes for an overload if it lasts.</summary>
    public int Overload => memory[OverloadTorque];

    public double Voltage => memory[Volts] / 10.0;

    public int Temperature => memory[Celsius];

    public bool Holds => memory[TorqueEnable] != 0;

    /// <summary>Whether <see cref="Repair"/> has something to do.</summary>
    public bool NeedsRepair => memory[Mode] != 0 || (memory[Phase] & MultiTurnBit) != 0 || Lowest >= Highest;

    /// <summary>What would keep the firmware from driving it, in words.</summary>
    public IEnumerable<string> Flaws
    {
        get
        {
            if (memory[Mode] != 0) yield return $"is in mode {memory[Mode]}, in which it does not hold a position";
            if ((memory[Phase] & MultiTurnBit) != 0) yield return "counts whole turns, so it can report a position outside 0 to 4095";
            if (Lowest >= Highest) yield return "has limits that leave it no range of positions";
            if (memory[Faults] != 0) yield return $"reports {Firmware.Drivers.Sts3215.Complaint(memory[Faults])}";
        }
    }

    /// <summary>Reads a servo that has answered a scan. Two with one id talk over each other.</summary>
    public static BusServo Read(ServoBus bus, int id) => new(bus, bus.Read(id, 0, Faults + 1) ?? throw new LinkException(
        $"id {id} gives no whole answer. If two servos have that id, as all new ones have id 1, connect one at a time"));

    public void SetId(int id) => Change(id, (ServoBus.Id, id));

    /// <summary>Makes it hold positions within one turn. Its offset stays, and so do limits that are of use.</summary>
    public void Repair()
    {
        (int, int)[] limits = Lowest < Highest ? [] : [(LowestGoal, 0), (LowestGoal + 1, 0), (HighestGoal, 0xFF), (HighestGoal + 1, 0x0F)];
        Change(Id, [(Mode, 0), (Phase, memory[Phase] & ~MultiTurnBit), .. limits]);
    }

    private void Change(int idAfter, params (int Register, int Value)[] changes)
    {
        // The older SCS servos have their lock elsewhere.
        if (ModelName.StartsWith("model", StringComparison.Ordinal))
        {
            throw new LinkException($"id {Id} is {ModelName}, which is no STS3215");
        }

        if (Holds)
        {
            throw new LinkException($"id {Id} is holding a position. Support the robot, switch the servos off and on, and try again");
        }

        bus.Write(Id, Locked, 0);
        if (bus.Read(Id, Locked, 1) is not [0]) throw new LinkException($"id {Id} would not unlock its settings; nothing was changed");
        foreach ((int register, int value) in changes) bus.Write(Id, register, value);
        bus.Write(idAfter, Locked, 1);
        if (changes.Any(change => bus.Read(idAfter, change.Register, 1)?[0] != change.Value))
        {
            throw new LinkException($"id {Id} did not take the change. Check its cable and its supply, and list the servos again");
        }
    }
}

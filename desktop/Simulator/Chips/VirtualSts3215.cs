using ArmController.Firmware.Drivers;

namespace ArmController.Simulator;

/// <summary>
/// The memory of one STS3215, and what it makes of its settings: its mode, limits, way of counting and overload threshold.
/// </summary>
internal sealed class VirtualSts3215
{
    private const int Model = 3, IdRegister = 5, Lowest = 9, Highest = 11, MostTorque = 16, Phase = 18, Offset = 31, Mode = 33;
    private const int OverloadTime = 35, OverloadTorque = 36, TorqueEnable = 40, Goal = 42, TorqueLimit = 48, Lock = 55;
    private const int Position = 56, Volts = 62, Celsius = 63, Faults = 65, MultiTurnBit = 0x10;

    /// <summary>Counts from its goal at which it pushes with all the torque that it may.</summary>
    private const int Blocked = 60;

    private readonly Func<double> counts;
    private readonly byte[] memory = new byte[256 + 256], lasting = new byte[TorqueEnable];
    private double easySince;
    private bool overloaded;
    private byte status;

    /// <summary>
    /// As it leaves the factory, but for its id. <paramref name="counts"/> is where its shaft is, less its homing offset.
    /// </summary>
    public VirtualSts3215(int id, Func<double> counts)
    {
        this.counts = counts;
        Store(Model, 777 & 0xFF, 777 >> 8, (byte)id);
        Store(Highest, 0xFF, 0x0F);
        Store(MostTorque, 1000 & 0xFF, 1000 >> 8);
        Store(OverloadTime, 200, 80);
        Reset();
    }

    public int Id => memory[IdRegister];

    public bool Unplugged { get; set; }

    /// <summary>How many of the next requests it will miss.</summary>
    public int Misses { get; set; }

    public byte Status
    {
        get => (byte)(status | (overloaded ? Sts3215.Overload : 0));
        set => status = value;
    }

    /// <summary>The counts that it holds; null with its torque off, or in a mode that takes no goal.</summary>
    public double? Holds => memory[TorqueEnable] != 1 || memory[Mode] != 0 ? null
        : Word(Lowest) < Word(Highest) ? Math.Clamp(Word(Goal), Word(Lowest), Word(Highest))
        : Word(Goal);

    /// <summary>Loses power for a moment.</summary>
    public void Reset()
    {
        Array.Clear(memory);
        lasting.CopyTo(memory, 0);
        (memory[TorqueLimit], memory[TorqueLimit + 1], memory[Lock]) = (memory[MostTorque], memory[MostTorque + 1], 1);
        overloaded = false;
    }

    /// <summary>Changes its settings for good, as another program may have.</summary>
    public void Store(int register, params ReadOnlySpan<byte> data)
    {
        data.CopyTo(lasting.AsSpan(register));
        data.CopyTo(memory.AsSpan(register));
    }

    public void Write(int register, ReadOnlySpan<byte> data)
    {
        if (memory[Lock] == 0 && register + data.Length <= lasting.Length) Store(register, data);
        else data.CopyTo(memory.AsSpan(register));
    }

    public ReadOnlySpan<byte> Read(int register, int count)
    {
        // Counting whole turns, it takes the offset off the sensor's reading and does not bring the result back into one turn.
        int position = (int)Math.Round(counts()), offset = (Word(Offset) & 0x7FF) * ((Word(Offset) & 0x800) == 0 ? 1 : -1);
        position = (memory[Phase] & MultiTurnBit) == 0 ? position & 0xFFF : ((position + offset) & 0xFFF) - offset;
        if (position < 0) position = 0x8000 - position;
        (memory[Position], memory[Position + 1]) = ((byte)position, (byte)(position >> 8));
        (memory[Volts], memory[Celsius], memory[Faults]) = (74, 30, Status);
        return memory.AsSpan(register, count);
    }

    /// <summary>Lets time pass. It reports an overload once it has pushed above its threshold for too long, and until that ends.</summary>
    public void Strain(double seconds)
    {
        bool strained = Holds is { } goal && Math.Abs(goal - counts()) > Blocked && Word(TorqueLimit) > 10 * memory[OverloadTorque];
        if (!strained) easySince = seconds;
        overloaded = seconds - easySince > 0.01 * memory[OverloadTime];
    }

    private int Word(int register) => memory[register] | memory[register + 1] << 8;
}

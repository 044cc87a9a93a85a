using ArmController.Firmware.Boards;

namespace ArmController.Simulator;

/// <summary>How a virtual board is set up.</summary>
internal sealed record SimulationOptions
{
    /// <summary>Its storage. The config is stored there at power-on unless a robot already is.</summary>
    public VirtualFlash Flash { get; init; } = new();

    /// <summary>What its clock reads at power-on.</summary>
    public long StartMicroseconds { get; init; }

    /// <summary>Counts the device code's opcodes and charges virtual time for them.</summary>
    public bool Meter { get; init; }

    public int OpcodeNanoseconds { get; init; } = 1000;

    /// <summary>What an opcode costs until the first control step, if that differs: a board on which the speed probe misleads.</summary>
    public int? ProbeNanoseconds { get; init; }

    /// <summary>Whether the meter adds up opcodes by method, which makes it slower.</summary>
    public bool Profile { get; init; }

    /// <summary>Whether metered code takes its sines and roots in double precision, like nanoCLR on a PC and unlike an ESP32.</summary>
    public bool DoublePrecision { get; init; }

    /// <summary>Whether a metered run throws after the frame in which the firmware fell into one of the interpreter's traps.</summary>
    public bool FailOnTrap { get; init; } = true;

    /// <summary>Puts something between the firmware and the virtual board at each boot, such as a recorder.</summary>
    public Func<Board, Board>? Tap { get; init; }

    /// <summary>Moves the robot in MuJoCo.</summary>
    public bool Physics { get; init; }

    /// <summary>Faults as typed: KIND[:WHAT]@SECONDS.</summary>
    public IReadOnlyList<string> Faults { get; init; } = [];

    /// <summary>The seed of all noise.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>Leaves the flash as it is, like a board fresh from <c>armctl flash</c>.</summary>
    public bool Blank { get; init; }
}

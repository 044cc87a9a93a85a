using System;
using System.Collections.Generic;
using ArmController.Firmware.Boards;
using nanoFramework.Hardware.Esp32;

namespace ArmController.Firmware.Esp32;

/// <summary>The state that nanoFramework's native drivers keep, above a board that stands for the wires. One per thread.</summary>
internal sealed class FakeEsp32
{
    [ThreadStatic]
    private static FakeEsp32 current;

    public FakeEsp32(Board wires)
    {
        Wires = wires;
        current = this;
        Adapter = new Esp32Board();
    }

    public static FakeEsp32 Current => current;

    public Board Wires { get; }

    /// <summary>The code under test.</summary>
    public Board Adapter { get; }

    /// <summary>What went wrong without an exception, as it would on the chip.</summary>
    public List<string> Harm { get; } = [];

    public Dictionary<DeviceFunction, int> PinFunctions { get; } = [];

    public HashSet<string> PortsTaken { get; } = [];

    /// <summary>By slot.</summary>
    public HashSet<int> OpenFiles { get; } = [];

    /// <summary>The one flag that all PWM channels share.</summary>
    public bool PwmStarted { get; set; }

    /// <summary>Makes the I2C driver fail in a way that is neither a NACK nor a timeout.</summary>
    public bool I2cDriverFault { get; set; }

    /// <summary>Makes the PWM driver refuse to start a channel, as some runtimes do at 50 Hz.</summary>
    public bool PwmDriverFault { get; set; }

    /// <summary>A serial port has been written to since boot.</summary>
    public bool HasWritten { get; set; }

    public int I2cDevices { get; set; }

    public int PinOf(DeviceFunction function) => PinFunctions.TryGetValue(function, out int pin) && pin is >= 0 and <= 48 ? pin : throw new ArgumentException($"{function} has no pin");
}

/// <summary>Hides <see cref="System.Threading.Thread"/> from the adapter: a sleep ends on a 10 ms tick, and one of zero only yields.</summary>
internal static class Thread
{
    public static void Sleep(int milliseconds)
    {
        for (; milliseconds > 0; milliseconds -= 10) FakeEsp32.Current.Wires.SleepToTick();
    }
}

/// <summary>Hides <see cref="System.IO.File"/> from the adapter: only the internal drive exists.</summary>
internal static class File
{
    public static bool Exists(string path) => FakeEsp32.Current.Wires.Load(Slot(path)) is not null;

    public static byte[] ReadAllBytes(string path) => FakeEsp32.Current.Wires.Load(Slot(path)) ?? throw new System.IO.IOException(path);

    public static void WriteAllBytes(string path, byte[] bytes) => FakeEsp32.Current.Wires.Save(Slot(path), bytes);

    public static int Slot(string path) => path.StartsWith(@"I:\") ? path[^5] - '0' : throw new System.IO.IOException(path);
}

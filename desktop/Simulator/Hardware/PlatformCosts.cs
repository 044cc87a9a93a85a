namespace ArmController.Simulator;

/// <summary>What nanoFramework's own calls take, in opcodes, as measured on a 32-bit ARM nanoCLR under an emulator that counts instructions.</summary>
internal static class PlatformCosts
{
    /// <summary>Up to where the native driver starts; the time on the wire comes on top.</summary>
    public const int I2cTransfer = 420;

    /// <summary>Measured for a read. A write makes the same struct, and is taken to cost the same.</summary>
    public const int PinAccess = 310;

    /// <summary>The most that was measured.</summary>
    public const int Collection = 1700;
}

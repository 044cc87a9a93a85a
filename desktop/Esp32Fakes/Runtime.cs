using ArmController.Firmware.Boards;
using ArmController.Firmware.Esp32;

namespace nanoFramework.Hardware.Esp32
{
    internal enum DeviceFunction
    {
        I2C1_DATA = 0x20100,
        I2C1_CLOCK,
        COM2_TX = 0x30200,
        COM2_RX,
        COM3_TX = 0x30300,
        COM3_RX,
        PWM1 = 0x40100,
        PWM2 = 0x40200,
    }

    internal static class Configuration
    {
        public static void SetPinFunction(int pin, DeviceFunction value)
        {
            FakeEsp32 chip = FakeEsp32.Current;
            int channels = chip.Wires.Chip switch { Chip.Esp32S3 => 8, Chip.Esp32C3 => 6, _ => 16 };
            if (value >= DeviceFunction.PWM1 + channels * 0x100) chip.Harm.Add("wrote past the table of PWM pins");
            chip.PinFunctions[value] = pin;
        }
    }

    internal static class HighResTimer
    {
        public static ulong GetCurrent() => (ulong)FakeEsp32.Current.Wires.Now();
    }
}

namespace nanoFramework.Runtime.Native
{
    internal static class GC
    {
        public static uint Run(bool compactHeap)
        {
            if (compactHeap && FakeEsp32.Current.HasWritten) FakeEsp32.Current.Harm.Add("moved a buffer that a serial write may still use");
            return (uint)FakeEsp32.Current.Wires.CollectGarbage();
        }
    }

    internal static class Power
    {
        public static void RebootDevice() => FakeEsp32.Current.Wires.Reboot();
    }

    internal static class SystemInfo
    {
        public static System.Version Version => new(1, 17, 0, 257);

        public static string TargetName => FakeEsp32.Current.Wires.Chip switch { Chip.Esp32S3 => "ESP32_S3_OCTAL", Chip.Esp32C3 => "ESP32_C3", _ => "ESP32_PSRAM_REV3" };
    }
}

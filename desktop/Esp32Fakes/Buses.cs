using System.Collections.Generic;
using ArmController.Firmware.Boards;
using ArmController.Firmware.Esp32;
using nanoFramework.Hardware.Esp32;

namespace System.IO.Ports
{
    internal sealed class SerialPort
    {
        private readonly FakeEsp32 chip = FakeEsp32.Current;
        private readonly Queue<byte> ring = new();
        private readonly string name;
        private readonly int baud;
        private SerialLine wire;
        private int ringSize;

        public SerialPort(string portName, int baudRate)
        {
            if (!chip.PortsTaken.Add(portName)) throw new ArgumentException("the port is taken");
            (name, baud) = (portName, baudRate);
        }

        public int ReadBufferSize { get; set; } = 256;

        public int ReceivedBytesThreshold { get; set; } = 1;

        public int BytesToRead
        {
            get
            {
                byte[] burst = new byte[SerialLine.ReceiveRing];
                int count = wire.Read(burst, 0, burst.Length);
                for (int i = 0; i < count && ring.Count < ringSize; i++) ring.Enqueue(burst[i]);
                if (count > 0 && ring.Count >= ReceivedBytesThreshold) chip.Harm.Add("a serial event allocated");
                return ring.Count;
            }
        }

        public void Open()
        {
            if (name == "COM1" || (name == "COM3" && chip.Wires.Chip == Chip.Esp32C3)) throw new InvalidOperationException("the debugger's port, or none");
            DeviceFunction tx = name == "COM2" ? DeviceFunction.COM2_TX : DeviceFunction.COM3_TX;
            wire = chip.Wires.OpenSerial(name[3] - '2', chip.PinOf(tx), chip.PinOf(tx + 1), baud);
            ringSize = ReadBufferSize;
        }

        public void Dispose() => chip.PortsTaken.Remove(name);

        public int Read(byte[] buffer, int offset, int count)
        {
            if (count > ring.Count) throw new TimeoutException("this read would wait for ever");
            for (int i = 0; i < count; i++) buffer[offset + i] = ring.Dequeue();
            return count;
        }

        public void Write(byte[] buffer, int offset, int count)
        {
            long before = chip.Wires.Now();
            chip.HasWritten = true;
            wire.Write(buffer, offset, count);
            if (chip.Wires.Now() - before > 100) chip.Harm.Add("a serial write slept");
        }
    }
}

namespace System.Device.I2c
{
    internal enum I2cBusSpeed
    {
        StandardMode = 100_000,
        FastMode = 400_000,
        FastModePlus = 1_000_000,
    }

    internal enum I2cTransferStatus
    {
        FullTransfer = 1,
        ClockStretchTimeout = 2,
        SlaveAddressNotAcknowledged = 4,
    }

    internal sealed record SpanByte(byte[] Array, int Start, int Length);

    internal sealed record I2cTransferResult(I2cTransferStatus Status);

    internal sealed record I2cConnectionSettings(int BusId, int Address, I2cBusSpeed Speed);

    internal sealed class I2cDevice
    {
        private readonly FakeEsp32 chip = FakeEsp32.Current;
        private readonly I2cTarget wire;

        public I2cDevice(I2cConnectionSettings settings)
        {
            if (settings.BusId != 1) throw new ArgumentException("no such bus");
            wire = chip.Wires.OpenI2c(chip.PinOf(DeviceFunction.I2C1_DATA), chip.PinOf(DeviceFunction.I2C1_CLOCK), (int)settings.Speed).Open(settings.Address);
            chip.I2cDevices++;
        }

        public void Dispose() => chip.I2cDevices--;

        public I2cTransferResult Write(SpanByte buffer) => WriteRead(buffer, new([], 0, 0));

        public I2cTransferResult Read(SpanByte buffer) => WriteRead(new([], 0, 0), buffer);

        public I2cTransferResult WriteRead(SpanByte write, SpanByte read) => chip.I2cDriverFault ? throw new InvalidOperationException() : new(
            wire.Transfer(write.Array, write.Length, read.Array, read.Length) switch
            {
                I2cResult.Done => I2cTransferStatus.FullTransfer,
                I2cResult.Stuck => I2cTransferStatus.ClockStretchTimeout,
                _ => I2cTransferStatus.SlaveAddressNotAcknowledged,
            });
    }
}

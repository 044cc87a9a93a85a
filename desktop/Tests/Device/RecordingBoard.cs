using ArmController.Firmware.Boards;
using ArmController.Replay;

namespace ArmController.Tests;

/// <summary>Stands between the firmware and a board for one boot, and writes every answer and output on a <see cref="Tape"/>.</summary>
internal sealed class RecordingBoard : Board
{
    private readonly Board inner;
    private readonly List<byte> tape, written;
    private long now;

    public RecordingBoard(Board inner, List<byte> tape, List<byte> written)
    {
        (this.inner, this.tape, this.written) = (inner, tape, written);
        Put(Mark.Boot, (int)inner.Chip);
    }

    public override Chip Chip => inner.Chip;

    public override int Garbage => (int)Put(Mark.Garbage, inner.Garbage);

    public override long Now() => now += Put(Mark.Now, inner.Now() - now);

    public override void SleepToTick() => inner.SleepToTick();

    public override SerialLine OpenSerial(int unit, int txPin, int rxPin, int baud) => new Serial(this, inner.OpenSerial(unit, txPin, rxPin, baud), unit == 0 ? written : null);

    public override PulsePin[] OpenPulses(int[] pins, int hertz) => [.. inner.OpenPulses(pins, hertz).Select(pin => new Pulse(this, pin))];

    public override I2cBus OpenI2c(int sdaPin, int sclPin, int hertz) => new Bus(this, inner.OpenI2c(sdaPin, sclPin, hertz));

    public override DigitalPin OpenInput(int pin) => new Pin(this, inner.OpenInput(pin));

    public override DigitalPin OpenOutput(int pin, bool high) => new Pin(this, inner.OpenOutput(pin, high));

    public override AnalogPin OpenAnalog(int pin) => new Analog(this, inner.OpenAnalog(pin));

    public override byte[] Load(int slot) => Loaded(inner.Load(slot));

    public override byte[] Load(int slot, int offset, int count) => Loaded(inner.Load(slot, offset, count));

    public override int SizeOf(int slot) => (int)Put(Mark.SizeOf, inner.SizeOf(slot));

    public override void Append(int slot, byte[] bytes, int count)
    {
        Put(Mark.Output, Tape.Digest(bytes, 0, count));
        inner.Append(slot, bytes, count);
    }

    public override void Save(int slot, byte[] bytes)
    {
        Put(Mark.Output, Tape.Digest(bytes, 0, bytes.Length));
        inner.Save(slot, bytes);
    }

    public override int CollectGarbage() => (int)Put(Mark.CollectGarbage, inner.CollectGarbage());

    public override void Reboot() => inner.Reboot();

    private byte[] Loaded(byte[] bytes)
    {
        Put(Mark.Load, bytes is null ? 0 : bytes.Length + 1, bytes);
        return bytes;
    }

    private long Put(Mark mark, long value, ReadOnlySpan<byte> bytes = default)
    {
        tape.Add((byte)mark);
        long rest = value;
        for (; rest >= 0x80; rest >>= 7) tape.Add((byte)(rest | 0x80));
        tape.Add((byte)rest);
        tape.AddRange(bytes);
        return value;
    }

    private sealed class Serial(RecordingBoard board, SerialLine inner, List<byte> written) : SerialLine
    {
        public override int Read(byte[] buffer, int offset, int count)
        {
            count = inner.Read(buffer, offset, count);
            return (int)board.Put(Mark.SerialRead, count, buffer.AsSpan(offset, count));
        }

        public override void Write(byte[] buffer, int offset, int count)
        {
            if (written is null) board.Put(Mark.Output, Tape.Digest(buffer, offset, count));
            else written.AddRange(buffer.AsSpan(offset, count));
            inner.Write(buffer, offset, count);
        }
    }

    private sealed class Pulse(RecordingBoard board, PulsePin inner) : PulsePin
    {
        public override void Write(int steps) => inner.Write((int)board.Put(Mark.Output, steps));
    }

    private sealed class Bus(RecordingBoard board, I2cBus inner) : I2cBus
    {
        public override I2cTarget Open(int address) => new Target(board, inner.Open(address));
    }

    private sealed class Target(RecordingBoard board, I2cTarget inner) : I2cTarget
    {
        public override I2cResult Transfer(byte[] write, int writeCount, byte[] read, int readCount)
        {
            board.Put(Mark.Output, Tape.Digest(write, 0, writeCount));
            I2cResult result = inner.Transfer(write, writeCount, read, readCount);
            return (I2cResult)board.Put(Mark.I2cTransfer, (int)result, read.AsSpan(0, result == I2cResult.Done ? readCount : 0));
        }
    }

    private sealed class Pin(RecordingBoard board, DigitalPin inner) : DigitalPin
    {
        public override bool Read() => board.Put(Mark.DigitalRead, inner.Read() ? 1 : 0) != 0;

        public override void Write(bool high) => inner.Write(board.Put(Mark.Output, high ? 1 : 0) != 0);
    }

    private sealed class Analog(RecordingBoard board, AnalogPin inner) : AnalogPin
    {
        public override int Read() => (int)board.Put(Mark.AnalogRead, inner.Read());
    }
}

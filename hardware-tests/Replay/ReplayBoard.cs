using ArmController.Firmware.Boards;

namespace ArmController.Replay
{
    /// <summary>A board that gives the answers on a tape, and keeps what the firmware writes to the command line.</summary>
    internal sealed class ReplayBoard : Board
    {
        /// <summary>The bytes written since this was last cleared, as decimal numbers.</summary>
        public string Written = "";

        private readonly Tape tape;
        private long now;

        public ReplayBoard(Tape tape)
        {
            this.tape = tape;
            Chip = (Chip)tape.Take(Mark.Boot);
        }

        public override Chip Chip { get; }

        public override int Garbage => (int)tape.Take(Mark.Garbage);

        public override long Now() => now += tape.Take(Mark.Now);

        public override void SleepToTick()
        {
        }

        public override SerialLine OpenSerial(int unit, int txPin, int rxPin, int baud) => new ReplaySerial(tape, unit == 0 ? this : null);

        public override PulsePin[] OpenPulses(int[] pins, int hertz)
        {
            var outputs = new PulsePin[pins.Length];
            for (int i = 0; i < pins.Length; i++) outputs[i] = new ReplayPulse(tape);
            return outputs;
        }

        public override I2cBus OpenI2c(int sdaPin, int sclPin, int hertz) => new ReplayBus(tape);

        public override DigitalPin OpenInput(int pin) => new ReplayPin(tape);

        public override DigitalPin OpenOutput(int pin, bool high) => new ReplayPin(tape);

        public override AnalogPin OpenAnalog(int pin) => new ReplayAnalog(tape);

        public override byte[] Load(int slot)
        {
            int length = (int)tape.Take(Mark.Load) - 1;
            if (length < 0) return null;
            byte[] bytes = new byte[length];
            tape.Fill(bytes, 0, length);
            return bytes;
        }

        public override void Save(int slot, byte[] bytes) => tape.Expect(Tape.Digest(bytes, 0, bytes.Length));

        public override int SizeOf(int slot) => (int)tape.Take(Mark.SizeOf);

        public override byte[] Load(int slot, int offset, int count) => Load(slot);

        public override void Append(int slot, byte[] bytes, int count) => tape.Expect(Tape.Digest(bytes, 0, count));

        public override int CollectGarbage() => (int)tape.Take(Mark.CollectGarbage);

#if NANOFRAMEWORK_1_0
        public override void Compact() => nanoFramework.Runtime.Native.GC.Run(nanoFramework.Runtime.Native.GC.Run(false) < Roomy);
#endif

        public override void Reboot()
        {
        }

        private sealed class ReplaySerial : SerialLine
        {
            private readonly Tape tape;
            private readonly ReplayBoard listener;

            public ReplaySerial(Tape tape, ReplayBoard listener)
            {
                this.tape = tape;
                this.listener = listener;
            }

            public override int Read(byte[] buffer, int offset, int count)
            {
                count = (int)tape.Take(Mark.SerialRead);
                tape.Fill(buffer, offset, count);
                return count;
            }

            public override void Write(byte[] buffer, int offset, int count)
            {
                if (listener == null) tape.Expect(Tape.Digest(buffer, offset, count));
                for (int i = 0; listener != null && i < count; i++) listener.Written += " " + buffer[offset + i].ToString();
            }
        }

        private sealed class ReplayPulse : PulsePin
        {
            private readonly Tape tape;

            public ReplayPulse(Tape tape) => this.tape = tape;

            public override void Write(int steps) => tape.Expect(steps);
        }

        private sealed class ReplayBus : I2cBus
        {
            private readonly ReplayTarget target;

            public ReplayBus(Tape tape) => target = new ReplayTarget(tape);

            public override I2cTarget Open(int address) => target;
        }

        private sealed class ReplayTarget : I2cTarget
        {
            private readonly Tape tape;

            public ReplayTarget(Tape tape) => this.tape = tape;

            public override I2cResult Transfer(byte[] write, int writeCount, byte[] read, int readCount)
            {
                tape.Expect(Tape.Digest(write, 0, writeCount));
                var result = (I2cResult)tape.Take(Mark.I2cTransfer);
                if (result == I2cResult.Done) tape.Fill(read, 0, readCount);
                return result;
            }
        }

        private sealed class ReplayPin : DigitalPin
        {
            private readonly Tape tape;

            public ReplayPin(Tape tape) => this.tape = tape;

            public override bool Read() => tape.Take(Mark.DigitalRead) != 0;

            public override void Write(bool high) => tape.Expect(high ? 1 : 0);
        }

        private sealed class ReplayAnalog : AnalogPin
        {
            private readonly Tape tape;

            public ReplayAnalog(Tape tape) => this.tape = tape;

            public override int Read() => (int)tape.Take(Mark.AnalogRead);
        }
    }
}

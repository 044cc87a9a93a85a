using System;
using System.Text;
using ArmController.Firmware.Boards;
using ArmController.Firmware.Loop;
using ArmController.Firmware.Records;

namespace ArmController.HardwareTests
{
    /// <summary>A board with the test arm stored and no wires. Once a line is typed it allocates nothing.</summary>
    internal sealed class MemoryBoard : Board
    {
        public readonly Controller Controller;

        private readonly byte[][] slots = new byte[4][];
        private readonly Terminal terminal = new Terminal();
        private readonly Board clock;
        private Pulse[] pulses;
        private long now;

        /// <summary>Takes its time and its collector from a real board if one is given; otherwise time passes only in sleeps.</summary>
        public MemoryBoard(Board clock = null, byte[] record = null)
        {
            this.clock = clock;
            RecordStore.Save(this, record ?? TestArm.Record);
            Controller = new Controller(this);
            Finish();
        }

        public override Chip Chip => Chip.Esp32;

        /// <summary>What the firmware has printed since the last line was typed.</summary>
        public string Printed => Encoding.UTF8.GetString(terminal.Output, 0, terminal.Written);

        public int PulseMicroseconds(int servo) => pulses[servo].Duty * 2;

        public void Type(string text)
        {
            terminal.Input = Encoding.UTF8.GetBytes(text);
            TypeAgain();
        }

        public void TypeAgain() => terminal.Taken = terminal.Written = 0;

        /// <summary>Runs until the robot has been at rest and silent for half a second.</summary>
        public void Finish()
        {
            for (int frame = 0, quiet = 0; quiet < 25 && frame < 3000; frame++)
            {
                int written = terminal.Written;
                Controller.RunFrame();
                quiet = Controller.Machine.Still && terminal.Written == written ? quiet + 1 : 0;
            }
        }

        /// <summary>Sends a line, and returns what was printed until the robot was still.</summary>
        public string Run(string line)
        {
            Type(line + "\n");
            Finish();
            return Printed;
        }

        public override long Now() => clock == null ? now += 10 : clock.Now();

        public override void SleepToTick()
        {
            if (clock == null) now += 10000 - now % 10000;
            else clock.SleepToTick();
        }

        public override SerialLine OpenSerial(int unit, int txPin, int rxPin, int baud) => terminal;

        public override PulsePin[] OpenPulses(int[] pins, int hertz)
        {
            var outputs = new PulsePin[pins.Length];
            pulses = new Pulse[pins.Length];
            for (int i = 0; i < pins.Length; i++) outputs[i] = pulses[i] = new Pulse();
            return outputs;
        }

        public override I2cBus OpenI2c(int sdaPin, int sclPin, int hertz) => throw new NotSupportedException();

        public override DigitalPin OpenInput(int pin) => throw new NotSupportedException();

        public override DigitalPin OpenOutput(int pin, bool high) => throw new NotSupportedException();

        public override AnalogPin OpenAnalog(int pin) => throw new NotSupportedException();

        public override byte[] Load(int slot) => slots[slot];

        public override void Save(int slot, byte[] bytes) => slots[slot] = bytes;

        public override int CollectGarbage() => clock == null ? int.MaxValue : clock.CollectGarbage();

        public override void Reboot() => throw new InvalidOperationException("the test arm did not start");

        private sealed class Terminal : SerialLine
        {
            public readonly byte[] Output = new byte[1024];
            public byte[] Input;
            public int Taken, Written;

            public override int Read(byte[] buffer, int offset, int count)
            {
                int taken = 0;
                while (Input != null && taken < count && Taken < Input.Length) buffer[offset + taken++] = Input[Taken++];
                return taken;
            }

            public override void Write(byte[] buffer, int offset, int count)
            {
                for (int i = 0; i < count && Written < Output.Length; i++) Output[Written++] = buffer[offset + i];
            }
        }

        private sealed class Pulse : PulsePin
        {
            public int Duty;

            public override void Write(int steps) => Duty = steps;
        }
    }
}

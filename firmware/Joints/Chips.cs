using System.Collections;
using ArmController.Firmware.Boards;
using ArmController.Firmware.Drivers;
using ArmController.Firmware.Records;

namespace ArmController.Firmware.Joints
{
    /// <summary>The buses, and the chips that drive the servos. Each is null unless the robot has it.</summary>
    internal sealed class Chips
    {
        public readonly SharedBus I2c;
        public readonly Tca9548a Mux;
        public readonly Pca9685 Pca9685;
        public readonly Sts3215Bus ServoBus;

        /// <summary>Whether the servo bus is quick enough to be asked in every frame of a 100 Hz loop, late ones included.</summary>
        public readonly bool ServoBusIsQuick;

        private const int QuickMicroseconds = 5000;

        /// <summary>Opens what the servos need, and gives each its driver.</summary>
        public Chips(Board board, Record record, Servo[] servos)
        {
            RecordReader reader = record.Find(Section.Bus);
            if (reader == null) return;
            int hertz = reader.Int(), sda = reader.Byte(), scl = reader.Byte(), mux = reader.Byte(), address = reader.Byte();
            float clock = reader.Float();
            int enablePin = reader.Int(), baud = reader.Int(), tx = reader.Byte(), rx = reader.Byte(), first = 15, last = 0, pinCount = 0;
            var onBus = new ArrayList();
            for (int i = 0; i < servos.Length; i++)
            {
                Servo servo = servos[i];
                if (servo.Kind == ServoKind.Pin) pinCount++;
                if (servo.Kind == ServoKind.Sts3215) servo.Channel = onBus.Add(new Sts3215(servo.Channel, i));
                if (servo.Kind != ServoKind.Pca9685) continue;
                if (servo.Channel < first) first = servo.Channel;
                if (servo.Channel > last) last = servo.Channel;
            }

            if (hertz != 0) I2c = new SharedBus(board.OpenI2c(sda, scl, hertz));
            if (address != 0) Pca9685 = new Pca9685(I2c, address, clock, first, last);

            // An output is low for a moment when it is opened, so the channels must be silent by then.
            if (enablePin >= 0) Pca9685.Disable = board.OpenOutput(enablePin, true);
            if (mux != 0) Mux = new Tca9548a(I2c, mux);
            if (baud != 0) ServoBus = new Sts3215Bus(board.OpenSerial(1, tx, rx, baud), (Sts3215[])onBus.ToArray(typeof(Sts3215)));
            ServoBusIsQuick = ServoBus != null && ServoBus.BusyMicroseconds(baud) <= QuickMicroseconds;
            if (ServoBus != null && record.Find(Section.Gripper) != null && servos[servos.Length - 1].Kind == ServoKind.Sts3215)
            {
                ServoBus.Gripper = ServoBus.Servos[onBus.Count - 1];
            }

            ServoDriver pins = pinCount == 0 ? null : OpenPins(board, servos, new int[pinCount]);
            foreach (Servo servo in servos) servo.Driver = servo.Kind == ServoKind.Pin ? pins : servo.Kind == ServoKind.Pca9685 ? Pca9685 : ServoBus;
        }

        private static PinServos OpenPins(Board board, Servo[] servos, int[] pins)
        {
            int count = 0;
            foreach (Servo servo in servos)
            {
                if (servo.Kind != ServoKind.Pin) continue;
                pins[count] = servo.Channel;
                servo.Channel = count++;
            }

            return new PinServos(board, pins);
        }
    }
}

using ArmController.Firmware.Boards;
using ArmController.Firmware.Joints;
using ArmController.Firmware.Protocol;
using ArmController.Firmware.Records;
using ArmController.Firmware.Timing;
using ArmController.Kinematics;

namespace ArmController.Firmware.Control
{
    /// <summary>The parts that every robot has. They decide nothing: the state is <see cref="Machine"/>'s.</summary>
    internal abstract class Equipment
    {
        public readonly Board Board;
        public readonly BoardSettings Settings;
        public readonly RobotModel Model;
        public readonly Joint[] Joints;
        public readonly FrameClock Clock;
        public readonly Receiver Receiver;
        public readonly Output Output;
        public readonly Notices Notices;
        public readonly Guard Guard;
        public readonly ServoBank Servos;
        public readonly Sensors Sensors;
        public readonly LoopTiming Timing = new LoopTiming();
        public readonly MotionReadout Readout = new MotionReadout();

        /// <summary>Seconds per frame.</summary>
        public readonly float Period;

        /// <summary>The slot of flash that the robot came from.</summary>
        public readonly int RecordSlot;

        /// <summary>The frame that motion commands move and status reports show.</summary>
        public Frame Tip;

        /// <summary>A biped's torso, which takes the tip's place in reports; null for an arm.</summary>
        public Torso Torso;

        protected Equipment(Board board, Record record)
        {
            Board = board;
            RecordSlot = record.Slot;
            Settings = new BoardSettings(board.Chip, record);
            Model = new RobotModel(record);
            Joints = Model.Tree.Joints;
            Tip = Model.Tool;
            Period = 1f / Settings.LoopHertz;
            Clock = new FrameClock(board, Settings.LoopHertz);
            SerialLine serial = board.OpenSerial(0, Settings.TxPin, Settings.RxPin, Settings.Baud);
            Receiver = new Receiver(serial);
            Output = new Output(board, serial, Settings.Baud);
            Notices = new Notices(Output, Receiver, Clock);
            Guard = new Guard(Joints, Period);
            Servos = new ServoBank(board, record, Joints, Clock);
            Sensors = Servos.Sensors = new Sensors(board, record, Joints, Servos, Guard.Position, Settings.LoopHertz);
        }

        /// <summary>Whether any servo gets a signal, homed or not.</summary>
        public bool Powered
        {
            get
            {
                foreach (Servo servo in Servos.All)
                {
                    if (servo.Mode != ServoMode.Off) return true;
                }

                return false;
            }
        }
    }
}

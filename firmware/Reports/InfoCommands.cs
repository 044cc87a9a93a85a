using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Motion;

namespace ArmController.Firmware.Reports
{
    /// <summary>A command that only prints, and takes no values.</summary>
    internal abstract class InfoCommand : Command
    {
        protected readonly Machine Machine;

        protected InfoCommand(Machine machine, string name)
            : base(name, Kind.Report) => Machine = machine;

        public override Outcome Begin(Line line)
        {
            if (!line.AtEnd) return Refusals.NoValues();
            Print(Machine.Output);
            return Outcome.Ok;
        }

        protected abstract void Print(Output output);
    }

    /// <summary><c>$</c> lists the commands. It also gets <c>$13=0</c> and its like, since a numbered setting has no name.</summary>
    [MayAllocate]
    internal sealed class HelpCommand : InfoCommand
    {
        public HelpCommand(Machine machine)
            : base(machine, "")
        {
        }

        public override Outcome Begin(Line line)
        {
            if (line.AtEnd) return base.Begin(line);
            int number = line.ReadWhole();
            bool unchanged = line.Take('=') && line.ReadNumber() && line.AtEnd && SettingsCommand.Has(Machine, number, line.Number);
            return unchanged ? Outcome.Ok : Refusals.FixedSetting();
        }

        protected override void Print(Output output) =>
            output.WriteLine("[HLP:$$ $# $G $I $J=line $SLP $C $X $H ~ ! ? ctrl-x $Move= $Twist= $Follow= $FollowPose= "
                + "$Pace= $Joints $Tip= $Where= $LOOKAT= $Walk= $Gait= $Relax $Test $Stats $Servo= $Raw $Watchdog=]");
    }

    /// <summary><c>$$</c>: those of grbl's numbered settings that are true of this controller. Senders act on some of them.</summary>
    [MayAllocate]
    internal sealed class SettingsCommand : InfoCommand
    {
        /// <summary>
        /// Number and value: report machine position and buffers, in millimetres; homing; S from 0 to 100; no laser.
        /// Soft limits read as off, or senders would cut a held jog to a box that ends at the origin. Every move is vetted all the same.
        /// </summary>
        private static readonly byte[] Settings = { 10, 3, 13, 0, 20, 0, 21, 0, 22, 1, 30, 100, 31, 0, 32, 0 };

        private const int SoftLimits = 20, FirstTravel = 130, LastTravel = 132;

        public SettingsCommand(Machine machine)
            : base(machine, "$")
        {
        }

        public static bool Has(Machine machine, int number, float value)
        {
            if (number == SoftLimits && value == 1) return true;
            if (number >= FirstTravel && number <= LastTravel) return Travel(machine) == value;
            for (int i = 0; i < Settings.Length; i += 2)
            {
                if (Settings[i] == number) return Settings[i + 1] == value;
            }

            return false;
        }

        protected override void Print(Output output)
        {
            for (int i = 0; i < Settings.Length; i += 2) Print(output, Settings[i], Settings[i + 1]);
            for (int number = FirstTravel, travel = Travel(Machine); number <= LastTravel; number++) Print(output, number, travel);
        }

        private static void Print(Output output, int number, int value) => output.WriteLine("$" + number.ToString() + "=" + value.ToString());

        /// <summary>Millimetres: twice the links and slides laid end to end, so a jog of that length gets as far as the tool can go.</summary>
        private static int Travel(Machine machine)
        {
            float reach = 0;
            for (Frame frame = machine.Model.Tool; frame != null; frame = frame.Parent)
            {
                reach += Length(frame.Origin) + Length(frame.Offset);
                Joint joint = frame.Joint;
                if (joint != null && joint.Type == JointType.Prismatic) reach += Scalar.Max(joint.Upper, -joint.Lower);
            }

            return (int)(2000 * reach + 0.5f);
        }

        private static float Length(Transform t) => t == null ? 0 : Scalar.Sqrt(t.X * t.X + t.Y * t.Y + t.Z * t.Z);
    }

    /// <summary><c>$I</c>: the protocol's version, the robot's name, and the sizes of the queue and the receive buffer.</summary>
    [MayAllocate]
    internal sealed class BuildInfoCommand : InfoCommand
    {
        public BuildInfoCommand(Machine machine)
            : base(machine, "I")
        {
        }

        protected override void Print(Output output)
        {
            // gSender takes a board for grblHAL unless this reply has the word.
            output.WriteLine("[VER:1.1h.20261221.grbl:ArmController " + Machine.Model.Name + "]");
            output.WriteLine("[OPT:VN," + JointSpline.Moves.ToString() + "," + Receiver.Window.ToString() + "]");
        }
    }
}

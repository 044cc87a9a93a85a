using System;
using ArmController.Firmware.Control;
using ArmController.Firmware.Joints;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.SelfTest
{
    /// <summary>One servo's slew to a raw signal. It counts as a jog, so that '!', a reset and every alarm stop it.</summary>
    internal sealed class RawMove : MotionSource
    {
        /// <summary>Whether it was stopped on the way.</summary>
        public bool Stopped;

        private readonly Machine machine;
        private readonly Servo servo;

        private RawMove(Machine machine, Servo servo)
        {
            this.machine = machine;
            this.servo = servo;
        }

        public override MachineState State => MachineState.Jog;

        public override bool Paused => true;

        public bool Running => machine.Source == this;

        /// <summary>Why this robot's servos may not be driven raw, or null.</summary>
        [MayAllocate]
        public static Outcome Refuse(Machine machine) => machine.Torso != null && machine.Homed
            ? new Outcome(8, "A standing biped would fall. Send $SLP and a reset, and hang it up by its torso")
            : null;

        /// <summary>Null if the servos may not be driven now.</summary>
        [MayAllocate]
        public static RawMove Start(Machine machine, int index, float signal)
        {
            if (!machine.DriveRaw(index, signal)) return null;
            var move = new RawMove(machine, machine.Servos.All[index]);
            machine.HandTo(move);
            return move;
        }

        public override bool Advance(float[] wanted)
        {
            Array.Copy(machine.Guard.Position, wanted, wanted.Length);
            return servo.Mode == ServoMode.Raw && servo.Steps != servo.RawGoal;
        }

        public override void CancelJog() => Abort();

        public override void Abort()
        {
            Stopped = true;
            machine.Servos.Stop();
        }
    }
}

using ArmController.Firmware.Control;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Arms.Twisting
{
    /// <summary><c>$Twist=vx,vy,vz,wx,wy,wz</c>: sets the tool's velocity, once queued moves have finished.</summary>
    internal sealed class TwistCommand : Command
    {
        private readonly Machine machine;
        private readonly TwistFollower follower;
        private readonly float[] values = new float[6];

        /// <summary>A biped has no follower.</summary>
        public TwistCommand(Machine machine, TwistFollower follower)
            : base("TWIST")
        {
            this.machine = machine;
            this.follower = follower;
        }

        public override bool Moves(Line line) => true;

        public override Outcome Begin(Line line) => follower == null ? MotionRefusals.NotForBiped() : line.ReadList(values) ?? Outcome.Working;

        public override Outcome Continue()
        {
            Outcome refusal = machine.RefuseMotion();
            if (refusal != null) return refusal;
            if (machine.Checking) return Outcome.Ok;
            if (machine.Source != follower && !machine.Still) return Outcome.Waiting;
            follower.Command(values);
            return Outcome.Ok;
        }
    }
}

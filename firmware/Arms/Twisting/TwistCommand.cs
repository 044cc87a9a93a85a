using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Arms.Twisting
{
    /// <summary><c>$Twist=vx,vy,vz,wx,wy,wz</c>: sets the tool's velocity, once queued moves have finished.</summary>
    internal sealed class TwistCommand : Command
    {
        private readonly Machine machine;
        private readonly TwistFollower follower;
        private readonly float[] values = new float[6];

        public TwistCommand(Machine machine, TwistFollower follower)
            : base("TWIST", Kind.Move)
        {
            this.machine = machine;
            this.follower = follower;
        }

        public override Outcome Begin(Line line) => line.ReadList(values) ?? Outcome.Working;

        public override Outcome Continue()
        {
            if (machine.Checking) return Outcome.Ok;
            if (machine.Source != follower && !machine.Still) return Outcome.Waiting;
            follower.Command(values);
            return Outcome.Ok;
        }
    }
}

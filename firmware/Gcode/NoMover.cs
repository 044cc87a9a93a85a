using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Gcode
{
    /// <summary>The mover of a board with no robot, whose gate lets no move through.</summary>
    internal sealed class NoMover : Mover
    {
        public NoMover()
            : base(false)
        {
        }

        public override Outcome Prepare() => null;

        public override void GetPlannedPose(float[] pose)
        {
        }

        public override Outcome Start(GcodeBlock block, Coordinates coordinates, bool jog) => Outcome.Ok;

        public override Outcome Vet() => Outcome.Ok;

        public override Outcome Commit(Coordinates coordinates) => Outcome.Ok;
    }
}

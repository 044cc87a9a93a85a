using ArmController.Firmware.Gcode;
using ArmController.Firmware.Protocol;
using ArmController.Walking;

namespace ArmController.Firmware.Walking
{
    /// <summary>G-code for legs of two or three joints: dwells, pauses and modes work, and moves are refused.</summary>
    internal sealed class FixedTorsoMover : Mover
    {
        private readonly RockingLegs legs;

        public FixedTorsoMover(RockingLegs legs)
            : base(false) => this.legs = legs;

        public override Outcome Refuse(GcodeBlock block, bool jog) => WalkRefusals.NoTorsoMoves();

        public override Outcome Prepare() => null;

        public override void GetPlannedPose(float[] pose)
        {
            pose[0] = legs.TorsoX;
            pose[1] = legs.TorsoY;
            pose[2] = legs.TorsoZ;
            pose[3] = pose[4] = pose[5] = 0;
        }

        public override Outcome Start(GcodeBlock block, Coordinates coordinates, bool jog) => WalkRefusals.NoTorsoMoves();

        public override Outcome Vet() => WalkRefusals.NoTorsoMoves();

        public override Outcome Commit(Coordinates coordinates) => WalkRefusals.NoTorsoMoves();
    }
}

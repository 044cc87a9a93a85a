using ArmController.Firmware.Gcode;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;

namespace ArmController.Firmware.Arms.Paths
{
    /// <summary>G-code for an arm: rapids, lines, arcs and jogs of the tool.</summary>
    internal sealed class ToolMover : Mover
    {
        /// <summary>Metres. G61 passes only what is not a corner at all, to within this.</summary>
        private const float ExactPath = 1e-6f;

        private readonly Output output;
        private readonly Arm arm;
        private readonly MoveQueue queue;
        private readonly ToolPlanner planner;
        private readonly Vector3 angles = new Vector3();

        public ToolMover(Output output, Arm arm, MoveQueue queue, ToolPlanner planner)
            : base(true)
        {
            this.output = output;
            this.arm = arm;
            this.queue = queue;
            this.planner = planner;
        }

        public override Outcome Prepare() => queue.Prepare();

        public override void GetPlannedPose(float[] pose)
        {
            arm.Chain.Forward(queue.End);
            Transform end = arm.Chain.Pose;
            end.GetRollPitchYaw(angles);
            pose[0] = end.X; pose[1] = end.Y; pose[2] = end.Z;
            pose[3] = angles.X; pose[4] = angles.Y; pose[5] = angles.Z;
        }

        public override Outcome Start(GcodeBlock block, Coordinates coordinates, bool jog)
        {
            int motion = block.Codes[Group.Motion];
            bool differs = coordinates.Aim(block);
            coordinates.GetTarget(planner.Target);
            planner.Path.Sweep = 0;
            Outcome refusal = motion > Code.Line ? GcodeArc.Set(block, coordinates, planner.Path) : null;
            if (refusal != null) return refusal;
            if (!differs && planner.Path.Sweep == 0) return Outcome.Ok;
            if (motion == Code.Rapid) planner.StartRapid(coordinates.Distance());
            else planner.StartPath(coordinates.FeedOf(block), jog);
            return Outcome.Working;
        }

        public override Outcome Vet()
        {
            Outcome outcome = planner.Vet();
            HasRoomToCommit = planner.Move.EndedLightly;
            return outcome;
        }

        public override Outcome Commit(Coordinates coordinates)
        {
            Outcome outcome = planner.Commit();
            if (outcome != Outcome.Ok) return outcome;
            Outcome shortfall = planner.Move.Shortfall;
            if (shortfall == null) coordinates.Arrive();
            else if (shortfall != Outcome.Ok) Report(shortfall);
            return outcome;
        }

        public override void SetCorners(GcodeBlock block)
        {
            int mode = block == null ? Code.Blend : block.Codes[Group.Corners];
            if (mode == Code.ExactStop) planner.Blend = -1;
            else if (mode == Code.ExactPath) planner.Blend = ExactPath;
            else if (block != null && (block.Words & Word.P) != 0) planner.Blend = block.Get('P') * block.Unit / 1000 + ExactPath;
            else planner.Blend = arm.Blend;
        }

        [MayAllocate]
        private void Report(Outcome shortfall) => output.Message("The jog stops short. " + shortfall.Reason);
    }
}

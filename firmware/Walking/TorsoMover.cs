using System;
using ArmController.Firmware.Control;
using ArmController.Firmware.Gcode;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;

namespace ArmController.Firmware.Walking
{
    /// <summary>G-code for a biped: straight moves of the torso over planted feet.</summary>
    internal sealed class TorsoMover : Mover
    {
        private readonly Machine machine;
        private readonly Walker walker;
        private readonly Rehearsal rehearsal;
        private readonly Transform unused = new Transform();
        private readonly float[] target = new float[6];

        /// <summary>Metres per second, or 0 for as fast as is safe.</summary>
        private float feed;

        public TorsoMover(Machine machine, Walker walker, Rehearsal rehearsal)
            : base(false)
        {
            this.machine = machine;
            this.walker = walker;
            this.rehearsal = rehearsal;
        }

        /// <summary>A walker that has lost the joints stands up before it does anything else.</summary>
        private float[] PlannedPose => walker.InControl && machine.Source == walker ? walker.Move.To : walker.Upright;

        public override Outcome Refuse(GcodeBlock block, bool jog) =>
            jog || block.Codes[Group.Motion] > Code.Line ? MotionRefusals.NotForBiped() : null;

        public override Outcome Prepare() => machine.Source == walker || machine.Still ? null : Outcome.Waiting;

        public override void GetPlannedPose(float[] pose) => Array.Copy(PlannedPose, pose, 6);

        public override Outcome Start(GcodeBlock block, Coordinates coordinates, bool jog)
        {
            coordinates.Aim(block);
            coordinates.GetTarget(unused);
            Array.Copy(coordinates.Pose, target, 6);
            feed = block.Codes[Group.Motion] == Code.Rapid ? 0 : coordinates.FeedOf(block);
            rehearsal.StartMove(PlannedPose, target);
            return Outcome.Working;
        }

        public override Outcome Vet() => rehearsal.ContinueMove();

        public override Outcome Commit(Coordinates coordinates)
        {
            if (machine.Checking) return Outcome.Ok;
            if (!machine.Still) return Outcome.Waiting;
            walker.Take(false);
            walker.Move.Start(target, feed, machine.LineCount);
            return Outcome.Ok;
        }
    }
}

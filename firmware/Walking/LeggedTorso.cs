using System;
using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Walking;

namespace ArmController.Firmware.Walking
{
    /// <summary>Shows the walker to status reports, G-code and homing.</summary>
    internal sealed class LeggedTorso : Torso
    {
        private readonly Machine machine;
        private readonly Biped biped;
        private readonly Walker walker;
        private readonly Rehearsal rehearsal;
        private readonly Chain leftLeg;
        private readonly Footprint place = new Footprint();
        private readonly Transform overSole = new Transform();
        private readonly Vector3 angles = new Vector3();
        private readonly float[] target = new float[6];
        private float feed;
        private bool started, rehearsed;

        public LeggedTorso(Machine machine, BipedSettings settings, Walker walker, Rehearsal rehearsal)
        {
            this.machine = machine;
            biped = settings.Biped;
            this.walker = walker;
            this.rehearsal = rehearsal;
            leftLeg = new Chain(machine.Model.Tree, settings.LeftSole);
        }

        public override void GetPose(float[] pose)
        {
            Footprint origin = walker.Origin, planned = walker.Posture.Place;
            if (walker.InControl && !walker.Rising)
            {
                place.SetBeside(origin, planned.X, planned.Y);
                pose[2] = planned.Z;
                angles.Set(walker.Posture.Roll, walker.Posture.Pitch, planned.Heading);
            }
            else
            {
                // No plan says where the torso is, so take the left sole to be flat on the floor, in its place.
                leftLeg.Forward(machine.Guard.Position);
                overSole.SetInverse(leftLeg.Pose);
                overSole.GetRollPitchYaw(angles);
                place.SetBeside(origin, overSole.X, overSole.Y + biped.HalfStance);
                pose[2] = overSole.Z;
            }

            pose[0] = place.X;
            pose[1] = place.Y;
            pose[3] = angles.X;
            pose[4] = angles.Y;
            pose[5] = Footprint.Wrap(origin.Heading + angles.Z);

            // Standing, the ZMP is under the centre of mass, which follows the torso by the share that the feet leave it.
            Gait gait = walker.Gait;
            float share = 1 - 2 * biped.FootShare;
            if (gait.Walking) place.SetBeside(origin, gait.X.Zmp, gait.Y.Zmp);
            else place.SetBeside(origin, share * (planned.X - biped.TorsoX), share * (planned.Y - biped.TorsoY));
            ZmpX = place.X;
            ZmpY = place.Y;
        }

        public override void GetPlannedPose(float[] pose) => Array.Copy(PlannedPose(), pose, 6);

        public override void Stand() => walker.Take(true);

        public override void StartMove(float[] target, float feed)
        {
            Array.Copy(target, this.target, 6);
            this.feed = feed;
            started = rehearsed = false;
        }

        public override Outcome ContinueMove()
        {
            Outcome outcome = machine.RefuseMotion();
            if (outcome != null) return outcome;
            if (!started)
            {
                if (machine.Source != walker && !machine.Still) return Outcome.Waiting;
                rehearsal.StartMove(PlannedPose(), target);
                started = true;
                return Outcome.Working;
            }

            if (!rehearsed)
            {
                outcome = rehearsal.ContinueMove();
                rehearsed = outcome == Outcome.Ok;
                return rehearsed ? Outcome.Working : outcome;
            }

            if (machine.Checking) return Outcome.Ok;
            if (!machine.Still) return Outcome.Waiting;
            walker.Take(false);
            walker.Move.Start(target, feed, machine.LineCount);
            return Outcome.Ok;
        }

        /// <summary>A walker that has lost the joints stands up before it does anything else.</summary>
        private float[] PlannedPose() => walker.InControl && machine.Source == walker ? walker.Move.To : walker.Upright;
    }
}

using ArmController.Firmware.Control;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Walking;

namespace ArmController.Firmware.Walking
{
    /// <summary>Shows the walker to status reports and homing.</summary>
    internal sealed class LeggedTorso : Torso
    {
        private readonly Machine machine;
        private readonly Biped biped;
        private readonly Walker walker;
        private readonly Chain leftLeg;
        private readonly Footprint place = new Footprint();
        private readonly Transform overSole = new Transform();
        private readonly Vector3 angles = new Vector3();

        public LeggedTorso(Machine machine, BipedSettings settings, Walker walker)
        {
            this.machine = machine;
            biped = settings.Biped;
            this.walker = walker;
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

        public override void Stand() => walker.Take(true);
    }
}

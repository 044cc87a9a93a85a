using ArmController.Firmware.Control;
using ArmController.Geometry;
using ArmController.Walking;

namespace ArmController.Firmware.Walking
{
    /// <summary>Shows legs of two or three joints to status reports and homing.</summary>
    internal sealed class RockingTorso : Torso
    {
        private readonly Rocker rocker;
        private readonly Footprint place = new Footprint();

        public RockingTorso(Rocker rocker) => this.rocker = rocker;

        public override void GetPose(float[] pose)
        {
            // It rolls about the sole that it stands on, to the left (-1) or the right (1).
            RockingLegs legs = rocker.Shape;
            float over = rocker.Oscillator.Side * rocker.Oscillator.Rock, roll = over * legs.Roll;
            rocker.GetPlace(place);
            place.SetBeside(place, 0, -over * legs.HalfStance);
            ZmpX = place.X;
            ZmpY = place.Y;
            place.SetBeside(place, legs.TorsoX, legs.TorsoY + over * legs.HalfStance - roll * legs.TorsoZ);
            pose[0] = place.X;
            pose[1] = place.Y;
            pose[2] = legs.TorsoZ * (1 - roll * roll / 2) + Scalar.Abs(roll) * legs.HalfStance;
            pose[3] = roll;
            pose[4] = 0;
            pose[5] = Footprint.Wrap(place.Heading + rocker.Twist);
        }

        public override void Stand() => rocker.Take(true);
    }
}

using ArmController.Geometry;

namespace ArmController.Walking
{
    /// <summary>A pose of the torso over the feet of a gait, and the joint values for it.</summary>
    internal sealed class Posture
    {
        /// <summary>The torso's place, height and heading.</summary>
        public readonly Footprint Place = new Footprint();

        public float Roll, Pitch;

        /// <summary>The torso's pose over the feet, as last solved.</summary>
        public readonly Transform Torso = new Transform();

        private readonly Biped biped;
        private readonly Gait gait;

        public Posture(Biped biped, Gait gait)
        {
            this.biped = biped;
            this.gait = gait;
        }

        /// <summary>Becomes the pose that is a share of the way between two, each X, Y, Z, roll, pitch and yaw.</summary>
        public void SetBetween(float[] from, float[] to, float share)
        {
            float rest = 1 - share;
            Place.Set(from[0] * rest + to[0] * share, from[1] * rest + to[1] * share, from[5] * rest + to[5] * share);
            Place.Z = from[2] * rest + to[2] * share;
            Roll = from[3] * rest + to[3] * share;
            Pitch = from[4] * rest + to[4] * share;
        }

        /// <summary>Becomes the upright pose of the gait's present frame.</summary>
        public void FollowGait()
        {
            gait.GetTorso(Place);
            Roll = Pitch = 0;
        }

        /// <summary>Writes the values of the legs' joints, with the corrections of a balance unless it is null. False if a foot is out of reach.</summary>
        public bool Solve(Balance balance, float[] values)
        {
            Footprint place = Place;
            if (balance == null)
            {
                Torso.SetRollPitchYaw(Roll, Pitch, place.Heading);
                Torso.SetPosition(place.X, place.Y, place.Z);
            }
            else
            {
                // The ankles swing the whole body about the floor beneath it; the hips turn the torso alone.
                float roll = balance.Roll.Ankle, pitch = balance.Pitch.Ankle, ahead = place.Z * pitch, left = -place.Z * roll;
                Brace brace = balance.Brace;
                Torso.SetRollPitchYaw(Roll + roll + brace.Roll, Pitch + pitch + brace.Pitch, place.Heading);
                Torso.SetPosition(
                    place.X + ahead * place.Cos - left * place.Sin,
                    place.Y + ahead * place.Sin + left * place.Cos,
                    place.Z * (1 - (roll * roll + pitch * pitch) / 2) + brace.Rise);
            }

            return biped.Left.Solve(Torso, gait.Left, values) & biped.Right.Solve(Torso, gait.Right, values);
        }

        /// <summary>Adds to solved values what the servos will give under the gait's load.</summary>
        public void AllowForSag(float[] values)
        {
            float load = gait.Load;
            float[] both = biped.SagOnBoth, sags = load > 0 ? biped.SagOnLeft : biped.SagOnRight;
            if (load < 0) load = -load;
            biped.Left.AllowForSag(values, both, sags, load);
            biped.Right.AllowForSag(values, both, sags, load);
        }
    }
}

using ArmController.Geometry;

namespace ArmController.Walking
{
    /// <summary>
    /// The answer to a push that would topple the robot: one foot is thrown out that way, about as fast as the joints go, and the other
    /// is put down. The robot holds that until it has stopped rocking, and draws its feet in as far as a step needs to close them.
    /// </summary>
    internal sealed class Lunge
    {
        /// <summary>A <see cref="LungeShape"/> for each way of a push, standing and walking.</summary>
        public float[] Shapes;

        /// <summary>Frames for which the pose is held, and in which the feet are then drawn in.</summary>
        public int HoldFrames, DrawFrames;

        /// <summary>The foot that lunges: 1 for the left, -1 for the right.</summary>
        public int Side;

        /// <summary>The present lunge's mix of those.</summary>
        public readonly float[] Shape = new float[LungeShape.Count];

        /// <summary>
        /// Shares of a leg's length: how far ahead of the other foot, and how far further out, a step can close the feet from.
        /// </summary>
        private const float MostAhead = 0.45f, MostAside = 0.15f;

        /// <summary>A foot in the air still lunges if it trails the other by less than this share of a leg's length.</summary>
        private const float MostTrail = 0.2f;

        /// <summary>The share of the hold after which the soles are level again; they start to level at half of that.</summary>
        private const float TiltShare = 0.6f;

        /// <summary>The share of the hold in which a faster tipping still makes the lunge larger.</summary>
        private const float SensingShare = 0.14f;

        private readonly Biped biped;

        /// <summary>The way of the push; then the lunging foot's places and the torso's first. All are seen from the other foot.</summary>
        private float ahead, left, fromX, fromY, toX, toY, torsoX, torsoY;

        /// <summary>The share of its full size that it has.</summary>
        private float size;
        private int frame;

        public Lunge(Biped biped) => this.biped = biped;

        /// <summary>Whether tipping ahead and to the left at these rates calls for a lunge.</summary>
        public bool IsPush(float forward, float sideways, bool walking)
        {
            int rate = walking ? LungeShape.Walking + LungeShape.Rate : LungeShape.Rate;
            forward /= Shapes[forward > 0 ? rate : rate + LungeShape.Back];
            sideways /= Shapes[rate + LungeShape.Aside];
            return forward * forward + sideways * sideways > 1;
        }

        /// <summary>Starts, for rates that are a push.</summary>
        public void Start(float forward, float sideways, Gait gait, Footprint torso)
        {
            float rate = Scalar.Sqrt(forward * forward + sideways * sideways);
            ahead = forward / rate;
            left = sideways / rate;
            int first = gait.Walking ? LungeShape.Walking : 0, aside = first + LungeShape.Aside;
            int along = first + (ahead > 0 ? LungeShape.Ahead : LungeShape.Back);
            float[] all = Shapes, shape = Shape;
            float share = left * left, rest = 1 - share;
            for (int i = 0; i < LungeShape.Count; i++) shape[i] = rest * all[along + i] + share * all[aside + i];

            // The foot on the push's side goes. With no such side it is the one in the air, or else the one that is further that way.
            float lead = ahead * ((gait.Left.X - gait.Right.X) * torso.Cos + (gait.Left.Y - gait.Right.Y) * torso.Sin);
            bool flies = gait.Swinging != 0 && gait.Swinging * lead > -MostTrail * (biped.Left.Thigh + biped.Left.Shin);
            Side = share > 0.25f ? (left > 0 ? 1 : -1) : flies ? gait.Swinging : lead > 0 ? 1 : -1;
            Footprint foot = Side > 0 ? gait.Left : gait.Right, other = Side > 0 ? gait.Right : gait.Left;
            float cos = other.Cos, sin = other.Sin;
            fromX = (foot.X - other.X) * cos + (foot.Y - other.Y) * sin;
            fromY = (foot.Y - other.Y) * cos - (foot.X - other.X) * sin;
            torsoX = (torso.X - other.X) * cos + (torso.Y - other.Y) * sin;
            torsoY = (torso.Y - other.Y) * cos - (torso.X - other.X) * sin;
            toX = ahead * shape[LungeShape.Reach] + share * fromX;
            toY = Side * Scalar.Max(Side * fromY, 2 * biped.HalfStance + Side * left * shape[LungeShape.Reach]);
            size = frame = 0;
        }

        /// <summary>Moves the feet and the torso on by one frame. False after the last.</summary>
        public bool Advance(float forward, float sideways, Gait gait, Posture posture)
        {
            Footprint foot = Side > 0 ? gait.Left : gait.Right, other = Side > 0 ? gait.Right : gait.Left, torso = posture.Place;
            float[] shape = Shape;
            if (frame < SensingShare * HoldFrames)
            {
                size = Scalar.Clamp((forward * ahead + sideways * left) / shape[LungeShape.FullRate], size, 1);
            }

            float x = fromX + size * (toX - fromX), y = fromY + size * (toY - fromY), held = 1, now = ++frame;
            if (frame > HoldFrames)
            {
                float t = (now - HoldFrames) / DrawFrames, leg = biped.Left.Thigh + biped.Left.Shin;
                float widest = 2 * biped.HalfStance + MostAside * leg;
                held = 1 - t * t * (3 - 2 * t);
                x = held * x + (1 - held) * Scalar.Clamp(x, -MostAhead * leg, MostAhead * leg);
                y = held * y + (1 - held) * Scalar.Clamp(y, -widest, widest);
            }

            float gone = Scalar.Min(1, now / shape[LungeShape.OutFrames]), down = Scalar.Min(1, now / shape[LungeShape.DownFrames]);
            foot.MoveBeside(other, fromX + gone * (x - fromX), fromY + gone * (y - fromY));
            foot.Z = size * shape[LungeShape.Lift] * (1 - down * down * down * down);
            other.Z = 0;

            held *= size;
            float followed = Scalar.Min(1, now / shape[LungeShape.TorsoFrames]), shift = held * shape[LungeShape.Shift];
            x = x / 2 + biped.TorsoX + shift * ahead;
            y = y / 2 + biped.TorsoY + shift * left;
            torso.MoveBeside(other, torsoX + followed * (x - torsoX), torsoY + followed * (y - torsoY));
            posture.Pitch = held * ahead * shape[LungeShape.Throw];
            posture.Roll = -held * left * shape[LungeShape.Throw];
            return frame < HoldFrames + DrawFrames;
        }

        /// <summary>Adds the tilt of the soles to solved joint values.</summary>
        public void TiltSoles(float[] values)
        {
            float share = size * Scalar.Clamp(2 - 2 * frame / (TiltShare * HoldFrames), 0, 1);
            Tilt(Side > 0 ? biped.Left : biped.Right, share * Shape[LungeShape.Toe], values);
            Tilt(Side > 0 ? biped.Right : biped.Left, share * Shape[LungeShape.OtherToe], values);
        }

        private void Tilt(Leg leg, float angle, float[] values)
        {
            values[leg.AnklePitch] -= leg.AnklePitchSign * ahead * angle;
            values[leg.AnkleRoll] += leg.AnkleRollSign * left * angle;
        }
    }
}

namespace ArmController.Walking
{
    /// <summary>One horizontal axis of Kajita's cart on a table: a centre of mass at a fixed height, driven by its jerk.</summary>
    internal sealed class CartTable
    {
        public const float Gravity = 9.81f;

        public float Position, Velocity, Acceleration, Zmp;

        private readonly PreviewGains gains;
        private float errorSum;

        public CartTable(PreviewGains gains) => this.gains = gains;

        /// <summary>The zero-moment point of a mass along one axis: x - z·ax / (g + az). In free fall there is none, and it is x.</summary>
        public static float ZeroMomentPoint(float position, float height, float acceleration, float upwardAcceleration)
        {
            float support = Gravity + upwardAcceleration;
            return support > 0 ? position - height * acceleration / support : position;
        }

        public void RestAt(float position)
        {
            Position = Zmp = position;
            Velocity = Acceleration = errorSum = 0;
        }

        /// <summary>One period of preview control.</summary>
        /// <param name="reference">Where the ZMP should be now.</param>
        /// <param name="preview">The jerk that the reference's coming moves call for, from <see cref="PreviewGains.OfRamp"/>.</param>
        public void Advance(float reference, float preview)
        {
            PreviewGains k = gains;
            float t = k.Period, v = Velocity, a = Acceleration;
            errorSum += Zmp - reference;
            float kick = t * (preview - k.Integral * errorSum - k.Position * (Position - reference) - k.Velocity * v - k.Acceleration * a);
            Position += t * (v + t * (a / 2 + kick / 6));
            Velocity = v + t * (a + kick / 2);
            Acceleration = a + kick;
            Zmp = ZeroMomentPoint(Position, k.Height, Acceleration, 0);
        }
    }
}

using ArmController.Geometry;

namespace ArmController.Walking
{
    /// <summary>Balance from the IMU: the ankles work all the time, about the torso's two level axes, and the hips against a push.</summary>
    internal sealed class Balance
    {
        public readonly BalanceAxis Roll = new BalanceAxis(), Pitch = new BalanceAxis();
        public readonly Brace Brace = new Brace();

        /// <summary>Null unless the robot steps to catch itself.</summary>
        public Lunge Lunge;

        public void Reset()
        {
            Roll.Reset();
            Pitch.Reset();
            Brace.Reset();
        }

        /// <summary>The robot has turned by a small angle, and the floor's slope has not turned with it.</summary>
        public void Turn(float angle)
        {
            float roll = Roll.Slope;
            Roll.Slope += angle * Pitch.Slope;
            Pitch.Slope -= angle * roll;
        }
    }

    /// <summary>Turns the torso's lean about one axis into a correction for the ankles.</summary>
    internal sealed class BalanceAxis
    {
        /// <summary>Radians of correction per radian of lean, and per radian per second.</summary>
        public float AnkleGain, AnkleDamping;

        /// <summary>The share of the lean that each frame puts down to the floor's slope.</summary>
        public float SlopeGain;

        /// <summary>The share of the way to its goal that a correction goes in each frame.</summary>
        public float Smoothing = 1;

        /// <summary>The floor's slope, as far as it has been learnt.</summary>
        public float Slope;

        /// <summary>How far to turn the whole body about the feet.</summary>
        public float Ankle;

        /// <summary>Larger corrections take the legs out of their reach.</summary>
        private const float MaxSlope = 0.35f, MaxCorrection = 0.25f;

        /// <summary>More lean than this is a robot that tips, and turning its ankles against it would only put it on its toes.</summary>
        private const float MaxSlopeLean = 0.09f;

        public void Reset() => Slope = Ankle = 0;

        /// <summary>Keeps only what the slope calls for, while the torso's attitude says nothing about the feet.</summary>
        public void Rest() => Ankle = -Slope;

        /// <summary>Heads for this correction on top of the slope's, and learns nothing.</summary>
        public void Yield(float correction) => Ankle += Smoothing * (Scalar.Clamp(correction, -MaxSlope, MaxSlope) - Slope - Ankle);

        /// <summary>Takes in one frame's lean from the planned attitude, and its rate.</summary>
        public void Update(float lean, float rate)
        {
            Slope = Scalar.Clamp(Slope + SlopeGain * Scalar.Clamp(lean, -MaxSlopeLean, MaxSlopeLean), -MaxSlope, MaxSlope);
            Ankle -= Smoothing * (Ankle + Slope + Scalar.Clamp(AnkleGain * lean + AnkleDamping * rate, -MaxCorrection, MaxCorrection));
        }
    }
}

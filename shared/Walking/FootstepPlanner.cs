using ArmController.Geometry;

namespace ArmController.Walking
{
    /// <summary>
    /// Turns strides into footsteps. Each foot lands beside the point that the robot's path has reached, but never nearer to the other
    /// foot than it stands; what that leaves of a sideways move is owed to the next step.
    /// </summary>
    internal sealed class FootstepPlanner
    {
        /// <summary>The point of the path beside which the last foot landed.</summary>
        public readonly Footprint Path = new Footprint();

        /// <summary>The foot of the last step: 1 for the left, -1 for the right, 0 at rest.</summary>
        public int Side;

        /// <summary>Whether the feet stand side by side, at the end of all that was asked.</summary>
        public bool Closed = true;

        /// <summary>Whether the last step also made the next one's sideways move, so that the walk must not stop before that one.</summary>
        public bool Ahead;

        /// <summary>Radians to add to the next step's turn.</summary>
        public float Steering;

        /// <summary>The gap that turning leaves between the soles, if they stand at least so far apart.</summary>
        private const float Clearance = 0.01f;

        private readonly Biped biped;
        private readonly Footprint midway = new Footprint();

        /// <summary>The move that is owed, ahead of and to the left of <see cref="Path"/>.</summary>
        private float owedAhead, owedLeft;

        public FootstepPlanner(Biped biped) => this.biped = biped;

        /// <summary>Stands at the origin.</summary>
        public void Reset()
        {
            Path.Set(0, 0, 0);
            Side = 0;
            Closed = true;
            Ahead = false;
            owedAhead = owedLeft = Steering = 0;
        }

        /// <summary>Plans the next step of a stride and counts it off. With no stride, or on its wrong foot, the step closes the feet.</summary>
        public void Step(Stride stride, Footprint landing)
        {
            int side = Side = Side == 0 ? stride.Side : -Side;
            bool strides = stride != null && stride.Side == side;

            // Steering is too little to bring the soles together, and turns the path before the step.
            Path.Face(Path.Heading + Steering);
            bool steered = Steering != 0;
            Steering = 0;

            // A step is measured as seen from halfway through its turn.
            float turn = strides ? stride.Turn : 0, early = 0;
            midway.Set(0, 0, turn / 2);
            float forward = owedAhead * midway.Cos + owedLeft * midway.Sin, sideways = owedLeft * midway.Cos - owedAhead * midway.Sin;
            if (strides)
            {
                forward += stride.Forward;
                sideways += stride.Sideways;
                stride.Side = -side;
                if (--stride.Steps > 0 && owedLeft == 0 && side * sideways > 0) early = sideways;
            }

            // From there each sole is turned by half of the turn, and its heel or toe comes toward the other.
            float gap = 2 * biped.HalfStance - biped.SoleWidth;
            float least = Scalar.Max(0, Scalar.Min(gap, Clearance) - gap * midway.Cos + biped.SoleLength * Scalar.Abs(midway.Sin));
            float taken = side * Scalar.Max(side * (sideways + early), least);
            float owed = sideways - taken;
            owedAhead = owed * midway.Sin;
            owedLeft = owed * midway.Cos;
            Ahead = early != 0;
            Closed = !steered && forward == 0 && turn == 0 && taken == 0 && owed == 0;

            Path.SetBeside(Path, forward * midway.Cos - taken * midway.Sin, forward * midway.Sin + taken * midway.Cos);
            Path.Face(Path.Heading + turn);
            landing.SetBeside(Path, 0, side * biped.HalfStance);
        }
    }
}

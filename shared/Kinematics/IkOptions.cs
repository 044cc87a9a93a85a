namespace ArmController.Kinematics
{
    /// <summary>Where an inverse-kinematics search stands.</summary>
    public enum IkStatus
    {
        /// <summary>Call <see cref="IkSolver.Step"/> again.</summary>
        Working,

        /// <summary>The solution meets the goal inside the joint limits.</summary>
        Solved,

        /// <summary>The goal was not met; the solution is the closest approach found.</summary>
        Closest,
    }

    /// <summary>What of the target pose must be met.</summary>
    public enum IkGoal
    {
        /// <summary>Position and orientation.</summary>
        Pose,

        /// <summary>The position exactly, and the orientation as nearly as the chain allows.</summary>
        PositionFirst,

        /// <summary>The position alone.</summary>
        Position,

        /// <summary>The position, with <see cref="IkSolver.ToolAxis"/> pointing as it does in the target. The turn about it is free.</summary>
        Direction,

        /// <summary>The ray from the tip along <see cref="IkSolver.ToolAxis"/> passes through the target's position.</summary>
        LookAt,
    }

    /// <summary>How a search moves toward its goal. <see cref="IkGoal.PositionFirst"/> always takes Levenberg-Marquardt steps.</summary>
    public enum IkMethod
    {
        /// <summary>The closed form where the geometry has one, and otherwise Levenberg-Marquardt.</summary>
        Automatic,

        /// <summary>Damping that shrinks with the error: short steps far from the goal, and Newton's steps near it.</summary>
        LevenbergMarquardt,

        /// <summary>Constant damping.</summary>
        DampedLeastSquares,

        /// <summary>Newton's steps, cut to half a radian.</summary>
        PseudoInverse,

        /// <summary>Steepest descent. It needs hundreds of iterations.</summary>
        JacobianTranspose,
    }

    /// <summary>A geometry whose inverse kinematics has a closed form.</summary>
    public enum IkFamily
    {
        /// <summary>None that is known here: the search is numerical.</summary>
        None,

        /// <summary>One, two or three parallel axes.</summary>
        Planar,

        /// <summary>A planar arm with a slide along its axes.</summary>
        Scara,

        /// <summary>A turning base, two or three parallel axes, and perhaps a roll.</summary>
        TurningBase,

        /// <summary>A turning base, two parallel axes, and three that meet in a point, like the PUMA 560.</summary>
        SphericalWrist,

        /// <summary>A turning base, three parallel axes, and two that meet in a point, like the UR5.</summary>
        ThreeParallel,

        /// <summary>One of the six-joint families from tip to base: a hip whose axes meet, a knee and an ankle.</summary>
        Leg,
    }
}

using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Walking;

namespace ArmController.Firmware.Walking
{
    /// <summary>
    /// <c>$Walk</c> on legs of two or three joints. Their longest steps were vetted with the config, so none is rehearsed.
    /// </summary>
    internal sealed class RockCommand : StepsCommand
    {
        /// <summary>Lets the limits themselves be typed.</summary>
        private const float Rounding = 1e-4f;

        private readonly Rocker rocker;

        public RockCommand(Machine machine, Rocker rocker)
            : base(machine) => this.rocker = rocker;

        public override Outcome Continue()
        {
            if (Machine.Checking) return Outcome.Ok;
            if ((Machine.Source != rocker && !Machine.Still) || rocker.Count >= Legs.Capacity) return Outcome.Waiting;
            rocker.Take(false);
            rocker.Add(Stride);
            return Outcome.Ok;
        }

        protected override Outcome Start()
        {
            if (Stride.Sideways != 0) return WalkRefusals.NoSideSteps();
            RockingLegs legs = rocker.Shape;
            float share = Scalar.Abs(Stride.Forward) / legs.MostForward + Scalar.Abs(Stride.Turn) / legs.MostTurn;
            return share > 1 + Rounding ? WalkRefusals.TooLong(legs) : null;
        }
    }
}

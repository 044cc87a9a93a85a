using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Walking;

namespace ArmController.Firmware.Walking
{
    /// <summary>Reads <c>$Walk=steps,forward,sideways,turn</c>, for legs of any kind.</summary>
    internal abstract class StepsCommand : Command
    {
        public const int MaxSteps = 10000;

        protected readonly Machine Machine;

        /// <summary>This line's steps.</summary>
        protected readonly Stride Stride = new Stride();

        private readonly float[] values = new float[4];

        protected StepsCommand(Machine machine)
            : base("WALK", Kind.Move) => Machine = machine;

        public override Outcome Begin(Line line)
        {
            Outcome refusal = line.ReadList(values);
            if (refusal != null) return refusal;
            Stride stride = Stride;
            stride.Steps = (int)values[0];
            stride.Forward = values[1] / 1000;
            stride.Sideways = values[2] / 1000;
            stride.Turn = values[3] * Scalar.RadiansPerDegree;
            stride.Line = Machine.LineCount;
            if (stride.Steps != values[0] || stride.Steps < 0 || stride.Steps > MaxSteps) return WalkRefusals.StepCount(MaxSteps);
            return Start() ?? (stride.Steps == 0 ? Outcome.Ok : Outcome.Working);
        }

        /// <summary>Why the legs plainly cannot take such steps, or null.</summary>
        protected abstract Outcome Start();
    }
}

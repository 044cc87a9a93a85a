using System;
using ArmController.Firmware.Control;
using ArmController.Geometry;
using ArmController.Walking;

namespace ArmController.Firmware.Walking
{
    /// <summary>Walks the strides on legs of two or three joints.</summary>
    internal sealed class Rocker : Legs
    {
        public readonly RockingLegs Shape;
        public readonly Oscillator Oscillator;

        /// <summary>The step that is under way: metres ahead of <see cref="Legs.Origin"/>, and radians.</summary>
        public float Forward, Turn;

        /// <summary>A smaller correction of the heading, in radians, is not worth a scuff.</summary>
        private const float LeastSteering = 0.03f;

        private int line;

        public Rocker(Machine machine, RockingLegs shape, bool holdsHeading)
            : base(machine, holdsHeading)
        {
            Shape = shape;
            Oscillator = new Oscillator(shape);
        }

        public override int Line => Busy ? line : Count > 0 ? Next.Line : 0;

        /// <summary>How far the torso is turned from the way that it walks: hips that yaw twist it to put a foot ahead.</summary>
        public float Twist => Shape.SplayPerTurn > 0 ? -Oscillator.Spread : 0;

        protected override bool Busy => Oscillator.Side != 0;

        protected override bool Resting => Oscillator.Side == 0;

        public override bool Advance(float[] wanted)
        {
            Array.Copy(Machine.Guard.Position, wanted, wanted.Length);
            if (Rising)
            {
                Rise(wanted);
                return true;
            }

            if (!Oscillator.Stepping) StartStep();
            if (Oscillator.Stepping) Step();
            Oscillator.GetValues(wanted);
            return true;
        }

        /// <summary>Writes how far the step has come, to a footprint that may be the origin itself.</summary>
        public void GetPlace(Footprint place)
        {
            float share = Oscillator.Progress, half = share * Turn / 2;
            place.SetBeside(Origin, 0, 0);
            place.Face(place.Heading + half);
            place.SetBeside(place, share * Forward, 0);
            place.Face(place.Heading + half);
        }

        protected override void GetStance(float[] values) => Oscillator.GetValues(values);

        protected override void Forget()
        {
            EndStep();
            Oscillator.Reset();
        }

        private void StartStep()
        {
            if (MayStep())
            {
                Stride stride = Next;
                Forward = stride.Forward;
                Turn = stride.Turn;
                line = stride.Line;
                stride.Steps--;
                DropIfDone();
                Oscillator.Start(Forward, Turn + (Compass == null ? 0 : Steer()));
            }
            else if (Oscillator.Spread != 0 || Oscillator.Splay != 0)
            {
                Oscillator.Start(0, 0);
            }
            else
            {
                Oscillator.Side = 0;
            }
        }

        /// <summary>What to add to this step's turn, within the room that the step leaves.</summary>
        private float Steer()
        {
            float room = Scalar.Max(0, Shape.MostTurn * (1 - Scalar.Abs(Forward) / Shape.MostForward)), turn = Compass.Correction;
            return Turn == 0 && Scalar.Abs(turn) < LeastSteering ? 0 : Scalar.Clamp(Turn + turn, -room, room) - Turn;
        }

        private void Step()
        {
            Oscillator oscillator = Oscillator;
            float before = oscillator.Progress * Turn + Twist;
            oscillator.Advance();
            Compass?.Walk(oscillator.Progress * Turn + Twist - before);
            if (!oscillator.Stepping) EndStep();
        }

        private void EndStep()
        {
            GetPlace(Origin);
            Origin.Face(Footprint.Wrap(Origin.Heading));
            Forward = Turn = 0;
        }
    }
}

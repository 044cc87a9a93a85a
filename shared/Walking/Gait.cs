namespace ArmController.Walking
{
    /// <summary>
    /// The walking pattern, frame by frame: where the feet, the ZMP and the centre of mass are. It plans one preview ahead of itself.
    /// A walk is a pause in which the body starts to lean, steps that each shift the weight and then swing a foot, and a pause to settle.
    /// </summary>
    internal sealed class Gait
    {
        public readonly Footprint Left = new Footprint(), Right = new Footprint();

        /// <summary>The centre of mass along each axis of the frame that the walk started in.</summary>
        public readonly CartTable X, Y;

        public readonly FootstepPlanner Planner;

        /// <summary>Where the weight is: from 1, all on the left foot, to -1, all on the right.</summary>
        public float Load;

        /// <summary>The foot in the air: 1 for the left, -1 for the right, or 0.</summary>
        public int Swinging;

        /// <summary>The label of the stride being walked.</summary>
        public int Line;

        private readonly Biped biped;
        private readonly Footprint takeOff = new Footprint(), support = new Footprint();
        private readonly int previewFrames;

        /// <summary>The phases form a ring. Those from now to last are planned, and there are none if last is just before now.</summary>
        private Phase now, last;

        /// <summary>Frames done of the present phase, and frames planned from this one on.</summary>
        private int frame, planned;

        public Gait(Biped biped)
        {
            this.biped = biped;
            X = new CartTable(biped.Gains);
            Y = new CartTable(biped.Gains);
            Planner = new FootstepPlanner(biped);
            previewFrames = biped.Gains.Ramp.Length - 1;
            now = last = new Phase();
            for (int i = previewFrames / biped.StepFrames + 3; i > 0; i--) now = new Phase { Next = now };
            last.Next = now;
            Reset();
        }

        public bool Walking => planned > 0;

        /// <summary>Whether <see cref="Plan"/> has anything to do.</summary>
        public bool Due => planned <= previewFrames;

        /// <summary>Stands at the origin, with nothing planned.</summary>
        public void Reset()
        {
            Planner.Reset();
            Left.Set(0, biped.HalfStance, 0);
            Right.Set(0, -biped.HalfStance, 0);
            X.RestAt(0);
            Y.RestAt(0);
            Load = last.ZmpX = last.ZmpY = last.Load = 0;
            Swinging = frame = planned = 0;
            now = last.Next;
        }

        /// <summary>Call before each frame. Plans the next step if it is due: one of this stride, or with null one toward a stop.</summary>
        public void Plan(Stride stride)
        {
            if (PlanWeight(stride)) PlanFoot(stride);
        }

        /// <summary>
        /// The first half of <see cref="Plan"/>. If true, the second must follow before the gait is <see cref="Due"/> again.
        /// </summary>
        public bool PlanWeight(Stride stride)
        {
            if (planned > previewFrames || (stride == null && Planner.Side == 0)) return false;
            int line = stride == null ? last.Line : stride.Line;
            int warning = previewFrames - biped.ShiftFrames;
            if (stride == null ? Planner.Closed : Planner.Side == 0 && (planned == 0 || planned < warning - 1))
            {
                Planner.Side = 0;
                Append(Planner.Path, 0, stride == null ? previewFrames + biped.ShiftFrames : warning, line);
                return false;
            }

            int side = Planner.Side == 0 ? stride.Side : -Planner.Side;
            support.SetBeside(Planner.Path, 0, -side * (biped.HalfStance - biped.ZmpInset));
            Append(support, side, biped.StepFrames, line);
            return true;
        }

        /// <summary>The second half: chooses where the foot lands, and counts the step off its stride.</summary>
        public void PlanFoot(Stride stride)
        {
            if (stride != null && stride.Side == last.Side) last.Stride = stride;
            Planner.Step(stride, last.Landing);
        }

        /// <summary>
        /// Drops the plan, and gives the steps that it has not finished back to their strides. The feet stay where they are.
        /// </summary>
        public void Interrupt()
        {
            for (planned += frame; planned > 0; now = now.Next)
            {
                planned -= now.Frames;
                if (now.Stride != null) now.Stride.Steps++;
            }

            Load = Swinging = frame = 0;
        }

        /// <summary>
        /// Goes on from a rest between feet that stand anywhere, by stepping up beside the left one (1) or the right (-1).
        /// </summary>
        public void Regain(int side)
        {
            support.Set((Left.X + Right.X) / 2, (Left.Y + Right.Y) / 2, 0);
            X.RestAt(last.ZmpX = support.X);
            Y.RestAt(last.ZmpY = support.Y);
            last.Load = 0;
            Append(support, 0, previewFrames - biped.ShiftFrames, Line);
            Planner.Reset();
            Planner.Path.SetBeside(side > 0 ? Left : Right, 0, -side * biped.HalfStance);
            Planner.Side = side;
            Planner.Closed = false;
        }

        /// <summary>Moves on by one frame, if <see cref="Walking"/>.</summary>
        public void Advance()
        {
            if (planned == 0) return;
            Phase phase = now;
            int shift = biped.ShiftFrames, start = -frame;
            float previewX = 0, previewY = 0;
            for (Phase coming = phase; start < planned; coming = coming.Next)
            {
                float gain = biped.Gains.OfRamp(start, shift);
                previewX += gain * coming.ShiftX;
                previewY += gain * coming.ShiftY;
                start += coming.Frames;
            }

            float toGo = frame < shift ? (shift - frame) / (float)shift : 0;
            X.Advance(phase.ZmpX - toGo * phase.ShiftX, previewX);
            Y.Advance(phase.ZmpY - toGo * phase.ShiftY, previewY);
            Line = phase.Line;
            planned--;
            if (++frame <= shift)
            {
                float share = frame / (float)shift;
                Load = phase.Load - phase.LoadShift * (1 - share * share * (3 - 2 * share));
            }
            else if (phase.Side != 0)
            {
                Swing(phase.Side > 0 ? Left : Right, phase, (frame - shift) / (float)(phase.Frames - shift));
            }

            if (frame < phase.Frames) return;
            now = phase.Next;
            Swinging = frame = 0;
        }

        /// <summary>Writes the torso's place, which puts the centre of mass of the whole robot where the pattern has it.</summary>
        public void GetTorso(Footprint torso)
        {
            float share = biped.FootShare, rest = 1 - 2 * share;
            torso.Set((X.Position - share * (Left.X + Right.X)) / rest, (Y.Position - share * (Left.Y + Right.Y)) / rest,
                (Left.Heading + Right.Heading) / 2);
            torso.SetBeside(torso, biped.TorsoX, biped.TorsoY);
            torso.Z = biped.TorsoZ;
        }

        /// <summary>
        /// A minimum-jerk or cubic move along the floor, under a lift of 16·t²·(1 - t)²: the foot leaves and lands at no speed.
        /// </summary>
        private void Swing(Footprint foot, Phase phase, float t)
        {
            if (Swinging == 0) takeOff.SetBeside(foot, 0, 0);
            Swinging = phase.Side;
            Footprint from = takeOff, to = phase.Landing;
            float toGo = 1 - t * t * (biped.QuickSwing ? 3 - 2 * t : t * (10 + t * (6 * t - 15))), arch = 4 * t * (1 - t);
            foot.Set(to.X + toGo * (from.X - to.X), to.Y + toGo * (from.Y - to.Y), to.Heading + toGo * (from.Heading - to.Heading));
            foot.Z = biped.Lift * arch * arch;
        }

        private void Append(Footprint zmp, int side, int frames, int line)
        {
            Phase before = last, phase = last = before.Next;
            phase.ShiftX = (phase.ZmpX = zmp.X) - before.ZmpX;
            phase.ShiftY = (phase.ZmpY = zmp.Y) - before.ZmpY;
            phase.LoadShift = (phase.Load = -side) - before.Load;
            phase.Side = side;
            phase.Stride = null;
            phase.Line = line;
            planned += phase.Frames = frames > biped.StepFrames ? frames : biped.StepFrames;
        }

        /// <summary>A step or a pause. It begins by shifting the ZMP and the load to where it has them.</summary>
        private sealed class Phase
        {
            public readonly Footprint Landing = new Footprint();
            public Phase Next;

            /// <summary>The stride that this step was counted off, or null.</summary>
            public Stride Stride;
            public float ZmpX, ZmpY, ShiftX, ShiftY, Load, LoadShift;
            public int Side, Frames, Line;
        }
    }
}

using System;
using ArmController.Firmware.Control;
using ArmController.Firmware.Joints;
using ArmController.Geometry;
using ArmController.Walking;

namespace ArmController.Firmware.Walking
{
    /// <summary>
    /// Drives legs of five or six joints: it moves the torso over planted feet, walks the strides, and keeps its balance.
    /// </summary>
    internal sealed class Walker : Legs
    {
        public readonly Gait Gait;
        public readonly Posture Posture;
        public readonly TorsoMove Move = new TorsoMove();

        /// <summary>The torso's pose over the feet when the robot stands ready to walk.</summary>
        public readonly float[] Upright = new float[6];

        /// <summary>A pose within so many metres of the upright one counts as that.</summary>
        private const float NearlyUpright = 0.005f;

        /// <summary>The most that a step is turned to hold the heading, in radians.</summary>
        private const float MostSteering = 0.07f;

        /// <summary>A radian of lean counts toward a push as much as this rate of tipping does.</summary>
        private const float LeanWeight = 2;

        private readonly Balance balance;

        /// <summary>Whether a brace or a lunge has the legs; and whether the feet have yet to be closed after a lunge.</summary>
        private bool catching, regaining;

        /// <summary>What is still to do for the step that is being planned, and its stride: null for one that closes the feet.</summary>
        private Stage stage;
        private Stride planning;

        public Walker(Machine machine, BipedSettings settings)
            : base(machine, settings.HoldsHeading)
        {
            Biped biped = settings.Biped;
            balance = settings.Balance;
            Gait = new Gait(biped);
            Posture = new Posture(biped, Gait);
            Upright[0] = biped.TorsoX;
            Upright[1] = biped.TorsoY;
            Upright[2] = biped.TorsoZ;
            Move.RestAt(Upright);
        }

        private enum Stage
        {
            Done,
            Steer,
            Foot,
        }

        public override int Line => Move.Active ? Move.Line : Gait.Walking ? Gait.Line : Count > 0 ? Next.Line : 0;

        public override bool IsUpright => TorsoMove.Distance(Move.To, Upright) == 0;

        protected override bool Busy => Move.Active || Gait.Walking || catching;

        protected override bool Resting => Move.Speed == 0 && !Gait.Walking && !catching;

        public override bool Advance(float[] wanted)
        {
            Array.Copy(Machine.Guard.Position, wanted, wanted.Length);
            if (Rising)
            {
                Rise(wanted);
                return true;
            }

            if (!catching) FollowPlan();
            Attitude attitude = Machine.Sensors.Attitude;
            if (balance != null && attitude != null) KeepBalance(attitude);

            // Every plan was rehearsed within reach. Where balance asks for more, the leg stretches as far as it can.
            Posture.Solve(balance, wanted);
            Posture.AllowForSag(wanted);
            if (catching) balance.Lunge?.TiltSoles(wanted);
            return true;
        }

        protected override void GetStance(float[] values)
        {
            Posture.Solve(null, values);
            Posture.AllowForSag(values);
        }

        protected override void Straighten()
        {
            balance?.Reset();
            Move.RestAt(Upright);
            Posture.SetBetween(Upright, Upright, 1);
        }

        protected override void Forget()
        {
            Move.Stop();
            balance?.Brace.Reset();
            catching = false;
            EndWalk();
        }

        private void FollowPlan()
        {
            if (Move.Active)
            {
                Move.Advance(Machine);
                Posture.SetBetween(Move.From, Move.To, Move.Share);
            }
            else if (Gait.Walking || MayStep())
            {
                Walk();
            }
        }

        private void KeepBalance(Attitude attitude)
        {
            // Up, seen from a torso with the planned roll and pitch, is (-sin pitch, sin roll·cos pitch, ...); the angles are small.
            float roll = Posture.Roll, pitch = Posture.Pitch, rateX = attitude.RateX, rateY = attitude.RateY;
            float leanX = attitude.UpY - roll * (1 - roll * roll / 6 - pitch * pitch / 2);
            float leanY = -attitude.UpX - pitch * (1 - pitch * pitch / 6);
            Lunge lunge = balance.Lunge;
            float forward = rateY + LeanWeight * leanY, sideways = -rateX - LeanWeight * leanX;
            if (!catching) catching = lunge == null ? StartBrace(rateX, rateY) : StartLunge(forward, sideways);
            if (!catching)
            {
                balance.Roll.Update(leanX, rateX);
                balance.Pitch.Update(leanY, rateY);
            }
            else if (lunge == null)
            {
                balance.Brace.Advance();
                catching = balance.Brace.Active;
            }
            else
            {
                float give = lunge.Shape[LungeShape.Give], damping = lunge.Shape[LungeShape.Damping];
                balance.Roll.Yield(give * leanX - damping * rateX);
                balance.Pitch.Yield(give * leanY - damping * rateY);
                Compass?.Walk(0);
                catching = lunge.Advance(forward, sideways, Gait, Posture);
                if (!catching) Gait.Regain(lunge.Side);
            }
        }

        /// <summary>The legs have room to answer a push only from the upright stance.</summary>
        private bool HasRoom() => !Move.Active && TorsoMove.Distance(Move.To, Upright) < NearlyUpright;

        /// <summary>Bracing helps only on both feet.</summary>
        private bool StartBrace(float rateX, float rateY)
        {
            if (Gait.Walking || !balance.Brace.IsPush(rateX, rateY) || !HasRoom()) return false;
            balance.Brace.Start(rateX, rateY);
            balance.Roll.Rest();
            balance.Pitch.Rest();
            return true;
        }

        private bool StartLunge(float forward, float sideways)
        {
            Lunge lunge = balance.Lunge;
            if (!lunge.IsPush(forward, sideways, Gait.Walking) || !HasRoom()) return false;
            lunge.Start(forward, sideways, Gait, Posture.Place);
            regaining = true;
            stage = Stage.Done;
            Gait.Interrupt();
            TakeBack();
            return true;
        }

        private void Walk()
        {
            Gait gait = Gait;
            if (stage != Stage.Done || gait.Due) Plan();
            float heading = Posture.Place.Heading;
            gait.Advance();
            Posture.FollowGait();
            float turned = Posture.Place.Heading - heading;
            if (turned != 0) balance?.Turn(turned);
            Compass?.Walk(turned);
            if (gait.Walking) return;
            EndWalk();
            Posture.FollowGait();
        }

        /// <summary>A step is planned a stage in each frame, which keeps the worst frame short. It is taken much later.</summary>
        private void Plan()
        {
            Gait gait = Gait;
            if (stage == Stage.Steer)
            {
                if (Compass != null && planning != null && gait.Planner.Side != 0) Steer();
                stage = Stage.Foot;
                if (!gait.Due) return;
            }

            if (stage == Stage.Foot)
            {
                gait.PlanFoot(planning);
                if (planning != null) DropIfDone();
            }

            stage = Stage.Done;
            if (!gait.Due) return;
            planning = Count > 0 && !regaining && (!Machine.Holding || gait.Planner.Ahead) ? Next : null;
            if (gait.PlanWeight(planning)) stage = Stage.Steer;
        }

        /// <summary>
        /// Turns the steps to come. That only makes up for slipping, so their frame on the floor turns back about the same point.
        /// </summary>
        private void Steer()
        {
            float angle = Scalar.Clamp(Compass.Correction, -MostSteering, MostSteering);
            Compass.Error += angle;
            Footprint path = Gait.Planner.Path, origin = Origin;
            Gait.Planner.Steering = angle;
            origin.SetBeside(origin, path.X, path.Y);
            origin.Face(origin.Heading - angle);
            origin.SetBeside(origin, -path.X, -path.Y);
        }

        private void EndWalk()
        {
            Footprint left = Gait.Left, right = Gait.Right;
            float heading = Origin.Heading + (left.Heading + right.Heading) / 2;
            Origin.SetBeside(Origin, (left.X + right.X) / 2, (left.Y + right.Y) / 2);
            Origin.Face(Footprint.Wrap(heading));
            Gait.Reset();
            regaining = false;
            stage = Stage.Done;
        }
    }
}

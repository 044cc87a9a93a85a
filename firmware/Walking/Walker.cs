using System;
using ArmController.Firmware.Control;
using ArmController.Firmware.Joints;
using ArmController.Geometry;
using ArmController.Walking;

namespace ArmController.Firmware.Walking
{
    /// <summary>Drives a biped's legs: it stands up, moves the torso over planted feet, walks the queued strides, and keeps its balance.</summary>
    internal sealed class Walker : MotionSource
    {
        public const int Capacity = 8;

        public readonly Gait Gait;
        public readonly Posture Posture;
        public readonly TorsoMove Move = new TorsoMove();

        /// <summary>The torso's pose over the feet when the robot stands ready to walk.</summary>
        public readonly float[] Upright = new float[6];

        /// <summary>The gait's frame on the floor. It moves under the feet at every stop, so that the gait's numbers stay small.</summary>
        public readonly Footprint Origin = new Footprint();

        /// <summary>Strides in the queue.</summary>
        public int Count;

        /// <summary>Whether the joints are where this source last put them.</summary>
        public bool InControl;

        /// <summary>The mean speed of the joint that has furthest to go in standing up, in radians per second.</summary>
        private const float RiseSpeed = 0.8f, LeastRiseSeconds = 0.3f;

        /// <summary>A pose within so many metres of the upright one counts as that.</summary>
        private const float NearlyUpright = 0.005f;

        private readonly Machine machine;
        private readonly Balance balance;
        private readonly Stride[] strides = new Stride[Capacity];
        private readonly float[] riseFrom;
        private int head;

        /// <summary>The frames of standing up, those that are left, and how many of them pass in a real one: none in a hold.</summary>
        private float riseFrames, riseLeft, risePace;
        private bool homing;

        public Walker(Machine machine, BipedSettings settings)
        {
            this.machine = machine;
            Biped biped = settings.Biped;
            balance = settings.Balance;
            Gait = new Gait(biped);
            Posture = new Posture(biped, Gait);
            riseFrom = new float[machine.Joints.Length];
            for (int i = 0; i < Capacity; i++) strides[i] = new Stride();
            Upright[0] = biped.TorsoX;
            Upright[1] = biped.TorsoY;
            Upright[2] = biped.TorsoZ;
            Move.RestAt(Upright);
        }

        public bool Rising => riseLeft > 0;

        public override MachineState State =>
            riseLeft > 0 ? (homing ? MachineState.Home : MachineState.Run)
            : Move.Active || Count > 0 || Gait.Walking || Bracing ? MachineState.Run : MachineState.Idle;

        public override int Line => Move.Active ? Move.Line : Gait.Walking ? Gait.Line : Count > 0 ? strides[head].Line : 0;

        public override bool Paused => (riseLeft == 0 || risePace == 0) && Move.Speed == 0 && !Gait.Walking && !Bracing;

        private bool Bracing => balance != null && balance.Brace.Active;

        /// <summary>Takes the joints, which no other source may be moving. Unless it had them already, it first stands up.</summary>
        public void Take(bool home)
        {
            machine.HandTo(this);
            if (InControl && !home) return;
            Abort();
            InControl = true;
            homing = home;
            if (home) Origin.Set(0, 0, 0);
            balance?.Reset();
            Move.RestAt(Upright);
            Posture.SetBetween(Upright, Upright, 1);

            float[] position = machine.Guard.Position;
            Array.Copy(position, riseFrom, position.Length);
            Posture.Solve(null, riseFrom);
            Posture.AllowForSag(riseFrom);
            float seconds = LeastRiseSeconds;
            foreach (Kinematics.Joint joint in machine.Joints)
            {
                float away = riseFrom[joint.Index] = position[joint.Index] - riseFrom[joint.Index];
                seconds = Scalar.Max(seconds, Scalar.Abs(away) / Scalar.Min(RiseSpeed, joint.MaxSpeed / 2));
            }

            riseLeft = riseFrames = (int)(seconds / machine.Period);
            risePace = machine.Holding ? 0 : 1;
        }

        public void Add(Stride stride) => strides[(head + Count++) % Capacity].Set(stride);

        public override bool Advance(float[] wanted)
        {
            Array.Copy(machine.Guard.Position, wanted, wanted.Length);
            if (riseLeft > 0)
            {
                Rise(wanted);
                return true;
            }

            if (!Bracing) FollowPlan();
            Attitude attitude = machine.Sensors.Attitude;
            if (balance != null && attitude != null) KeepBalance(attitude);

            // Every plan was rehearsed within reach. Where balance asks for more, the leg stretches as far as it can.
            Posture.Solve(balance, wanted);
            Posture.AllowForSag(wanted);
            return true;
        }

        public override void Abort()
        {
            if (Rising || !Paused) InControl = false;
            Move.Stop();
            balance?.Brace.Reset();
            riseLeft = Count = 0;
            EndWalk();
        }

        private void Rise(float[] wanted)
        {
            risePace = Scalar.Clamp(risePace + (machine.Holding ? -machine.Period : machine.Period) / LeastRiseSeconds, 0, 1);
            riseLeft = Scalar.Max(0, riseLeft - risePace);
            float t = riseLeft / riseFrames, share = t * t * t * (10 + t * (6 * t - 15));
            Posture.Solve(null, wanted);
            Posture.AllowForSag(wanted);
            int i = 0;
            foreach (float away in riseFrom) wanted[i++] += share * away;
        }

        private void FollowPlan()
        {
            if (Move.Active)
            {
                Move.Advance(machine);
                Posture.SetBetween(Move.From, Move.To, Move.Share);
            }
            else if (Count > 0 || Gait.Walking)
            {
                Walk();
            }
        }

        private void KeepBalance(Attitude attitude)
        {
            // Bracing helps only on both feet, and the legs have room for it only from the upright stance.
            Brace brace = balance.Brace;
            if (!Gait.Walking && !Move.Active && !brace.Active && brace.IsPush(attitude.RateX, attitude.RateY) && TorsoMove.Distance(Move.To, Upright) < NearlyUpright)
            {
                brace.Start(attitude.RateX, attitude.RateY);
                balance.Roll.Rest();
                balance.Pitch.Rest();
            }

            if (brace.Active)
            {
                brace.Advance();
                return;
            }

            // Up, seen from a torso with the planned roll and pitch, is (-sin pitch, sin roll·cos pitch, ...); the angles are small.
            float roll = Posture.Roll, pitch = Posture.Pitch;
            balance.Roll.Update(attitude.UpY - roll * (1 - roll * roll / 6 - pitch * pitch / 2), attitude.RateX);
            balance.Pitch.Update(-attitude.UpX - pitch * (1 - pitch * pitch / 6), attitude.RateY);
        }

        private void Walk()
        {
            Stride stride = Count > 0 && (!machine.Holding || Gait.Planner.Ahead) ? strides[head] : null;
            Gait.Plan(stride);
            if (stride != null && stride.Steps == 0)
            {
                head = (head + 1) % Capacity;
                Count--;
            }

            float heading = Posture.Place.Heading;
            Gait.Advance();
            Posture.FollowGait();
            balance?.Turn(Posture.Place.Heading - heading);
            if (Gait.Walking) return;
            EndWalk();
            Posture.FollowGait();
        }

        private void EndWalk()
        {
            Footprint left = Gait.Left, right = Gait.Right;
            float heading = Origin.Heading + (left.Heading + right.Heading) / 2;
            Origin.SetBeside(Origin, (left.X + right.X) / 2, (left.Y + right.Y) / 2);
            Origin.Face(Footprint.Wrap(heading));
            Gait.Reset();
        }
    }
}

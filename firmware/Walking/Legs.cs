using ArmController.Firmware.Control;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Walking;

namespace ArmController.Firmware.Walking
{
    /// <summary>What drives a biped's legs, of whatever kind: it takes the joints, stands up, and keeps a queue of strides.</summary>
    internal abstract class Legs : MotionSource
    {
        public const int Capacity = 8;

        /// <summary>The place on the floor from which the present steps are counted. It moves under the feet at every stop.</summary>
        public readonly Footprint Origin = new Footprint();

        /// <summary>Strides in the queue.</summary>
        public int Count;

        /// <summary>Whether the joints are where this source last put them.</summary>
        public bool InControl;

        public bool Rising;

        protected readonly Machine Machine;

        /// <summary>Null unless the robot holds its heading.</summary>
        protected readonly Compass Compass;

        /// <summary>The mean speed of the joint that has furthest to go in standing up, in radians per second.</summary>
        private const float RiseSpeed = 0.8f, LeastRiseSeconds = 0.3f;

        /// <summary>The ring keeps a few strides behind the queue's head, whose last steps are planned but not yet taken.</summary>
        private const int Slots = Capacity + 4;

        private readonly Stride[] strides = new Stride[Slots];
        private readonly float[] riseFrom;
        private int head;

        /// <summary>The frames of standing up, those that are left, and how many of them pass in a real one: none in a hold.</summary>
        private float riseFrames, riseLeft, risePace;
        private bool homing;

        protected Legs(Machine machine, bool holdsHeading)
        {
            Machine = machine;
            riseFrom = new float[machine.Joints.Length];
            for (int i = 0; i < Slots; i++) strides[i] = new Stride();
            if (holdsHeading && machine.Sensors.Attitude != null) Compass = new Compass(machine);
        }

        public override MachineState State =>
            Rising && homing ? MachineState.Home : Rising || Count > 0 || Busy ? MachineState.Run : MachineState.Idle;

        public override bool Paused => Rising ? risePace == 0 : Resting;

        /// <summary>Whether the torso has not been moved from where it stands after homing.</summary>
        public virtual bool IsUpright => true;

        /// <summary>The stride at the head of the queue.</summary>
        protected Stride Next => strides[head];

        /// <summary>Whether a motion is under way, held or not.</summary>
        protected abstract bool Busy { get; }

        /// <summary>Whether it stands on both feet, and only keeps its balance.</summary>
        protected abstract bool Resting { get; }

        /// <summary>Takes the joints, which no other source may be moving. Unless it had them already, it first stands up.</summary>
        public void Take(bool home)
        {
            Machine.HandTo(this);
            if (InControl && !home) return;
            Abort();
            InControl = Rising = true;
            homing = home;
            if (home) Origin.Set(0, 0, 0);
            if (Compass != null) Compass.Error = 0;
            Straighten();
            riseFrames = 0;
            risePace = Machine.Holding ? 0 : 1;
        }

        public void Add(Stride stride) => strides[(head + Count++) % Slots].Set(stride);

        public override void Abort()
        {
            if (Rising || !Resting) InControl = false;
            Rising = false;
            Count = 0;
            Forget();
        }

        /// <summary>Writes the values in which the legs' joints stand.</summary>
        protected abstract void GetStance(float[] values);

        /// <summary>Before standing up: returns to the upright pose.</summary>
        protected virtual void Straighten()
        {
        }

        /// <summary>Drops the motion that is under way.</summary>
        protected abstract void Forget();

        /// <summary>Whether to take a step of the queue's, from a standstill or after another. Ask once in a frame.</summary>
        protected bool MayStep() => Count > 0 && !Machine.Holding && (Compass == null || Compass.AllowsStart());

        /// <summary>Drops the stride at the head of the queue if all its steps are planned.</summary>
        protected void DropIfDone()
        {
            if (strides[head].Steps > 0) return;
            head = (head + 1) % Slots;
            Count--;
        }

        /// <summary>Puts dropped strides that have been given steps back at the head of the queue again.</summary>
        protected void TakeBack()
        {
            for (int i = Capacity; i < Slots && Count < Slots && strides[(head + Slots - 1) % Slots].Steps > 0; i++)
            {
                head = (head + Slots - 1) % Slots;
                Count++;
            }
        }

        /// <summary>One frame of standing up.</summary>
        protected void Rise(float[] wanted)
        {
            GetStance(wanted);
            if (riseFrames == 0) PlanRise(wanted);
            risePace = Scalar.Clamp(risePace + (Machine.Holding ? -Machine.Period : Machine.Period) / LeastRiseSeconds, 0, 1);
            riseLeft = Scalar.Max(0, riseLeft - risePace);
            Rising = riseLeft > 0;
            float t = riseLeft / riseFrames, share = t * t * t * (10 + t * (6 * t - 15));
            int i = 0;
            foreach (float away in riseFrom) wanted[i++] += share * away;
        }

        private void PlanRise(float[] stance)
        {
            float[] position = Machine.Guard.Position;
            float seconds = LeastRiseSeconds;
            int i = 0;
            foreach (Joint joint in Machine.Joints)
            {
                float away = riseFrom[i] = position[i] - stance[i++];
                float needed = (away < 0 ? -away : away) / (joint.MaxSpeed < 2 * RiseSpeed ? joint.MaxSpeed / 2 : RiseSpeed);
                if (needed > seconds) seconds = needed;
            }

            riseLeft = riseFrames = (int)(seconds / Machine.Period);
        }
    }
}

using System;
using ArmController.Firmware.Control;
using ArmController.Firmware.Timing;
using ArmController.Geometry;
using ArmController.Motion;

namespace ArmController.Firmware.Arms.Twisting
{
    /// <summary>
    /// Solves for the joint step of the full twist, in the background after each frame. A board that is too busy for that uses a step
    /// for more than one frame.
    /// </summary>
    internal sealed class TwistSolver : Worker
    {
        /// <summary>The joints' change in one frame of the full twist.</summary>
        public readonly float[] Step;

        public readonly TwistRoom Room;

        /// <summary>The full twist's speed in metres per second.</summary>
        public float Speed;

        public bool HasStep;

        private const float Damping = 1e-5f;

        /// <summary>Seconds. A step that is older than this is good only for stopping.</summary>
        private const float LongestUse = 0.2f;

        private readonly Machine machine;
        private readonly Arm arm;
        private readonly MotionSource owner;
        private readonly TwistReference reference;

        /// <summary>Null for a robot that has nothing to keep clear of.</summary>
        private readonly TwistLookout lookout;

        /// <summary>The tool's motion in one frame, as last asked for.</summary>
        private readonly Twist requested = new Twist();

        private Phase phase;
        private bool due, turning, switching;

        /// <summary>The links have no room to stop along the newest step, so the arm slows down along the one before.</summary>
        private bool blocked;

        /// <summary>A new twist is waiting; it points against the present one; the tool is slowing down for it.</summary>
        private bool changed, reverses, yielding;

        /// <summary>Full steps that the tool may go on for while it turns onto another twist.</summary>
        private float swing;

        /// <summary>Frames and full steps since the pose was last sampled.</summary>
        private int age, lastAge;
        private float moved;

        public TwistSolver(Machine machine, Arm arm, MotionSource owner)
        {
            this.machine = machine;
            this.arm = arm;
            this.owner = owner;
            Step = new float[machine.Joints.Length];
            Room = new TwistRoom(machine, arm);
            reference = new TwistReference(arm);
            if (arm.Clearance != null) lookout = new TwistLookout(arm, machine.Guard.Position);
        }

        private enum Phase
        {
            Sample,
            Survey,
            SurveyNext,
            Solve,
            Look,
            Publish,
        }

        /// <summary>Whether the tool must slow down along its step, because that is old or the next twist has to wait for it.</summary>
        public bool MustStop => yielding || blocked || age * machine.Period > LongestUse;

        /// <summary>Takes a twist in mm/s and degrees per second, unless it is too small to move the tool.</summary>
        public bool Request(float[] values)
        {
            float linear = 0.001f * machine.Period, angular = arm.Tracker.Turns ? Scalar.RadiansPerDegree * machine.Period : 0;
            float x = values[0] * linear, y = values[1] * linear, z = values[2] * linear;
            float a = values[3] * angular, b = values[4] * angular, c = values[5] * angular;
            if (x * x + y * y + z * z + a * a + b * b + c * c < 1e-16f) return false;
            Vector3 v = requested.Linear, w = requested.Angular;
            changed |= v.X != x || v.Y != y || v.Z != z || w.X != a || w.Y != b || w.Z != c;
            v.Set(x, y, z);
            w.Set(a, b, c);
            return due = true;
        }

        /// <summary>The arm is at rest, wherever other motion has left it.</summary>
        public void Restart()
        {
            phase = Phase.Sample;
            HasStep = turning = blocked = false;
            changed = true;
            swing = 0;
            reference.Lost = true;
            Room.Restart();
        }

        /// <summary>Notes the share of the step that this frame makes. While it turns onto a new twist, the tool has no line to keep.</summary>
        public void Moved(float share, bool turning, float swing)
        {
            this.turning = turning;
            this.swing = swing;
            moved += share;
            age++;
            Room.Steps -= share;
            reference.Lost |= turning;
            due = true;
        }

        public override bool Work()
        {
            if (machine.Source != owner) return false;
            if (phase == Phase.Sample && !due) return false;
            if (phase == Phase.Sample) Sample();
            else if (phase == Phase.Survey) Survey();
            else if (phase == Phase.SurveyNext) SurveyNext();
            else if (phase == Phase.Solve) Solve();
            else if (phase == Phase.Look) Look();
            else Publish();
            return true;
        }

        private void Sample()
        {
            arm.Chain.Forward(machine.Guard.Position);
            reference.Advance(moved, age);
            due = switching = false;
            lastAge = age;
            moved = age = 0;
            Twist present = reference.Twist;
            float size = arm.Chain.Size;
            reverses = changed && swing != 0 && present.Linear.Dot(requested.Linear) + 0.1f * size * size * present.Angular.Dot(requested.Angular) < 0;
            yielding |= reverses;
            phase = arm.KeepOut.IsEmpty ? Phase.Solve : Phase.Survey;
            if (phase == Phase.Solve && changed && !reverses) Switch();
            if (phase == Phase.Survey && !arm.KeepOut.HasBoxes) Survey();
        }

        private void Survey()
        {
            Room.StartSurvey();
            Room.ClearSteps = Room.StepsToZone(reference.Twist.Linear);
            yielding |= changed && turning;
            phase = changed && !reverses && !turning ? Phase.SurveyNext : Phase.Solve;
        }

        /// <summary>Takes a new twist only if the tool has room to swing, both on its present line and on the new one.</summary>
        private void SurveyNext()
        {
            phase = Phase.Solve;
            float next = Room.StepsToZone(requested.Linear), way = swing * reference.Twist.Linear.Length();
            yielding = swing != 0 && (Room.ClearSteps < swing || (next < TwistRoom.Far && next * requested.Linear.Length() < way));
            if (yielding) return;
            Room.ClearSteps = next;
            Switch();
        }

        private void Switch()
        {
            reference.Twist.Linear.Set(requested.Linear);
            reference.Twist.Angular.Set(requested.Angular);
            switching = true;
            changed = yielding = false;
        }

        private void Solve()
        {
            PoseTracker tracker = arm.Tracker;
            reference.GetStep(tracker.Wanted);
            tracker.Solve(Damping);
            lookout?.Restart();
            if (arm.Links == null) Publish();
            else Look();
        }

        private void Look() => phase = lookout.Continue(arm.Tracker.Change, Step, swing, lastAge, moved) ? Phase.Publish : Phase.Look;

        private void Publish()
        {
            phase = Phase.Sample;
            blocked = arm.Links != null && !lookout.MayTake(swing, moved);
            reference.Lost |= blocked;
            if (blocked) return;

            // Frames since the sample have still followed the old twist.
            reference.Lost |= switching && age > 0;
            Array.Copy(arm.Tracker.Change, Step, Step.Length);
            Speed = reference.Twist.Linear.Length() / machine.Period;
            Room.Measure(Step, reference.Twist, moved);
            if (arm.Links != null) Room.Steps = Scalar.Min(Room.Steps, lookout.StepsLeft(moved));
            HasStep = true;
        }
    }
}

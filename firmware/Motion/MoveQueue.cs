using System;
using ArmController.Firmware.Control;
using ArmController.Firmware.Motion.Collision;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Motion;

namespace ArmController.Firmware.Motion
{
    /// <summary>Vetted moves, joined into one spline and followed frame by frame.</summary>
    internal sealed class MoveQueue : MotionSource
    {
        public const int Capacity = JointSpline.Moves;

        /// <summary>The joint values at the end of the queue, from <see cref="Prepare"/> on.</summary>
        public readonly float[] End;

        public readonly JointSpline Spline;
        public readonly Pacer Pacer;

        /// <summary>What every move into the queue is held against; null for a robot that has nothing to keep clear of.</summary>
        public Clearance Clearance;

        /// <summary>Changes whenever <see cref="End"/> does.</summary>
        public int Revision;

        /// <summary>Changes when the queue is dropped. A move that was being planned then starts in the wrong place.</summary>
        public int Epoch;

        /// <summary>The knots that a move needs at the least: a corner, its start and its end.</summary>
        private const int KnotsPerMove = 3;

        /// <summary>A joint move counts a radian as this many metres of path, which is about what a hobby arm's tool covers.</summary>
        private const float MetresPerRadian = 0.2f;

        private readonly Machine machine;
        private readonly Rider rider;

        /// <summary>Null on a biped, whose few joint moves are not worth its heap.</summary>
        private readonly SplineSampler sampler;
        private readonly int[] lines = new int[Capacity];
        private readonly float[] toolShares = new float[Capacity];
        private MachineState state;
        private int newest, current;
        private float pieceLength;
        private bool open, cancelling, checking, sampled;

        public MoveQueue(Machine machine, Rider rider, int knots)
        {
            this.machine = machine;
            this.rider = rider;
            End = new float[machine.Joints.Length];
            Spline = new JointSpline(machine.Joints, knots, machine.Period);
            Pacer = new Pacer(Spline, machine.Period);
            if (machine.Torso == null) sampler = new SplineSampler(Spline);
        }

        public override MachineState State => state;

        public override int Line => lines[current];

        public override bool Paused => Pacer.Speed == 0 && (rider == null || rider.Resting);

        /// <summary>Whether jogs are running that have not been cancelled.</summary>
        public bool Jogging => machine.Source == this && state == MachineState.Jog && !cancelling;

        /// <summary>Whether the spline ends where the last move left it.</summary>
        public bool IsRunning => machine.Source == this;

        private int FreeMoves
        {
            get
            {
                if (Spline.First == Spline.Last) return Capacity;
                int moves = (current - newest - 1) & (Capacity - 1), knots = Spline.Free / KnotsPerMove;
                return moves < knots ? moves : knots;
            }
        }

        /// <summary>Null once a move may be planned from <see cref="End"/>; otherwise what its command must answer for now.</summary>
        public Outcome Prepare()
        {
            if (machine.Source == this) return cancelling || FreeMoves == 0 ? Outcome.Waiting : null;
            if (checking && machine.Checking) return null;
            if (!machine.Still) return Outcome.Waiting;
            checking = machine.Checking;
            float[] position = machine.Guard.Position;
            for (int i = 0; i < End.Length; i++)
            {
                if (End[i] != position[i] && (rider == null || !rider.Owns(machine.Joints[i]))) Revision++;
                End[i] = position[i];
            }

            return null;
        }

        /// <summary>Queues a straight line in joint space from rest to rest, with no check of where it goes. Call <see cref="Prepare"/> first.</summary>
        public void AddJointMove(float[] target, MachineState state)
        {
            rider?.GiveUp(machine.Joints);
            DraftJointMove(target);
            int move = Open(state, 0, 0);
            while (Spline.DraftStart != Spline.DraftEnd) Spline.Extend(move);
            Close(target);
        }

        /// <summary>Drafts the straight line in joint space from <see cref="End"/>, and returns its length. One of no length leaves no draft.</summary>
        public float DraftJointMove(float[] target)
        {
            float square = 0;
            foreach (Joint joint in machine.Joints)
            {
                float way = target[joint.Index] - End[joint.Index];
                if (joint.Type == JointType.Revolute) way *= MetresPerRadian;
                square += way * way;
            }

            Spline.StartDraft();
            if (square < 1e-18f) return 0;
            float length = Scalar.Sqrt(square);
            Spline.DraftLine(End, target, length);
            return length;
        }

        /// <summary>Takes the joints, and keeps them until <see cref="Close"/> even if it has nowhere to go.</summary>
        public void Claim(MachineState state)
        {
            machine.HandTo(this);
            this.state = state;
            open = true;
        }

        /// <summary>Begins a move and returns the number for its pieces. The share is the tool's way per length of the path.</summary>
        public int Open(MachineState state, float feed, float toolShare)
        {
            Claim(state);
            newest = (newest + 1) & (Capacity - 1);
            if (Spline.First == Spline.Last) current = newest;
            lines[newest] = machine.LineCount;
            Spline.Feeds[newest] = feed;
            toolShares[newest] = toolShare;
            return newest;
        }

        /// <summary>Ends a move at these joint values, or a claim that came to nothing if they are null.</summary>
        public void Close(float[] end)
        {
            open = false;
            if (end == null) return;
            Array.Copy(end, End, End.Length);
            Revision++;
        }

        public override void CancelJog() => cancelling = true;

        public override bool Advance(float[] wanted)
        {
            Pacer pacer = Pacer;
            int before = Spline.First;
            bool stop = cancelling || machine.Holding;
            bool coasted = state == MachineState.Run ? pacer.Step(stop, machine.FeedOverride, machine.RapidOverride) : pacer.Step(stop, 1, 1);
            if (coasted && sampled) sampler.GetValues(pacer.Offset / pieceLength, wanted);
            else Sample(wanted, before, coasted);
            machine.Readout.Feed = pacer.Speed * toolShares[current];
            if (rider != null && !rider.Steer(wanted, pacer.Speed > 0)) return true;
            if (coasted) return true;
            if (!cancelling || pacer.Speed > 0) return Spline.First != Spline.Last || open;
            Abort();
            return false;
        }

        public override void Abort()
        {
            Spline.First = Spline.Last;
            Pacer.Clear();
            open = cancelling = checking = false;
            Epoch++;
            machine.Readout.Feed = 0;
            machine.Readout.FreeMoves = Capacity;
        }

        /// <summary>The joint values where the pacer is. A frame in which that only coasted has the time to load the sampler.</summary>
        private void Sample(float[] wanted, int firstBefore, bool coasted)
        {
            JointSpline spline = Spline;
            int first = spline.First, piece = (first + 1) % spline.Capacity, stride = spline.Stride;
            sampled = false;
            if (first != spline.Last && Pacer.Offset > 0)
            {
                pieceLength = spline.Length[piece];
                current = spline.Move[piece];
                sampled = sampler != null && sampler.Prepare(piece, coasted);
                if (sampled) sampler.GetValues(Pacer.Offset / pieceLength, wanted);
                else Hermite.GetValues(spline.Knots, first * stride, piece * stride, wanted.Length, pieceLength, Pacer.Offset / pieceLength, wanted);
            }
            else if (first != firstBefore)
            {
                Array.Copy(spline.Knots, first * stride, wanted, 0, wanted.Length);
            }
            else
            {
                Array.Copy(machine.Guard.Position, wanted, wanted.Length);
            }

            machine.Readout.FreeMoves = FreeMoves;
        }
    }
}

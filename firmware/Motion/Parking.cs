using ArmController.Firmware.Control;
using ArmController.Firmware.Joints;
using ArmController.Firmware.Protocol;
using ArmController.Kinematics;

namespace ArmController.Firmware.Motion
{
    /// <summary>
    /// The servos take up their targets, and the joints go by a clear way to the park pose, and for sleep on to the rest pose.
    /// </summary>
    internal sealed class Parking
    {
        private readonly Machine machine;
        private readonly MoveQueue queue;
        private readonly PowerUp powerUp;
        private readonly float[] goal;

        /// <summary>Null between parkings, and for a robot that has nothing to keep clear of.</summary>
        private Route route;
        private Phase phase;
        private bool homing, rests, parked;

        public Parking(Machine machine, MoveQueue queue)
        {
            this.machine = machine;
            this.queue = queue;
            powerUp = new PowerUp(machine);
            goal = new float[machine.Joints.Length];
        }

        private enum Phase
        {
            Power,
            Aim,
            Search,
            Move,
            Done,
        }

        private MachineState State => homing ? MachineState.Home : MachineState.Run;

        /// <summary>Homing powers every servo. Otherwise a limp joint stays limp, and where it is.</summary>
        public void Start(bool homing)
        {
            this.homing = homing;
            rests = parked = false;
            phase = machine.Homed || machine.Checking ? Phase.Aim : Phase.Power;
        }

        /// <summary>Starts on the way through the park pose to the rest pose.</summary>
        public void StartToRest()
        {
            Start(false);
            foreach (Joint joint in machine.Joints) rests |= joint.Rest != joint.Park;
        }

        /// <summary>
        /// One slice, once earlier moves have ended. Ok means that the robot is there; after a refusal it holds where it is.
        /// </summary>
        public Outcome Continue()
        {
            if (phase == Phase.Search) return Search();
            if (phase == Phase.Move) return Move();
            if (!machine.Still) return Outcome.Waiting;
            if (phase == Phase.Done) return Outcome.Ok;
            if (phase == Phase.Aim) return Aim();
            powerUp.Start(homing);
            return Go(Phase.Aim);
        }

        private Outcome Aim()
        {
            Gripper gripper = machine.Servos.Gripper;
            if (queue.Prepare() != null || (gripper != null && !machine.Checking && gripper.LiftPen())) return Outcome.Waiting;
            int free = 0;
            foreach (Joint joint in machine.Joints)
            {
                int i = joint.Index;
                bool limp = !machine.Checking && machine.Servos.All[i].Mode == ServoMode.Off;
                goal[i] = limp ? queue.End[i] : parked ? joint.Rest : joint.Park;
                if (!limp) free |= 1 << i;
            }

            // The state shows the move from now on, and so a reset during the search is an alarm.
            if (!machine.Checking) queue.Claim(State);
            if (route == null && queue.Clearance != null) MakeRoute();
            route?.Start(queue.End, goal, free);
            return Go(route == null ? Phase.Move : Phase.Search);
        }

        [MayAllocate]
        private void MakeRoute() => route = new Route(queue.Clearance, machine.Model.Tree);

        private Outcome Search()
        {
            Outcome outcome = route.Continue();
            if (outcome.Code != 0) queue.Close(null);
            return outcome == Outcome.Ok ? Go(Phase.Move) : outcome;
        }

        private Outcome Move()
        {
            float[] stop = route == null ? goal : route.NextStop();
            if (machine.Checking) queue.Close(stop);
            else queue.AddJointMove(stop, State);
            if (stop != goal) return Outcome.Working;
            parked = !parked;
            route = null;
            return Go(rests && parked ? Phase.Aim : Phase.Done);
        }

        private Outcome Go(Phase to)
        {
            phase = to;
            return Outcome.Working;
        }
    }
}

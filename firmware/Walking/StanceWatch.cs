using ArmController.Firmware.Control;
using ArmController.Firmware.Joints;

namespace ArmController.Firmware.Walking
{
    /// <summary>Raises the alarm for a fall, and keeps a standing robot balancing through a soft reset.</summary>
    internal sealed class StanceWatch : Subsystem
    {
        private readonly Machine machine;
        private readonly Legs legs;
        private readonly float fallCosine;

        public StanceWatch(Machine machine, Legs legs, float fallAngle)
        {
            this.machine = machine;
            this.legs = legs;
            fallCosine = (float)System.Math.Cos(fallAngle);
        }

        public override void Step()
        {
            Attitude attitude = machine.Sensors.Attitude;
            bool fallen = attitude != null && attitude.UpZ < fallCosine;

            // An alarm that holds the servos may be what toppled the robot, and they must not go on straining against the floor.
            if (fallen && machine.Homed && (machine.Alarm == null || !machine.Alarm.Relaxes)) machine.Raise(Fall());
            if (machine.Source == legs || !legs.InControl) return;

            // A command that has halted the legs to take the joints waits for them to rest, and balancing would never let them.
            if (machine.Source != null || machine.Alarm != null || !machine.Homed || machine.Asleep) legs.InControl = false;
            else if (machine.Guard.Still) machine.HandTo(legs);
        }

        [MayAllocate]
        private static Alarm Fall() =>
            new Alarm(30, "The robot has fallen, and its servos are off. Put it on its feet in its park pose and send $H") { Relaxes = true };
    }
}

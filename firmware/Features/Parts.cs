using System;
using ArmController.Firmware.Control;
using ArmController.Firmware.Gcode;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Safety;
using ArmController.Firmware.Timing;

namespace ArmController.Firmware.Features
{
    /// <summary>What features build on, and where they list what they make.</summary>
    [MayAllocate]
    internal sealed class Parts
    {
        public readonly Machine Machine;
        public readonly Supervisor Supervisor;
        public readonly Commands Commands;

        /// <summary>Set by the feature that is the robot's body.</summary>
        public MoveQueue Queue;
        public Mover Mover;

        /// <summary>The newest of the ring of workers.</summary>
        public Worker Worker;
        public Subsystem[] Subsystems = new Subsystem[0];

        public Parts(Machine machine, Supervisor supervisor, CommandMaker maker)
        {
            Machine = machine;
            Supervisor = supervisor;
            Commands = new Commands(maker);
            Add(supervisor);
        }

        /// <summary>Keeps a command for good: one that senders use all through a job, or that remembers something between lines.</summary>
        public Command Keep(Command command) => Commands.Keep(command);

        /// <summary>Adds background work, at any time.</summary>
        public void Add(Worker worker)
        {
            worker.Next = Worker == null ? worker : Worker.Next;
            if (Worker != null) Worker.Next = worker;
            Worker = worker;
        }

        /// <summary>Adds work to every step. Only at the start: the loop reads the list once.</summary>
        public void Add(Subsystem subsystem)
        {
            var longer = new Subsystem[Subsystems.Length + 1];
            Array.Copy(Subsystems, longer, Subsystems.Length);
            longer[Subsystems.Length] = subsystem;
            Subsystems = longer;
        }
    }
}

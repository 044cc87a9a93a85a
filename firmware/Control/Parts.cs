using System.Collections;
using ArmController.Firmware.Protocol;
using ArmController.Firmware.Timing;

namespace ArmController.Firmware.Control
{
    /// <summary>Background work.</summary>
    internal abstract class Worker
    {
        /// <summary>Does one slice, within <see cref="FrameClock.SliceOpcodes"/>, or returns false at once if there is nothing to do now.</summary>
        public abstract bool Work();
    }

    /// <summary>Work in every control step, after the outputs are written and before the motion advances.</summary>
    internal abstract class Subsystem
    {
        public abstract void Step();

        /// <summary>Prints its counters for <c>$Stats</c>, as one message of the form "topic: name=value ...".</summary>
        public virtual void Report(Output output)
        {
        }
    }

    /// <summary>Collects the commands, workers and subsystems of a controller while it starts.</summary>
    internal sealed class Parts
    {
        /// <summary>The command for every line that does not begin with '$'.</summary>
        public Command Gcode;

        private readonly ArrayList commands = new ArrayList(), workers = new ArrayList(), subsystems = new ArrayList();

        public void Add(Command command) => commands.Add(command);

        public void Add(Worker worker) => workers.Add(worker);

        public void Add(Subsystem subsystem) => subsystems.Add(subsystem);

        public Command[] Commands() => (Command[])commands.ToArray(typeof(Command));

        public Worker[] Workers() => (Worker[])workers.ToArray(typeof(Worker));

        public Subsystem[] Subsystems() => (Subsystem[])subsystems.ToArray(typeof(Subsystem));
    }
}

using ArmController.Firmware.Control;
using ArmController.Firmware.Protocol;
using ArmController.Firmware.Timing;

namespace ArmController.Firmware.Reports
{
    /// <summary><c>$Stats</c>: loop timing, overruns, memory, and each subsystem's counters, one line per slice.</summary>
    [MayAllocate]
    internal sealed class StatsCommand : Command
    {
        private readonly Machine machine;
        private readonly Subsystem[] subsystems;
        private int row;

        public StatsCommand(Machine machine, Subsystem[] subsystems)
            : base("STATS", Kind.Report)
        {
            this.machine = machine;
            this.subsystems = subsystems;
        }

        public override Outcome Begin(Line line)
        {
            row = -3;
            return line.AtEnd ? Outcome.Working : Refusals.NoValues();
        }

        public override Outcome Continue()
        {
            FrameClock clock = machine.Clock;
            Output output = machine.Output;
            if (row == -3)
            {
                output.Message("loop: period_us=" + clock.Period.ToString() + " frames=" + clock.Frames.ToString()
                    + " overruns=" + clock.MissedFrames.ToString() + " worst_step_us=" + machine.Timing.WorstStep.ToString()
                    + " worst_late_us=" + machine.Timing.WorstLateness.ToString() + " opcode_ns=" + clock.NanosecondsPerOpcode.ToString());
            }
            else if (row == -2)
            {
                output.Message("input: overflows=" + machine.Receiver.Overflows.ToString() + " guard_clips=" + machine.Guard.Interventions.ToString());
            }
            else if (row == -1)
            {
                // Only a full collection tells the free memory, and that could make a moving robot miss a frame.
                output.Message(machine.Still ? "memory: free_bytes=" + machine.Board.CollectGarbage().ToString() : "memory: not measured in motion");
            }
            else if (row < subsystems.Length)
            {
                subsystems[row].Report(output);
            }

            return row++ < subsystems.Length ? Outcome.Working : Outcome.Ok;
        }
    }
}

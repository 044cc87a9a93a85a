using ArmController.Firmware.Control;
using ArmController.Firmware.Timing;

namespace ArmController.Firmware.SelfTest
{
    /// <summary>The interpreter's speed, the loop's headroom over half a second at rest, the free memory and the length of a collection.</summary>
    [MayAllocate]
    internal sealed class TimingCheck : Check
    {
        private const int WatchedFrames = 25;

        /// <summary>The budgets of a control step in motion. Calls make it take about a third longer than its count.</summary>
        private const int OpcodesPerJoint = 1000, BipedOpcodes = 6500, PercentWithCalls = 130;

        /// <summary>The interpreter's call frames take 18 KB in motion, and garbage needs some room too.</summary>
        private const int LeastFreeBytes = 12 * 1024;

        private const string Slower = "Set loop_hz = 50, use fewer sensors, or flash a faster image";

        private int stage, worstStep, worstLateness, collection;
        private long missed;

        public TimingCheck(Machine machine)
            : base(machine)
        {
        }

        public override bool Step()
        {
            FrameClock clock = Machine.Clock;
            int now = stage++;
            if (now == 0) ReportSpeed(clock);
            else if (now == 1) missed = clock.MissedFrames;
            else if (now <= WatchedFrames + 1) Watch(clock);
            else if (now == WatchedFrames + 2) ReportLoop(clock);
            else if (now == WatchedFrames + 3) ReportMemory();
            else return ReportCollection(clock);
            return Wait(0);
        }

        private void ReportSpeed(FrameClock clock)
        {
            int nanoseconds = clock.NanosecondsPerOpcode, opcodes = Machine.Torso != null ? BipedOpcodes : OpcodesPerJoint * Machine.Joints.Length;
            float step = nanoseconds * 1e-5f * opcodes * PercentWithCalls;
            string detail = Text(nanoseconds * 1e-3f, 3) + " us per opcode, so a step in motion may need " + Text(step * 1e-3f, 1) + " of " + Milliseconds(clock.Period);
            if (nanoseconds == 0) Pass("speed", "under 0.001 us per opcode");
            else if (step < clock.Period) Pass("speed", detail);
            else Fail("speed", detail + ". " + Slower);
        }

        private void Watch(FrameClock clock)
        {
            if (Machine.Timing.Step > worstStep) worstStep = Machine.Timing.Step;
            if (clock.Lateness > worstLateness) worstLateness = clock.Lateness;
        }

        private void ReportLoop(FrameClock clock)
        {
            int lost = (int)(clock.MissedFrames - missed), headroom = worstStep > clock.Period ? 0 : 100 * (clock.Period - worstStep) / clock.Period;
            string detail = Machine.Settings.LoopHertz.ToString() + " Hz; at rest the longest step is " + Milliseconds(worstStep) + " (" + headroom.ToString()
                + " % headroom), and the latest frame " + Milliseconds(worstLateness) + " late";

            // One lost frame may be a garbage collection, which has its own line.
            if (lost > 1 || headroom < 25) Fail("loop", detail + "; " + lost.ToString() + " frames lost. " + Slower);
            else Pass("loop", detail);
        }

        private void ReportMemory()
        {
            long before = Machine.Board.Now();
            int free = Machine.Board.CollectGarbage();
            collection = (int)(Machine.Board.Now() - before);
            string detail = (free / 1024).ToString() + " KB free";
            if (free >= LeastFreeBytes) Pass("memory", detail);
            else Fail("memory", detail + ", and motion needs about " + (LeastFreeBytes / 1024).ToString() + ". Use a smaller image, or a board with PSRAM");
        }

        private bool ReportCollection(FrameClock clock)
        {
            string detail = "a garbage collection takes " + Milliseconds(collection);
            return collection < clock.Period ? Pass("collection", detail) : Fail("collection", detail + ", more than a frame, so motion will stutter. A large or slow heap (PSRAM)?");
        }

        private static string Milliseconds(int microseconds) => Text(microseconds * 1e-3f, 1) + " ms";
    }
}

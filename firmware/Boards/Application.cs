namespace ArmController.Firmware.Boards
{
    /// <summary>The firmware as its host sees it: <c>Main</c> on a real board, the simulator on a virtual one.</summary>
    internal abstract class Application
    {
        /// <summary>The state's name, as in a status report.</summary>
        public abstract string StateName { get; }

        /// <summary>Which received line is moving the robot, counted from 1 since boot, or 0.</summary>
        public abstract int Line { get; }

        /// <summary>The joint targets that the next frame will put out, in radians or metres.</summary>
        public abstract float[] Targets { get; }

        /// <summary>When the last frame began, by the board's clock.</summary>
        public abstract long FrameStart { get; }

        /// <summary>How many microseconds after its deadline the last frame began.</summary>
        public abstract int Lateness { get; }

        /// <summary>Waits for the next deadline and runs one frame.</summary>
        public abstract void RunFrame();
    }
}

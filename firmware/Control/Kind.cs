using System;

namespace ArmController.Firmware.Control
{
    /// <summary>What a line needs of the machine. The <see cref="Gate"/> refuses it for the first that is lacking.</summary>
    [Flags]
    internal enum Needs
    {
        Nothing = 0,

        /// <summary>Its sender had heard of every error and alarm so far. Any new one ends the line.</summary>
        Informed = 1,

        /// <summary>No refused line has locked the machine.</summary>
        Unlocked = 2,
        NoAlarm = 4,
        Homed = 8,

        /// <summary>A robot is stored.</summary>
        Robot = 16,
        Awake = 32,

        /// <summary>Not check mode.</summary>
        Live = 64,

        /// <summary>At rest.</summary>
        Still = 128,

        /// <summary>No program is running or held. An alarm has ended any.</summary>
        Free = 256,

        /// <summary>It waits for as long as a hold lasts.</summary>
        Resumed = 512,

        /// <summary>Every servo is off.</summary>
        Off = 1024,

        /// <summary>The state is Idle or Check.</summary>
        Idle = 2048,
    }

    /// <summary>The kinds of line, by what they do. docs/safety.md has the table of these against the states.</summary>
    internal static class Kind
    {
        /// <summary>It prints, or sets what cannot move the robot.</summary>
        public const Needs Report = Needs.Nothing;

        /// <summary>It looks at the board in ways that could make a moving robot miss a frame.</summary>
        public const Needs Inspect = Needs.Still;

        /// <summary>G-code that moves nothing.</summary>
        public const Needs Mode = Needs.NoAlarm;

        /// <summary>It changes what later moves mean.</summary>
        public const Needs Choose = Needs.Informed | Needs.Unlocked;

        /// <summary>A waypoint, or the gripper, which must not act in the wrong place either.</summary>
        public const Needs Move = Choose | Needs.NoAlarm | Needs.Homed;

        /// <summary>A move that depends on no line before it.</summary>
        public const Needs Jog = Needs.Informed | Needs.NoAlarm | Needs.Homed;

        /// <summary>It clears an alarm.</summary>
        public const Needs Unlock = Needs.Informed | Needs.Robot | Needs.Awake;

        /// <summary>It clears an alarm, powers the servos and moves.</summary>
        public const Needs Home = Unlock | Needs.Live | Needs.Free;

        /// <summary>It parks if it may, and turns the servos off.</summary>
        public const Needs Sleep = Needs.Informed | Needs.Live | Needs.Resumed;

        /// <summary>It turns servos off where they are.</summary>
        public const Needs Relax = Sleep | Needs.Awake;

        /// <summary>It drives servos past the guard, to find out what is wrong.</summary>
        public const Needs Probe = Needs.Informed | Needs.Awake | Needs.Live | Needs.Still | Needs.Free;

        /// <summary>It drives a servo past the guard.</summary>
        public const Needs Raw = Probe | Needs.NoAlarm;

        /// <summary>It writes to flash, which may block for long, and restarts, which drops the pulses.</summary>
        public const Needs Store = Needs.Off;

        /// <summary>It enters or leaves check mode.</summary>
        public const Needs Check = Needs.Idle;
    }
}

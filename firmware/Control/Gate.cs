using ArmController.Firmware.Protocol;

namespace ArmController.Firmware.Control
{
    /// <summary>The one place that decides whether a line may run, from its <see cref="Kind"/> and the machine's state.</summary>
    internal sealed class Gate
    {
        /// <summary>The kind of the line that is running.</summary>
        public Needs Current;

        /// <summary>The count of <see cref="Notices"/> that its sender knew.</summary>
        public int Heard;

        /// <summary>What a line needs in every slice, and not only in its first.</summary>
        private const Needs Lasting = Needs.Informed | Needs.NoAlarm | Needs.Homed;

        private readonly Machine machine;
        private readonly Notices notices;

        public Gate(Machine machine)
        {
            this.machine = machine;
            notices = machine.Notices;
        }

        /// <summary>Null if the running line may act as this kind. A command whose kind depends on its words asks again once it knows.</summary>
        public Outcome Admit(Needs kind)
        {
            Current = kind;
            Machine m = machine;
            return kind <= Kind.Move && m.Alarm == null && m.Homed && !m.Locked && Heard == notices.Count ? null : Judge(kind);
        }

        /// <summary>Asked before each further slice: null to go on, waiting, or the refusal that ends the line.</summary>
        public Outcome Review()
        {
            Machine m = machine;
            if (m.Alarm != null || !m.Homed || Heard != notices.Count)
            {
                Outcome refusal = Judge(Current & Lasting);
                if (refusal != null || m.Alarm != null) return refusal;
            }

            return m.Holding && (Current & Needs.Resumed) != 0 ? Outcome.Waiting : null;
        }

        private Outcome Judge(Needs needs)
        {
            Machine m = machine;
            Alarm alarm = m.Alarm;
            if (needs == Needs.Nothing) return null;

            // A move in check mode moves nothing, and a reset ends the mode. So each gets its own verdict, whatever was refused before.
            if (m.Checking && (needs & Needs.Homed) != 0) needs &= ~Kind.Choose;
            if ((needs & Needs.Robot) != 0 && m.Joints.Length == 0) return StateRefusals.Locked(alarm);
            if ((needs & Needs.NoAlarm) != 0 && alarm != null) return StateRefusals.Locked(alarm);
            if ((needs & Needs.Awake) != 0 && m.Asleep) return StateRefusals.Asleep();
            if ((needs & Needs.Homed) != 0 && !m.Homed) return StateRefusals.NotHomed();
            if ((needs & Needs.Unlocked) != 0 && m.Locked) return StateRefusals.AfterRefusal();
            if ((needs & Needs.Informed) != 0 && Heard != notices.Count) return StateRefusals.Uninformed(alarm);
            if ((needs & Needs.Off) != 0 && (m.Powered || !m.Still)) return StateRefusals.Powered();
            if ((needs & Needs.Idle) != 0 && !m.Checking && m.State != MachineState.Idle) return StateRefusals.NotIdle(alarm);
            bool busy = ((needs & Needs.Live) != 0 && m.Checking)
                || ((needs & Needs.Still) != 0 && !m.Still)
                || ((needs & Needs.Free) != 0 && alarm == null && (m.Holding || (m.Source != null && !m.Still)));
            return busy ? StateRefusals.NotIdle(null) : null;
        }
    }
}

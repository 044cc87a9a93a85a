namespace ArmController.Firmware.Records
{
    /// <summary>The record's safety section.</summary>
    internal sealed class SafetySettings
    {
        /// <summary>The emergency stop's pin, or -1.</summary>
        public readonly int EstopPin = -1;

        public readonly bool RelaxOnAlarm;

        /// <summary>Degrees or millimetres.</summary>
        public readonly float FollowingError, Stall;

        /// <summary>How many of 50 frames must overrun for an alarm, or 0 for none.</summary>
        public readonly int Overruns;

        public SafetySettings(Record record)
        {
            RecordReader reader = record.Find(Section.Safety);
            if (reader == null) return;
            EstopPin = reader.Int();
            RelaxOnAlarm = reader.Flag();
            FollowingError = reader.Float();
            Stall = reader.Float();
            Overruns = reader.Byte();
        }
    }
}

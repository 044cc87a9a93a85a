using ArmController.Firmware.Control;
using ArmController.Firmware.Records;

namespace ArmController.Firmware.SelfTest
{
    /// <summary>Reads the robot's record from flash again and works out its CRC-32, a few bytes in each slice.</summary>
    [MayAllocate]
    internal sealed class SettingsCheck : Check
    {
        private const string Name = "settings";
        private const int BytesPerSlice = 64;

        private readonly Crc32 crc = new Crc32();
        private StoredRecord record;

        public SettingsCheck(Machine machine)
            : base(machine)
        {
        }

        public override bool Step()
        {
            if (record == null) return Load();
            if (!record.Take(BytesPerSlice))
            {
                return !crc.Matches ? Damaged() : Pass(Name, Machine.Model.Name + ", " + Machine.Joints.Length.ToString()
                    + " joints; its " + record.Length.ToString() + " bytes in flash match their checksum");
            }

            crc.Add(record.Piece, record.Start, record.End);
            return false;
        }

        private bool Load()
        {
            string rejection = RecordStore.RejectionOfLatest(Machine.Board);
            if (rejection != null) return Fail(Name, "the latest config would not start. Mend it and push it again (" + rejection + ")");
            if (Machine.Joints.Length == 0) return Fail(Name, "no robot is stored. Send one with: armctl push ROBOT --port PORT");
            record = new StoredRecord(Machine.Board, Machine.RecordSlot);
            return false;
        }

        private bool Damaged() => Fail(Name, "the copy in flash has been damaged since the board started. Push the config again before the next restart");
    }
}

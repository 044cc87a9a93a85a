using System;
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

        /// <summary>What the CRC's polynomial makes of each half byte.</summary>
        private readonly uint[] table = new uint[16];
        private byte[] bytes;
        private int at, end;
        private uint crc = 0xFFFFFFFF;

        public SettingsCheck(Machine machine)
            : base(machine)
        {
            for (int i = 0; i < table.Length; i++)
            {
                uint entry = (uint)i;
                for (int bit = 0; bit < 4; bit++) entry = (entry >> 1) ^ ((entry & 1) == 0 ? 0 : 0xEDB88320);
                table[i] = entry;
            }
        }

        public override bool Step()
        {
            if (bytes == null) return Load();
            if (at == end)
            {
                return ~crc != BitConverter.ToUInt32(bytes, end) ? Damaged() : Pass(Name, Machine.Model.Name + ", " + Machine.Joints.Length.ToString()
                    + " joints; its " + (end + Record.ChecksumLength).ToString() + " bytes in flash match their checksum");
            }

            byte[] data = bytes;
            uint[] halves = table;
            uint sum = crc;
            int i = at;
            for (int stop = end - i < BytesPerSlice ? end : i + BytesPerSlice; i < stop; i++)
            {
                sum ^= data[i];
                sum = halves[(int)sum & 15] ^ (sum >> 4);
                sum = halves[(int)sum & 15] ^ (sum >> 4);
            }

            at = i;
            crc = sum;
            return false;
        }

        private bool Load()
        {
            string rejection = RecordStore.RejectionOfLatest(Machine.Board);
            if (rejection != null) return Fail(Name, "the latest config would not start. Mend it and push it again (" + rejection + ")");
            if (Machine.Joints.Length == 0) return Fail(Name, "no robot is stored. Send one with: armctl push ROBOT --port PORT");
            bytes = Machine.Board.Load(Machine.RecordSlot);
            if (bytes == null || bytes.Length < Record.HeaderLength) return Damaged();
            end = BitConverter.ToUInt16(bytes, 6) - Record.ChecksumLength;
            return (end < Record.HeaderLength || end + Record.ChecksumLength > bytes.Length) && Damaged();
        }

        private bool Damaged() => Fail(Name, "the copy in flash has been damaged since the board started. Push the config again before the next restart");
    }
}

namespace ArmController.Firmware.Records
{
    /// <summary>CRC-32 (IEEE 802.3) of bytes that come in pieces. It takes half a byte at a time, so that its table is small.</summary>
    [MayAllocate]
    internal sealed class Crc32
    {
        /// <summary>The value for any bytes that end in their own checksum.</summary>
        private const uint Residue = 0x2144DF1C;

        private readonly uint[] table = new uint[16];
        private uint state = 0xFFFFFFFF;

        public Crc32()
        {
            for (int i = 0; i < table.Length; i++)
            {
                uint entry = (uint)i;
                for (int bit = 0; bit < 4; bit++) entry = (entry >> 1) ^ ((entry & 1) == 0 ? 0 : 0xEDB88320);
                table[i] = entry;
            }
        }

        public uint Value => ~state;

        /// <summary>Whether the last four bytes were the checksum of those before them.</summary>
        public bool Matches => ~state == Residue;

        public void Add(byte[] bytes, int start, int end)
        {
            uint[] halves = table;
            uint sum = state;
            for (int i = start; i < end; i++)
            {
                sum ^= bytes[i];
                sum = halves[(int)sum & 15] ^ (sum >> 4);
                sum = halves[(int)sum & 15] ^ (sum >> 4);
            }

            state = sum;
        }
    }
}

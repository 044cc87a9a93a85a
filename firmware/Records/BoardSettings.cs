using ArmController.Firmware.Boards;

namespace ArmController.Firmware.Records
{
    /// <summary>The loop rate and the command line's pins: from the record, or the chip's defaults on a board with no robot.</summary>
    internal sealed class BoardSettings
    {
        public readonly int LoopHertz = 50, Baud = 115200, TxPin, RxPin;

        public BoardSettings(Chip chip, Record record)
        {
            TxPin = chip == Chip.Esp32 ? 19 : chip == Chip.Esp32S3 ? 17 : 7;
            RxPin = chip == Chip.Esp32C3 ? 6 : 18;
            RecordReader reader = record.Find(Section.Board);
            if (reader == null) return;
            Chip = (Chip)reader.Byte();
            LoopHertz = reader.Byte();
            Baud = reader.Int();
            TxPin = reader.Byte();
            RxPin = reader.Byte();
        }

        /// <summary>The chip that the record was made for.</summary>
        public Chip Chip { get; }
    }
}

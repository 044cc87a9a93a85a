namespace ArmController.Firmware.Records
{
    /// <summary>Reads lists of numbers from a record.</summary>
    [MayAllocate]
    internal static class RecordLists
    {
        public static float[] Floats(RecordReader reader, int count)
        {
            float[] values = new float[count];
            for (int i = 0; i < count; i++) values[i] = reader.Float();
            return values;
        }
    }
}

using ArmController.Geometry;

namespace ArmController.Firmware.Records
{
    /// <summary>How far the servo of a joint without limits goes, which is then the joint's travel.</summary>
    [MayAllocate]
    internal static class ServoTravel
    {
        /// <summary>
        /// The least and the greatest value. Where a servo drives several joints, only half a turn each way has been checked.
        /// </summary>
        public static float[] Of(Record record, int joint)
        {
            float[] halfTurns = { -Scalar.Pi, Scalar.Pi }, travel = halfTurns;
            RecordReader reader = record.Find(Section.Servos);
            for (int i = 0, count = reader == null ? 0 : reader.Byte(); i < count; i++)
            {
                // Its kind and its channel come first, then pairs of a value and a signal by rising value.
                reader.Byte();
                reader.Byte();
                float[] points = RecordLists.Floats(reader, 2 * reader.Byte());
                if (reader.Flag()) return halfTurns;
                if (i == joint) travel = new[] { points[0], points[points.Length - 2] };
            }

            return travel;
        }
    }
}

using ArmController.Firmware.Records;

namespace ArmController.Firmware.Walking
{
    /// <summary>One <c>[[gait]]</c>: each joint is at its stance plus offset + amplitude·sin(angle + phase).</summary>
    [MayAllocate]
    internal sealed class Dance
    {
        public readonly string Name;

        /// <summary>Frames in a cycle, and in which the whole of it fades in or out.</summary>
        public readonly int CycleFrames, FadeFrames;

        /// <summary>Three for each joint: the offset, and the factors of the angle's sine and cosine.</summary>
        public readonly float[] Terms;

        public Dance(RecordReader reader, int joints)
        {
            Name = reader.Text();
            CycleFrames = reader.Int();
            FadeFrames = reader.Int();
            Terms = BipedSettings.ReadFloats(reader, 3 * joints);
        }
    }
}

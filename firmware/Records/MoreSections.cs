namespace ArmController.Firmware.Records
{
    /// <summary>Further values of <see cref="Section"/>.</summary>
    internal static class MoreSections
    {
        public const Section Clearance = (Section)13, Rest = (Section)14;
    }
}

using System;

namespace ArmController.Firmware.Records
{
    /// <summary>
    /// The assemblies that a flashed image may leave out. Nothing refers to them, or the interpreter would not start without them:
    /// each is entered through one class, which is looked up by name.
    /// </summary>
    [MayAllocate]
    internal static class Image
    {
        /// <summary>Those classes, within <c>ArmController.Firmware</c>. The first word names the assembly.</summary>
        public const string Arms = "Arms.Building.ArmsFeature", Walking = "Walking.WalkingFeature", SelfTest = "SelfTest.SelfTestFeature";

        /// <summary>The feature that moves a record's robot, or null if it has none.</summary>
        public static string BodyOf(Record record) =>
            record.Find(Section.Biped) != null || record.Find(Section.RockingLegs) != null ? Walking
            : record.Find(Section.Model) != null ? Arms : null;

        /// <summary>A new object of a feature's class, or null if this image was made without it.</summary>
        public static object Open(string feature) => Find(feature)?.GetConstructor(new Type[0]).Invoke(new object[0]);

        /// <summary>Why this image cannot run a record, or null if it can.</summary>
        public static string Lack(Record record)
        {
            string body = BodyOf(record);
            if (body == null || Find(body) != null) return null;
            return "The record needs the part for " + (body == Arms ? "arms" : "walking")
                + ", which was left out when this board was flashed for another robot (run armctl flash --robot again)";
        }

        private static Type Find(string feature) => feature == null ? null : Type.GetType("ArmController.Firmware." + feature);
    }
}

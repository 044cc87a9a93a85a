using ArmController.Firmware.Control;
using ArmController.Firmware.Records;

namespace ArmController.Firmware.Features
{
    /// <summary>The way into an assembly that an image may leave out. It is found by name: see <see cref="Image"/>.</summary>
    internal abstract class Feature
    {
        /// <summary>Makes what the robot needs from the start. The record is not kept.</summary>
        public virtual void Build(Parts parts, Record record)
        {
        }

        /// <summary>
        /// Makes the command for a name that no kept command has, or returns null. It lives for that one line, unless it is passed
        /// through <see cref="Parts.Keep"/>.
        /// </summary>
        public virtual Command Make(Parts parts, string name) => null;
    }
}

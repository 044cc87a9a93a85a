using ArmController.Firmware.Gcode;
using ArmController.Firmware.Protocol;
using ArmController.Geometry;
using ArmController.Motion;

namespace ArmController.Firmware.Arms.Paths
{
    /// <summary>Gives a path the circle of a G2 or G3.</summary>
    internal static class GcodeArc
    {
        /// <summary>Sets a path's arc. Null unless there is none that fits.</summary>
        public static Outcome Set(GcodeBlock block, Coordinates coordinates, ToolPath path)
        {
            int normal = block.ArcAxis;
            float x = coordinates.Way((normal + 1) % 3), y = coordinates.Way((normal + 2) % 3), sense = ArcCentre.Sense(block);
            Outcome refusal = ArcCentre.Find(block, x, y, out float i, out float j);
            if (refusal != null) return refusal;
            path.Sweep = ArcCentre.Sweep(block, x, y, i, j);
            Place(path.Radial, normal, -i, -j);
            Place(path.Tangent, normal, sense * j, -sense * i);
            return null;
        }

        private static void Place(Vector3 result, int normal, float x, float y)
        {
            if (normal == 2) result.Set(x, y, 0);
            else if (normal == 1) result.Set(y, 0, x);
            else result.Set(0, x, y);
        }
    }
}

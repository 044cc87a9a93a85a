using ArmController.Geometry;

namespace ArmController.Motion
{
    /// <summary>Where the tool may not go: below a floor, and into boxes that are square with the base frame.</summary>
    internal sealed class KeepOut
    {
        /// <summary>What <see cref="Hit"/> holds for the floor.</summary>
        public const int TheFloor = -1;

        /// <summary>The height of a floor that is not there.</summary>
        public const float NoFloor = -1e4f;

        public readonly float Floor;
        public readonly bool HasBoxes, IsEmpty;

        /// <summary>The box that the last <see cref="ClearShare"/> ran into, counted from 0.</summary>
        public int Hit;

        /// <summary>Per box: the least x, y and z, then the greatest.</summary>
        private readonly float[] boxes;

        /// <summary>How deep the tool may be in each box, and last in the floor.</summary>
        private readonly float[] allowed;
        private float enter, leave;

        public KeepOut(float floor, float[] boxes)
        {
            Floor = floor;
            this.boxes = boxes;
            HasBoxes = boxes.Length > 0;
            IsEmpty = floor == NoFloor && !HasBoxes;
            allowed = new float[boxes.Length / 6 + 1];
        }

        /// <summary>Lets the tool touch each zone by a depth. In one that it is in already it may stay or leave, but go no deeper.</summary>
        public void StartAt(Vector3 point, float touch)
        {
            const float Rounding = 5e-7f;
            int count = allowed.Length - 1;
            for (int i = 0; i < count; i++) allowed[i] = Scalar.Max(touch, Depth(6 * i, point.X, point.Y, point.Z) + Rounding);
            allowed[count] = Scalar.Max(touch, Floor - point.Z + Rounding);
        }

        /// <summary>A distance from a point within which there is no box.</summary>
        public float Clearance(float x, float y, float z)
        {
            float least = float.MaxValue;
            for (int at = 0; at < boxes.Length; at += 6) least = Scalar.Min(least, -Depth(at, x, y, z));
            return least;
        }

        /// <summary>The share of a straight segment, 1 for all, that keeps a margin from every zone.</summary>
        public float ClearShare(Vector3 from, Vector3 to, float margin)
        {
            int count = allowed.Length - 1;
            float share = 1, floor = Floor + margin - allowed[count];
            Hit = TheFloor;
            if (from.Z < floor) return 0;
            if (to.Z < floor) share = (from.Z - floor) / (from.Z - to.Z);
            for (int i = 0; i < count; i++)
            {
                float grow = margin - allowed[i];
                enter = 0;
                leave = share;
                if (!Crosses(6 * i, grow, from.X, to.X) || !Crosses(6 * i + 1, grow, from.Y, to.Y) || !Crosses(6 * i + 2, grow, from.Z, to.Z)) continue;
                share = enter;
                Hit = i;
            }

            return share;
        }

        /// <summary>Narrows the segment to its part between two faces of a box; false if none is left.</summary>
        private bool Crosses(int at, float grow, float from, float to)
        {
            float low = boxes[at] - grow, high = boxes[at + 3] + grow;
            if ((from <= low && to <= low) || (from >= high && to >= high) || low >= high) return false;
            if (from < low || from > high) enter = Scalar.Max(enter, ((from < low ? low : high) - from) / (to - from));
            if (to < low || to > high) leave = Scalar.Min(leave, ((to < low ? low : high) - from) / (to - from));
            return enter < leave;
        }

        private float Depth(int at, float x, float y, float z)
        {
            float[] box = boxes;
            float depth = x - box[at], other;
            if ((other = y - box[at + 1]) < depth) depth = other;
            if ((other = z - box[at + 2]) < depth) depth = other;
            if ((other = box[at + 3] - x) < depth) depth = other;
            if ((other = box[at + 4] - y) < depth) depth = other;
            return (other = box[at + 5] - z) < depth ? other : depth;
        }
    }
}

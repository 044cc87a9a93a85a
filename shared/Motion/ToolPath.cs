using System;
using ArmController.Geometry;

namespace ArmController.Motion
{
    /// <summary>A line, arc or helix between two poses, turning evenly about one axis on the way.</summary>
    internal sealed class ToolPath
    {
        /// <summary>The tool's way in metres. A turn on the spot counts a degree as a millimetre, as its feed does.</summary>
        public float Length;

        /// <summary>Radians: the angle of the arc (0 for a line), and of the tool's turn.</summary>
        public float Sweep, Angle;

        /// <summary>The arc's radius in metres.</summary>
        public float Radius;

        /// <summary>Where it starts.</summary>
        public readonly Transform Start = new Transform();

        /// <summary>From the arc's centre to its start, and that vector a quarter turn further on.</summary>
        public readonly Vector3 Radial = new Vector3(), Tangent = new Vector3();

        private const float ShortestLine = 5e-6f, SmallestTurn = 2e-6f;

        private readonly Twist way = new Twist();

        public bool TurnsOnTheSpot => Sweep == 0 && way.Linear.Length() < ShortestLine;

        /// <summary>Leads from <see cref="Start"/> to a pose, by the arc that has been set, if any.</summary>
        public void EndAt(Transform end, bool turns)
        {
            Start.GetErrorTo(end, way);
            Angle = way.Angular.Normalize();
            if (Angle < SmallestTurn || !turns) Angle = 0;
            Vector3 line = way.Linear;
            float round = 0;
            if (Sweep != 0)
            {
                // What the arc does not cover is spread evenly over it: the rise of a helix, and any rounding of the radius.
                AddArc(Sweep, -1, line);
                Radius = Radial.Length();
                round = Radius * Sweep;
            }

            Length = Scalar.Sqrt(line.Dot(line) + round * round);
            if (Length < ShortestLine) Length = Scalar.Max(Length, Angle * Scalar.DegreesPerRadian / 1000);
        }

        /// <summary>Leads straight to a pose's position, without turning.</summary>
        public void EndStraightAt(Transform end)
        {
            way.Linear.Set(end.X - Start.X, end.Y - Start.Y, end.Z - Start.Z);
            Length = way.Linear.Length();
            Angle = 0;
        }

        /// <summary>The position at a share of the way, from 0 to 1.</summary>
        public void GetPoint(float share, Vector3 result)
        {
            Vector3 line = way.Linear;
            result.Set(Start.X + line.X * share, Start.Y + line.Y * share, Start.Z + line.Z * share);
            if (Sweep != 0) AddArc(Sweep * share, 1, result);
        }

        /// <summary>The pose at a share of the way. The vector is scratch.</summary>
        public void GetPose(float share, Transform result, Vector3 point)
        {
            if (Angle == 0)
            {
                result.SetRotation(Start);
            }
            else
            {
                result.SetAxisAngle(way.Angular, Angle * share);
                result.SetRotationProduct(result, Start);
            }

            GetPoint(share, point);
            result.SetPosition(point.X, point.Y, point.Z);
        }

        /// <summary>The change of the pose per unit of <see cref="Length"/>, at a share of the way.</summary>
        public void GetRate(float share, Twist result)
        {
            Vector3 line = way.Linear, axis = way.Angular;
            float scale = 1 / Length, turn = Angle * scale;
            result.Angular.Set(axis.X * turn, axis.Y * turn, axis.Z * turn);
            result.Linear.Set(line.X * scale, line.Y * scale, line.Z * scale);
            if (Sweep == 0) return;
            scale *= Sweep;
            Add(-(float)Math.Sin(Sweep * share) * scale, (float)Math.Cos(Sweep * share) * scale, result.Linear);
        }

        private void AddArc(float angle, float sign, Vector3 result)
        {
            // cos - 1 = -2·sin²(angle / 2), which keeps its digits on a flat arc.
            float half = (float)Math.Sin(0.5f * angle);
            Add(-2 * half * half * sign, (float)Math.Sin(angle) * sign, result);
        }

        private void Add(float radial, float tangent, Vector3 result)
        {
            Vector3 u = Radial, w = Tangent;
            result.Set(result.X + u.X * radial + w.X * tangent, result.Y + u.Y * radial + w.Y * tangent, result.Z + u.Z * radial + w.Z * tangent);
        }
    }
}

using System;
using ArmController.Geometry;

namespace ArmController.Walking
{
    /// <summary>A place and a heading on the floor. For a foot it is the centre of the sole, which is always level.</summary>
    internal sealed class Footprint
    {
        /// <summary>Metres; <see cref="Z"/> is the height above the floor.</summary>
        public float X, Y, Z;

        /// <summary>Radians, with its cosine and sine. Change it through <see cref="Face"/>.</summary>
        public float Heading, Cos = 1, Sin;

        /// <summary>The same heading, from -π to π.</summary>
        public static float Wrap(float heading) => heading - Scalar.TwoPi * (float)Math.Floor(heading / Scalar.TwoPi + 0.5f);

        public void Face(float heading)
        {
            if (heading == Heading) return;
            Heading = heading;
            Cos = (float)Math.Cos(heading);
            Sin = (float)Math.Sin(heading);
        }

        public void Set(float x, float y, float heading)
        {
            X = x;
            Y = y;
            Z = 0;
            Face(heading);
        }

        /// <summary>Moves along the floor to a place ahead of and to the left of another, and keeps its own heading.</summary>
        public void MoveBeside(Footprint from, float ahead, float left)
        {
            X = from.X + ahead * from.Cos - left * from.Sin;
            Y = from.Y + ahead * from.Sin + left * from.Cos;
        }

        /// <summary>Becomes the place ahead of and to the left of another, which may be this one, with the same heading.</summary>
        public void SetBeside(Footprint from, float ahead, float left)
        {
            X = from.X + ahead * from.Cos - left * from.Sin;
            Y = from.Y + ahead * from.Sin + left * from.Cos;
            Z = 0;
            Heading = from.Heading;
            Cos = from.Cos;
            Sin = from.Sin;
        }
    }
}

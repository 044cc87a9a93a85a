using System;
using ArmController.Geometry;

namespace ArmController.Walking
{
    /// <summary>
    /// Closed-form inverse kinematics of a leg: hip yaw (which a five-joint kit leg lacks), hip roll, hip pitch, knee, ankle pitch and
    /// ankle roll. The yaw and roll axes meet; the pitch axes may lie anywhere below, as brackets put them. The knee points forward.
    /// </summary>
    internal sealed class Leg
    {
        /// <summary>Where the hip's yaw and roll axes meet, in the torso.</summary>
        public float HipX, HipY, HipZ;

        /// <summary>From there to the hip's pitch axis.</summary>
        public float PitchAhead, PitchBelow;

        /// <summary>From axis to axis; <see cref="Ankle"/> is from the ankle's pitch axis down to its roll axis.</summary>
        public float Thigh, Shin, Ankle;

        /// <summary>The pitch of the thigh and of the shin when every joint is at zero.</summary>
        public float ThighPitch, ShinPitch;

        /// <summary>From the centre of the sole to the point of the ankle's roll axis that lies under its pitch axis.</summary>
        public float AnkleX, AnkleY, AnkleZ;

        /// <summary>Places in the array of joint values; <see cref="HipYaw"/> is -1 in a five-joint leg.</summary>
        public int HipYaw = -1, HipRoll, HipPitch, Knee, AnklePitch, AnkleRoll;

        /// <summary>1 where a joint's axis points along the torso's, -1 where against it.</summary>
        public float HipYawSign, HipRollSign, HipPitchSign, KneeSign, AnklePitchSign, AnkleRollSign;

        /// <summary>After <see cref="Solve"/>: about the angle by which a five-joint leg misses the foot's heading.</summary>
        public float Twist;

        /// <summary>
        /// Writes the joint values that put the foot in its place, for a torso pose in the same frame. If that is out of reach it
        /// returns false, and the leg points at the place with the sole level.
        /// </summary>
        public bool Solve(Transform torso, Footprint foot, float[] values)
        {
            // In the torso's frame: a, from the hip to the ankle; f, along the foot; u, up from the floor.
            float cos = foot.Cos, sin = foot.Sin, ux = torso.R20, uy = torso.R21, uz = torso.R22;
            float x = foot.X + AnkleX * cos - AnkleY * sin - torso.X, y = foot.Y + AnkleX * sin + AnkleY * cos - torso.Y;
            float z = foot.Z + AnkleZ - torso.Z;
            float ax = torso.R00 * x + torso.R10 * y + ux * z - HipX;
            float ay = torso.R01 * x + torso.R11 * y + uy * z - HipY;
            float az = torso.R02 * x + torso.R12 * y + uz * z - HipZ;
            float fx = torso.R00 * cos + torso.R10 * sin, fy = torso.R01 * cos + torso.R11 * sin, fz = torso.R02 * cos + torso.R12 * sin;

            // The pitch axes share the direction n, normal to the leg's plane: n = f × a, or x × a with no yaw joint.
            // n = Rz(yaw)·Rx(roll)·y = (-sin yaw·cos roll, cos yaw·cos roll, sin roll).
            float nx = 0, ny = -az, nz = ay;
            if (HipYaw >= 0)
            {
                nx = fy * az - fz * ay;
                ny = fz * ax - fx * az;
                nz = fx * ay - fy * ax;
            }

            float level = nx * nx + ny * ny;
            if (level < 1e-8f) return false;
            float length = (float)Math.Sqrt(level + nz * nz);
            level = (float)Math.Sqrt(level);
            float cosYaw = ny / level, sinYaw = -nx / level, cosRoll = level / length, sinRoll = nz / length;
            if (HipYaw >= 0) values[HipYaw] = HipYawSign * (float)Math.Atan2(sinYaw, cosYaw);
            else Twist = fy * cosYaw * cosRoll + fz * sinRoll;
            values[HipRoll] = HipRollSign * (float)Math.Atan2(nz, level);

            // After yaw and roll, u = (sin p·cos r, -sin r, cos p·cos r): p is the sum of the three pitches, and r the ankle's roll.
            float side = uy * cosYaw - ux * sinYaw, ahead = ux * cosYaw + uy * sinYaw, up = uz * cosRoll - side * sinRoll;
            float upright = ahead * ahead + up * up;
            if (upright < 1e-8f) return false;
            upright = (float)Math.Sqrt(upright);
            values[AnkleRoll] = AnkleRollSign * (float)Math.Atan2(-side * cosRoll - uz * sinRoll, upright);
            float pitch = (float)Math.Atan2(ahead, up);

            // Two links in the leg's plane, from the hip's pitch axis back and down to the ankle's.
            float back = PitchAhead - ax * cosYaw - ay * sinYaw - Ankle * ahead / upright;
            float down = (ay * cosYaw - ax * sinYaw) * sinRoll - az * cosRoll - PitchBelow - Ankle * up / upright;
            float thigh = Thigh, shin = Shin, cosKnee = (back * back + down * down - thigh * thigh - shin * shin) / (2 * thigh * shin);
            bool reached = cosKnee <= 1 && cosKnee >= -1;
            if (!reached) cosKnee = cosKnee > 0 ? 1 : -1;
            float knee = (float)Math.Acos(cosKnee);
            float hip = (float)Math.Atan2(back, down) - (float)Math.Atan2(shin * (float)Math.Sin(knee), thigh + shin * cosKnee);
            values[HipPitch] = HipPitchSign * (hip - ThighPitch);
            values[Knee] = KneeSign * (knee + ThighPitch - ShinPitch);
            values[AnklePitch] = AnklePitchSign * (pitch - hip - knee + ShinPitch);
            return reached;
        }

        /// <summary>
        /// Adds to each joint that bears weight its entry of one list, and a share of another's. A loop would cost twice as much.
        /// </summary>
        public void AllowForSag(float[] values, float[] always, float[] loaded, float load)
        {
            int a = HipRoll, b = HipPitch, c = Knee, d = AnklePitch, e = AnkleRoll;
            values[a] += always[a] + load * loaded[a];
            values[b] += always[b] + load * loaded[b];
            values[c] += always[c] + load * loaded[c];
            values[d] += always[d] + load * loaded[d];
            values[e] += always[e] + load * loaded[e];
        }
    }
}

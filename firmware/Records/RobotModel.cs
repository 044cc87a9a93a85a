using ArmController.Geometry;
using ArmController.Kinematics;

namespace ArmController.Firmware.Records
{
    /// <summary>What the record holds of a frame, beyond its name and parent. The values are stored on boards and never change.</summary>
    internal static class FrameParts
    {
        public const int Joint = 1, Origin = 2, Axis = 4, Offset = 8, Inertia = 16;
    }

    /// <summary>
    /// The robot's geometry, limits and masses, from the record. A board with no robot has a base and no joints. Frames share the
    /// identity origin and equal axes, so neither may be written to.
    /// </summary>
    internal sealed class RobotModel
    {
        /// <summary>Where a record holds the rest pose, unless that is the park pose.</summary>
        public const Section RestSection = (Section)14;

        public readonly string Name = "";
        public readonly KinematicTree Tree;

        /// <summary>The frame that motion commands move until another is chosen.</summary>
        public readonly Frame Tool;

        /// <summary>Kilograms carried at the tool, on top of the frames' own masses.</summary>
        public readonly float Payload;

        public RobotModel(Record record)
        {
            RecordReader reader = record.Find(Section.Model);
            if (reader == null)
            {
                Tool = new Frame("base", null, null);
                Tree = new KinematicTree(new[] { Tool });
                return;
            }

            Name = reader.Text();
            var frames = new Frame[reader.Byte()];
            var identity = new Transform();
            var up = new Vector3(0, 0, 1);
            for (int i = 0; i < frames.Length; i++) frames[i] = ReadFrame(record, reader, frames, identity, up);
            Tool = frames[reader.Byte()];
            Payload = reader.Float();

            for (int count = reader.Byte(); count > 0; count--)
            {
                Frame follower = frames[reader.Byte()];
                var type = (JointType)reader.Byte();
                Joint[] leaders = ReadJoints(reader, frames);
                follower.Coupling = new Coupling(type, leaders, ReadFloats(reader, leaders.Length), reader.Float());
            }

            var constraints = new JointConstraint[reader.Byte()];
            for (int i = 0; i < constraints.Length; i++)
            {
                Joint[] joints = ReadJoints(reader, frames);
                constraints[i] = new JointConstraint(joints, ReadFloats(reader, joints.Length), reader.Float(), reader.Float());
            }

            Tree = new KinematicTree(frames, constraints);
            if (Tree.Joints.Length == 0) throw new System.ArgumentException("the record has no joints");
            reader = record.Find(RestSection);
            foreach (Joint joint in Tree.Joints) joint.Rest = reader == null ? joint.Park : reader.Float();
        }

        private static int CountJoints(Frame[] frames)
        {
            int count = 0;
            foreach (Frame frame in frames)
            {
                if (frame != null && frame.Joint != null) count++;
            }

            return count;
        }

        [MayAllocate]
        private static Frame ReadFrame(Record record, RecordReader reader, Frame[] frames, Transform origin, Vector3 axis)
        {
            string name = reader.Text();
            int parent = reader.Byte(), parts = reader.Byte();
            Joint joint = (parts & FrameParts.Joint) != 0 ? ReadJoint(record, reader, name, frames) : null;
            if ((parts & FrameParts.Origin) != 0) reader.Read(origin = new Transform());
            if ((parts & FrameParts.Axis) != 0) axis = ReadAxis(reader, frames);
            var frame = new Frame(name, parent == 0 ? null : frames[parent - 1], joint, origin, axis);
            if ((parts & FrameParts.Offset) != 0) reader.Read(frame.Offset = new Transform());
            if ((parts & FrameParts.Inertia) != 0) frame.Inertia = ReadInertia(reader);
            return frame;
        }

        [MayAllocate]
        private static Vector3 ReadAxis(RecordReader reader, Frame[] frames)
        {
            float x = reader.Float(), y = reader.Float(), z = reader.Float();
            foreach (Frame frame in frames)
            {
                if (frame != null && frame.Axis.X == x && frame.Axis.Y == y && frame.Axis.Z == z) return frame.Axis;
            }

            return new Vector3(x, y, z);
        }

        [MayAllocate]
        private static Joint ReadJoint(Record record, RecordReader reader, string name, Frame[] frames)
        {
            var type = (JointType)reader.Byte();
            float[] v = ReadFloats(reader, 6);

            // No servo turns without end, so on a board every joint has limits.
            float[] limits = reader.Flag() ? ServoTravel.Of(record, CountJoints(frames)) : v;
            return new Joint(name, type, limits[0], limits[1], false)
            {
                Park = v[2],
                MaxSpeed = v[3],
                MaxAcceleration = v[4],
                MaxJerk = v[5],
            };
        }

        [MayAllocate]
        private static Inertia ReadInertia(RecordReader reader)
        {
            float[] v = ReadFloats(reader, 10);
            return new Inertia { Mass = v[0], X = v[1], Y = v[2], Z = v[3], Xx = v[4], Yy = v[5], Zz = v[6], Xy = v[7], Xz = v[8], Yz = v[9] };
        }

        [MayAllocate]
        private static Joint[] ReadJoints(RecordReader reader, Frame[] frames)
        {
            var joints = new Joint[reader.Byte()];
            for (int i = 0; i < joints.Length; i++) joints[i] = frames[reader.Byte()].Joint;
            return joints;
        }

        [MayAllocate]
        private static float[] ReadFloats(RecordReader reader, int count)
        {
            var values = new float[count];
            for (int i = 0; i < count; i++) values[i] = reader.Float();
            return values;
        }
    }
}

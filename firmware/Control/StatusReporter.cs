using System;
using ArmController.Firmware.Protocol;
using ArmController.Firmware.Timing;
using ArmController.Geometry;

namespace ArmController.Firmware.Control
{
    /// <summary>Answers <c>?</c>. A report is sampled in one slice and written over several, in a buffer of its own.</summary>
    internal sealed class StatusReporter : Worker
    {
        /// <summary>Senders read at most six numbers in a field, so further joints go in "Jntb" and "Jntc".</summary>
        private const int JointsPerField = 6;

        /// <summary>The offset and the overrides are repeated this often, and sent at once when they change.</summary>
        private const int Repeat = 10;

        private static readonly byte[] PositionField = Output.Bytes("|MPos:"), BufferField = Output.Bytes("|Bf:"), LineField = Output.Bytes("|Ln:"),
            FeedField = Output.Bytes("|FS:"), OffsetField = Output.Bytes("|WCO:"), OverrideField = Output.Bytes("|Ov:"),
            TargetField = Output.Bytes("|Jnt"), MeasuredField = Output.Bytes("|Enc"), ZmpField = Output.Bytes("|Zmp:"),
            LoopField = Output.Bytes("|Loop:");

        /// <summary>The number of the report that answers the latest request, and of the last that was sent. They wrap.</summary>
        public int Due, Sent;

        private readonly Machine machine;
        private readonly TextBuffer text;
        private readonly Vector3 angles = new Vector3();
        private readonly float[] pose = new float[6], targets, measured;
        private Phase phase;
        private bool hasEncoders;
        private int line, joint, offsetRevision, untilOffset, untilOverrides = 1;

        public StatusReporter(Machine machine)
        {
            this.machine = machine;
            Brief = true;
            targets = new float[machine.Joints.Length];
            measured = new float[targets.Length];
            text = new TextBuffer(260 + 22 * targets.Length);
        }

        private enum Phase
        {
            Sample,
            Pose,
            Offset,
            Targets,
            Measured,
            Send,
        }

        /// <summary>A report that has been sampled already is too old for this request.</summary>
        public void Request() => Due = Sent + (phase == Phase.Sample ? 1 : 2);

        public void OverridesChanged() => untilOverrides = 0;

        /// <summary>After a reset the next reports repeat everything.</summary>
        public void StartOver() => untilOffset = untilOverrides = 0;

        public override bool Work()
        {
            switch (phase)
            {
                case Phase.Sample:
                    if (Due == Sent) return false;
                    Sample();
                    break;
                case Phase.Pose:
                    WritePose();
                    break;
                case Phase.Offset:
                    WriteOffsetOrOverrides();
                    break;
                case Phase.Targets:
                    if (WriteField(TargetField, targets)) return true;
                    break;
                case Phase.Measured:
                    if (hasEncoders && WriteField(MeasuredField, measured)) return true;
                    WriteEnd();
                    break;
                default:
                    // Reports wait for the same room as commands do, or a sender that asks without pause would starve those.
                    if (!machine.Output.HasRoom || !machine.Output.Fits(text.Length + 2)) return false;
                    machine.Output.Write(text.Buffer, text.Length);
                    machine.Output.EndLine();
                    Sent++;
                    phase = Phase.Sample;
                    return true;
            }

            phase++;
            return true;
        }

        private void Sample()
        {
            text.Length = 0;
            text.Write('<');
            StateNames.Write(machine.State, text);
            line = machine.Source == null ? 0 : machine.Source.Line;
            Array.Copy(machine.Guard.Position, targets, targets.Length);
            hasEncoders = machine.Sensors.Joints.Length > 0;
            if (hasEncoders) Array.Copy(machine.Sensors.Measured, measured, targets.Length);

            if (machine.Torso != null)
            {
                machine.Torso.GetPose(pose);
                return;
            }

            Transform tip = machine.Readout.Scratch;
            machine.Readout.Chain.GetPose(targets, tip);
            tip.GetRollPitchYaw(angles);
            pose[0] = tip.X; pose[1] = tip.Y; pose[2] = tip.Z;
            pose[3] = angles.X; pose[4] = angles.Y; pose[5] = angles.Z;
        }

        private void WritePose()
        {
            MotionReadout readout = machine.Readout;
            text.Write(PositionField);
            text.WritePose(pose);
            WritePair(BufferField, readout.FreeMoves, machine.Receiver.Free);
            if (line != 0)
            {
                text.Write(LineField);
                text.WriteInt(line);
            }

            WritePair(FeedField, (int)(Scalar.Min(readout.Feed, 1000) * 60000 + 0.5f), machine.Servos.Grip);
        }

        private void WriteOffsetOrOverrides()
        {
            untilOverrides--;
            if (--untilOffset < 0 || offsetRevision != machine.Readout.OffsetRevision)
            {
                untilOffset = Repeat - 1;
                offsetRevision = machine.Readout.OffsetRevision;
                text.Write(OffsetField);
                text.WritePose(machine.Readout.WorkOffset);
            }
            else if (untilOverrides < 0)
            {
                untilOverrides = Repeat - 1;
                WritePair(OverrideField, (int)(machine.FeedOverride * 100 + 0.5f), (int)(machine.RapidOverride * 100 + 0.5f));
                text.Write(',');
                text.WriteInt(100);
            }
        }

        /// <summary>Writes the next six joints, and says whether more follow.</summary>
        private bool WriteField(byte[] name, float[] values)
        {
            int first = joint, end = first + JointsPerField < values.Length ? first + JointsPerField : values.Length;
            if (end > 0) text.Write(name);
            if (first > 0) text.Write((char)('a' + first / JointsPerField));
            for (int i = first; i < end; i++)
            {
                text.Write(i == first ? ':' : ',');
                text.WriteFixed(values[i] * machine.Joints[i].UserUnits);
            }

            joint = end < values.Length ? end : 0;
            return joint > 0;
        }

        private void WriteEnd()
        {
            if (machine.Torso != null)
            {
                text.Write(ZmpField);
                text.WriteFixed(machine.Torso.ZmpX * 1000);
                text.Write(',');
                text.WriteFixed(machine.Torso.ZmpY * 1000);
            }

            WritePair(LoopField, machine.Timing.Step, machine.Clock.Lateness);
            text.Write('>');
        }

        private void WritePair(byte[] name, int first, int second)
        {
            text.Write(name);
            text.WriteInt(first);
            text.Write(',');
            text.WriteInt(second);
        }
    }
}

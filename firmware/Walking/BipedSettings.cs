using ArmController.Firmware.Records;
using ArmController.Kinematics;
using ArmController.Walking;

namespace ArmController.Firmware.Walking
{
    /// <summary>Reads the record's sections for a biped.</summary>
    [MayAllocate]
    internal sealed class BipedSettings
    {
        public readonly Biped Biped = new Biped();

        /// <summary>Null if balance is off.</summary>
        public readonly Balance Balance;

        public readonly Frame LeftSole;

        public readonly bool HoldsHeading;

        public BipedSettings(Record record, KinematicTree tree)
        {
            RecordReader reader = record.Find(Section.Biped);
            Biped b = Biped;
            LeftSole = tree.Frames[reader.Byte()];
            Read(reader, b.Left);
            Read(reader, b.Right);
            b.SoleLength = reader.Float();
            b.SoleWidth = reader.Float();
            b.HalfStance = reader.Float();
            b.TorsoX = reader.Float();
            b.TorsoY = reader.Float();
            b.TorsoZ = reader.Float();
            b.FootShare = reader.Float();
            b.Lift = reader.Float();
            b.ZmpInset = reader.Float();
            b.Margin = reader.Float();
            b.FallAngle = reader.Float();
            b.StepFrames = reader.Int();
            b.ShiftFrames = reader.Int();
            b.SagOnBoth = ReadFloats(reader, tree.Joints.Length);
            b.SagOnLeft = ReadFloats(reader, tree.Joints.Length);
            b.SagOnRight = ReadFloats(reader, tree.Joints.Length);
            Read(reader, b.Gains);
            if (reader.Flag())
            {
                Balance = new Balance();
                Read(reader, Balance.Roll);
                Read(reader, Balance.Pitch);
                Read(reader, Balance.Brace);
            }

            if (!reader.HasMore) return;
            b.QuickSwing = reader.Flag();
            HoldsHeading = reader.Flag();
            if (reader.Flag() && Balance != null) Balance.Lunge = ReadLunge(reader, b);
        }

        public static RockingLegs ReadRockingLegs(RecordReader reader, int joints) => new RockingLegs
        {
            RockLeft = ReadFloats(reader, joints),
            RockRight = ReadFloats(reader, joints),
            LiftOffLeft = ReadFloats(reader, joints),
            LiftOffRight = ReadFloats(reader, joints),
            Spread = ReadFloats(reader, joints),
            Splay = ReadFloats(reader, joints),
            Own = ReadFloats(reader, joints),
            Reach = reader.Float(),
            SplayPerTurn = reader.Float(),
            ScuffPerTurn = reader.Float(),
            MostForward = reader.Float(),
            MostTurn = reader.Float(),
            TorsoX = reader.Float(),
            TorsoY = reader.Float(),
            TorsoZ = reader.Float(),
            HalfStance = reader.Float(),
            Roll = reader.Float(),
            RockFrames = reader.Int(),
            SwingFrames = reader.Int(),
        };

        public static float[] ReadFloats(RecordReader reader, int count)
        {
            float[] values = new float[count];
            for (int i = 0; i < count; i++) values[i] = reader.Float();
            return values;
        }

        private static Lunge ReadLunge(RecordReader reader, Biped biped) => new Lunge(biped)
        {
            Shapes = ReadFloats(reader, LungeShape.All),
            HoldFrames = reader.Int(),
            DrawFrames = reader.Int(),
        };

        private static void Read(RecordReader reader, Leg leg)
        {
            leg.HipYaw = reader.Byte() - 1;
            leg.HipRoll = reader.Byte() - 1;
            leg.HipPitch = reader.Byte() - 1;
            leg.Knee = reader.Byte() - 1;
            leg.AnklePitch = reader.Byte() - 1;
            leg.AnkleRoll = reader.Byte() - 1;
            leg.HipYawSign = reader.Float();
            leg.HipRollSign = reader.Float();
            leg.HipPitchSign = reader.Float();
            leg.KneeSign = reader.Float();
            leg.AnklePitchSign = reader.Float();
            leg.AnkleRollSign = reader.Float();
            leg.HipX = reader.Float();
            leg.HipY = reader.Float();
            leg.HipZ = reader.Float();
            leg.PitchAhead = reader.Float();
            leg.PitchBelow = reader.Float();
            leg.Thigh = reader.Float();
            leg.Shin = reader.Float();
            leg.Ankle = reader.Float();
            leg.ThighPitch = reader.Float();
            leg.ShinPitch = reader.Float();
            leg.AnkleX = reader.Float();
            leg.AnkleY = reader.Float();
            leg.AnkleZ = reader.Float();
        }

        private static void Read(RecordReader reader, PreviewGains gains)
        {
            gains.Period = reader.Float();
            gains.Height = reader.Float();
            gains.Integral = reader.Float();
            gains.Position = reader.Float();
            gains.Velocity = reader.Float();
            gains.Acceleration = reader.Float();
            gains.Ramp = ReadFloats(reader, reader.Int());
        }

        private static void Read(RecordReader reader, BalanceAxis axis)
        {
            axis.AnkleGain = reader.Float();
            axis.AnkleDamping = reader.Float();
            axis.SlopeGain = reader.Float();
            axis.Smoothing = reader.Float();
        }

        private static void Read(RecordReader reader, Brace brace)
        {
            brace.Threshold = reader.Float();
            brace.Angle = reader.Float();
            brace.RollRise = reader.Float();
            brace.PitchRise = reader.Float();
            brace.HoldFrames = reader.Int();
            brace.FadeFrames = reader.Int();
        }
    }
}

using ArmController.Firmware.Control;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Records;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Motion;

namespace ArmController.Firmware.Arms
{
    /// <summary>The chain that motion commands move, and where it may go. Planning and velocity control take turns with it.</summary>
    internal sealed class Arm
    {
        /// <summary>Metres.</summary>
        public const float DefaultBlend = 0.00005f;

        public readonly KeepOut KeepOut;

        /// <summary>The blend tolerance at power-on and of a bare G64, in metres.</summary>
        public readonly float Blend = DefaultBlend;

        /// <summary>Anyone's, for the length of a slice.</summary>
        public readonly Transform Scratch = new Transform();

        /// <summary>Null unless the config has a head.</summary>
        public Rider Head;

        public Chain Chain;
        public PoseTracker Tracker;
        public IkSolver Solver;

        private readonly Machine machine;

        public Arm(Machine machine, Record record)
        {
            this.machine = machine;
            RecordReader reader = record.Find(Section.Motion);
            float floor = KeepOut.NoFloor;
            if (reader != null)
            {
                Blend = reader.Float();
                floor = reader.Float();
            }

            float[] boxes = new float[reader == null ? 0 : 6 * reader.Byte()];
            for (int i = 0; i < boxes.Length; i++) boxes[i] = reader.Float();
            KeepOut = new KeepOut(floor, boxes);
            Use(new Chain(machine.Model.Tree, machine.Tip));
        }

        /// <summary>Makes a chain's tip the frame that moves and is reported.</summary>
        [MayAllocate]
        public void Use(Chain chain)
        {
            Chain = machine.Readout.Chain = chain;
            Tracker = new PoseTracker(chain, machine.Joints);
            Solver = new IkSolver(chain);
            machine.Tip = chain.Tip;
            Head?.GiveUp(chain.Joints);
        }
    }
}

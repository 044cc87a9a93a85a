using ArmController.Firmware.Control;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Motion.Collision;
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

        /// <summary>Null unless some part of the robot can touch something.</summary>
        public readonly Clearance Clearance;

        /// <summary>Whether the tip is the tool, whose point the desktop has given to <see cref="Clearance"/> as well.</summary>
        public bool TipIsTool;

        /// <summary>The blend tolerance at power-on and of a bare G64, in metres.</summary>
        public readonly float Blend = DefaultBlend;

        /// <summary>Anyone's, for the length of a slice.</summary>
        public readonly Transform Scratch = new Transform();

        /// <summary>Null unless the config has a head.</summary>
        public Rider Head;

        /// <summary>
        /// The clearance check if it has more to watch than the tip, which a line or a twist holds against the zones itself.
        /// </summary>
        public Clearance Links;

        public Chain Chain;
        public PoseTracker Tracker;
        public IkSolver Solver;

        private readonly Machine machine;

        public Arm(Machine machine, Record record)
        {
            this.machine = machine;
            machine.Readout.Scratch = Scratch;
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
            reader = record.Find(Clearance.InRecord);
            if (reader != null) Clearance = new Clearance(machine.Model.Tree, reader);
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
            TipIsTool = chain.Tip == machine.Model.Tool;
            Links = Clearance != null && (Clearance.HasLinks || !TipIsTool) ? Clearance : null;
            Head?.GiveUp(chain.Joints);
        }
    }
}

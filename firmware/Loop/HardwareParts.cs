using ArmController.Firmware.Arms;
using ArmController.Firmware.Control;
using ArmController.Firmware.Motion;
using ArmController.Firmware.Records;
using ArmController.Firmware.Safety;
using ArmController.Kinematics;

namespace ArmController.Firmware.Loop
{
    /// <summary>Makes the commands and subsystems that power, watch and protect the robot.</summary>
    internal static class HardwareParts
    {
        public static Supervisor Install(Machine machine, Record record, Parts parts, MoveQueue queue)
        {
            var supervisor = new Supervisor(machine, new SafetySettings(record));
            var parking = new Parking(machine, queue);
            parts.Add(supervisor);
            parts.Add(new HomeCommand(machine, supervisor, parking));
            parts.Add(new UnlockCommand(machine, supervisor));
            parts.Add(new SleepCommand(machine, parking));
            parts.Add(new RelaxCommand(machine));

            // A biped's base is its torso, which hangs from nothing; its loads are the business of its gait.
            if (record.Find(Section.Biped) != null) return supervisor;
            if (machine.Servos.Compliance != null) parts.Add(new GravityFeed(machine));
            else ForgetMasses(machine);
            return supervisor;
        }

        /// <summary>Only feed-forward weighs an arm, and the heap is small.</summary>
        private static void ForgetMasses(Machine machine)
        {
            foreach (Frame frame in machine.Model.Tree.Frames) frame.Inertia = null;
        }
    }
}

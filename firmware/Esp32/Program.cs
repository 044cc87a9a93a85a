using ArmController.Firmware.Loop;

namespace ArmController.Firmware.Esp32
{
    /// <summary>The entry point on the board.</summary>
    internal static class Program
    {
        public static void Main()
        {
            var controller = new Controller(new Esp32Board());
            while (true)
            {
                try
                {
                    controller.RunFrame();
                }
                catch (System.Exception)
                {
                    // The controller has halted, and failed only to say so. Leaving Main would keep the pulses and lose the command line.
                }
            }
        }
    }
}

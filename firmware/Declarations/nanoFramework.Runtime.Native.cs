[assembly: System.Reflection.AssemblyVersion("1.7.11.0")]

namespace nanoFramework.Runtime.Native
{
    public static class GC
    {
        public static extern uint Run(bool compactHeap);
    }

    public enum RebootOption { NormalReboot = 0, ClrOnly = 2 }

    public class Power
    {
        public static extern void RebootDevice(RebootOption rebootOption = RebootOption.NormalReboot);
    }

    public static class SystemInfo
    {
        public static extern string TargetName { get; }

        public static extern System.Version Version { get; }
    }
}

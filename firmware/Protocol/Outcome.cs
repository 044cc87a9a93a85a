namespace ArmController.Firmware.Protocol
{
    /// <summary>What a command has come to: done, not yet, or refused with an <c>error:</c> code and a reason.</summary>
    internal sealed class Outcome
    {
        public static readonly Outcome Ok = new Outcome(0, null);

        /// <summary>It has used a slice and wants another.</summary>
        public static readonly Outcome Working = new Outcome(0, null);

        /// <summary>It can do nothing until a later frame.</summary>
        public static readonly Outcome Waiting = new Outcome(0, null);

        public readonly int Code;
        public readonly string Reason;

        public Outcome(int code, string reason)
        {
            Code = code;
            Reason = reason;
        }
    }
}

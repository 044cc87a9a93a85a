namespace ArmController.Firmware.Protocol
{
    /// <summary>The single bytes that act on arrival, even in the middle of a line.</summary>
    internal abstract class Signals
    {
        public const int Status = '?', Hold = '!', Resume = '~', Reset = 0x18, Door = 0x84, CancelJog = 0x85;

        /// <summary>A checking sender says, each at least twice in a row: "I am here", "tell me once you are idle", and "goodbye".</summary>
        public const int Alive = 0xFA, Poll = 0xFB, Goodbye = 0xFC;

        /// <summary>Whether a byte is taken out of the stream. Those above 0x7F that mean nothing are dropped.</summary>
        public static bool Takes(int b) => b == Status || b == Hold || b == Resume || b == Reset || b > 0x7F;

        public abstract void Act(int b);
    }
}

namespace ArmController.Walking
{
    /// <summary>
    /// Places in the numbers that shape a <see cref="Lunge"/>. They are metres, radians and frames, positive the way of the push.
    /// </summary>
    internal static class LungeShape
    {
        /// <summary>How far the foot goes and how high, and how far the torso goes beyond the middle of the feet.</summary>
        public const int Reach = 0, Lift = 1, Shift = 2;

        /// <summary>How far the torso is tilted, and the leading edges of the lunging sole and of the other one are raised.</summary>
        public const int Throw = 3, Toe = 4, OtherToe = 5;

        /// <summary>How far the ankles give way to a lean, and work against its rate.</summary>
        public const int Give = 6, Damping = 7;

        /// <summary>When the foot is to be out, when it is down again, and when the torso has followed.</summary>
        public const int OutFrames = 8, DownFrames = 9, TorsoFrames = 10;

        /// <summary>The rate of tipping that starts a lunge, and that at which it has its full size.</summary>
        public const int Rate = 11, FullRate = 12;

        public const int Count = 13;

        /// <summary>
        /// Where the shapes for a push ahead, back and aside start in a list of all six; and how much later those for walking do.
        /// </summary>
        public const int Ahead = 0, Back = Count, Aside = 2 * Count, Walking = 3 * Count, All = 6 * Count;
    }
}

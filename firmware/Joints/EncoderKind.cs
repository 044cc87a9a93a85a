namespace ArmController.Firmware.Joints
{
    /// <summary>What measures a joint. The values are stored in records.</summary>
    internal enum EncoderKind
    {
        As5600 = 0,
        Potentiometer = 1,
        Sts3215 = 2,
    }
}

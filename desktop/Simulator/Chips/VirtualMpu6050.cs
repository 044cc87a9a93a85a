using ArmController.Geometry;
using ArmController.Robots;

namespace ArmController.Simulator;

/// <summary>An MPU-6050 on a body's base, with bias and noise. It starts asleep, and its low-pass filter is not modelled.</summary>
internal sealed class VirtualMpu6050 : VirtualRegisters
{
    private const int GyroRange = 0x1B, AccelRange = 0x1C, Ready = 0x3A, Accel = 0x3B, Temperature = 0x41, Gyro = 0x43, LastData = 0x48, Power = 0x6B, WhoAmI = 0x75;
    private const int Asleep = 0x40, ResetBit = 0x80;
    private const double Celsius = 25;

    private readonly int address;
    private readonly VirtualConfig truth;
    private readonly Body body;
    private readonly Noise noise;
    private readonly Transform toChip = new();
    private readonly Vector3 turned = new();

    public VirtualMpu6050(int address, VirtualConfig truth, Body body, Noise noise)
    {
        (this.address, this.truth, this.body, this.noise) = (address, truth, body, noise);
        toChip.SetInverse(truth.ImuMounting);
        Reset();
    }

    /// <summary>Like a bad batch that answers on the bus and measures nothing.</summary>
    public bool Dead { get; set; }

    public void Reset()
    {
        Array.Clear(Registers);
        (Registers[Power], Registers[WhoAmI]) = (Asleep, (byte)truth.ImuId);
    }

    protected override bool AnswersTo(int called) => called == address;

    protected override void Store(int register, byte value)
    {
        if (register == Power && (value & ResetBit) != 0) Reset();
        else if (register is not (WhoAmI or (>= Ready and <= LastData))) Registers[register] = value;
    }

    protected override void Sample()
    {
        if (Dead) Array.Clear(Registers, Ready, LastData - Ready + 1);
        if (Dead || (Registers[Power] & Asleep) != 0) return;
        double perForce = (16384 >> (Registers[AccelRange] >> 3 & 3)) / 9.80665, perRate = double.RadiansToDegrees(131) / (1 << (Registers[GyroRange] >> 3 & 3));
        for (int axis = 0; axis < 3; axis++)
        {
            Put(Accel + 2 * axis, (Along(body.SpecificForce, axis) / truth.AccelScale[axis] + truth.AccelOffset[axis] + noise.Next(truth.AccelNoise)) * perForce);
            Put(Gyro + 2 * axis, (Along(body.AngularRate, axis) + truth.GyroBias[axis] + noise.Next(truth.GyroNoise)) * perRate);
        }

        Put(Temperature, (Celsius - 36.53) * 340);
        Registers[Ready] = 1;
    }

    private double Along(Vector3 vector, int axis)
    {
        toChip.Rotate(vector, turned);
        return axis == 0 ? turned.X : axis == 1 ? turned.Y : turned.Z;
    }

    private void Put(int register, double counts) => SetWord(register, (int)Math.Clamp(Math.Round(counts), short.MinValue, short.MaxValue));
}

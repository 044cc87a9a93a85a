using ArmController.Robots;

namespace ArmController.Simulator;

/// <summary>A servo's electronics. It knows nothing but the signal on its wire, which it follows with a dead band.</summary>
internal sealed class VirtualServo(Calibration truth, double deadBand)
{
    private double? held;

    /// <summary>The pulse in microseconds or the goal in counts that reaches it, or null.</summary>
    public Func<double?> Wire { get; set; } = () => null;

    /// <summary>Its electronics, if it is a bus servo.</summary>
    public VirtualSts3215? OnBus { get; set; }

    public bool Dead { get; set; }

    /// <summary>Whether it turns the other way about the middle of its travel.</summary>
    public bool Reversed { get; set; }

    /// <summary>Takes in the present signal, and returns the value that it now aims for, or null if it is limp.</summary>
    public double? Update()
    {
        double? signal = Dead ? null : Wire();
        if (signal is null || held is null || Math.Abs(signal.Value - held.Value) > deadBand / 2) held = signal;
        return held is null ? null : Mirror(truth.ValueAt(held.Value));
    }

    public double SignalAt(double value) => truth.SignalAt(Mirror(value));

    private double Mirror(double value) => Reversed ? truth.Lowest + truth.Highest - value : value;
}

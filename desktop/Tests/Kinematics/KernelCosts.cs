using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Simulator;

namespace ArmController.Tests;

/// <summary>What the kernels and the solver cost on the interpreter, by the meter. The benchmarks compile this file too.</summary>
internal static class KernelCosts
{
    /// <summary>Opcodes of forward kinematics, and of the Jacobian with the damped solve.</summary>
    public static (long Forward, long Solve) OfVelocityStep(Chain chain)
    {
        float[] values = TestChains.Values(new Random(1), chain), rates = new float[values.Length];
        var twist = new Twist();
        twist.Linear.Set(0.01f, 0.02f, -0.01f);
        chain.Forward(values);
        return (DeviceCode.Count(() => chain.Forward(values)).Opcodes, DeviceCode.Count(() => DampedLeastSquares.Solve(chain, twist, 1e-4f, 1e-4f, rates)).Opcodes);
    }

    /// <summary>Runs a search as compiled for the board, where a division by zero or a comparison with NaN throws, and returns each step's cost.</summary>
    public static List<CallCost> OfSearch(IkSolver solver, Transform target, IkGoal goal, float[] from)
    {
        solver.Start(target, goal, from);
        var twins = new Twins(DeviceCode.Firmware.Assembly);
        (object? twin, var step) = (twins.Of(solver), twins.Of(typeof(IkSolver).GetMethod(nameof(IkSolver.Step))!));
        List<CallCost> costs = [];
        do costs.Add(DeviceCode.Firmware.Count(step, twin));
        while (costs[^1].Result!.ToString() == nameof(IkStatus.Working));
        return costs;
    }

    /// <summary>The bytes that a solver adds to its chain's.</summary>
    public static int HeapOfSolver(Chain chain) => new LiveHeap(new IkSolver(chain)).Bytes - new LiveHeap(chain).Bytes;
}

using ArmController.Dynamics;
using ArmController.Geometry;
using ArmController.Kinematics;
using ArmController.Robots;
using ArmController.Simulator;
using static ArmController.Tests.Modeling.Samples;

namespace ArmController.Tests.Modeling;

public class DynamicsTests
{
    private const float Step = 2e-3f;

    private readonly ModelConfig model = Model();
    private readonly Random random = new(3);

    private KinematicTree Tree => model.Tree;

    [Fact]
    public void Two_uniform_links_need_the_worked_torques()
    {
        KinematicTree tree = Model(Toml("dh = { a = 300 }\nmass_kg = 1", "dh = { a = 200 }\nmass_kg = 0.5")).Tree;
        float[] q = [30 * Degree, 45 * Degree], torques = new float[2];
        var statics = new Statics(tree);
        statics.Gravity.Set(0, -9.81f, 0);
        statics.GetTorques(q, torques);
        AssertNear([2.67566f, 0.12695f], torques, 1e-5);
        var dynamics = new NewtonEuler(tree);
        dynamics.Gravity.Set(0, -9.81f, 0);
        dynamics.GetGravity(q, torques);
        AssertNear([2.67566f, 0.12695f], torques, 1e-5);
    }

    [Fact]
    public void Holding_torques_are_the_gradient_of_potential_energy()
    {
        var gravity = new Vector3(2, -3, -9);
        var statics = new Statics(Tree) { Payload = 0.1f, PayloadFrame = model.Tool };
        var dynamics = new NewtonEuler(Tree) { Payload = 0.1f, PayloadFrame = model.Tool };
        statics.Gravity.Set(gravity);
        dynamics.Gravity.Set(gravity);
        float[] torques = new float[4], again = new float[4];
        for (int trial = 0; trial < 20; trial++)
        {
            float[] q = RandomValues(Tree, random);
            statics.GetTorques(q, torques);
            dynamics.GetGravity(q, again);
            AssertNear(Gradient(q, at => -gravity.Dot(FirstMoment(at))), torques, 5e-4);
            AssertNear(torques, again, 5e-6);
            Assert.Equal(1.31, statics.Mass, 1e-6);
            AssertNear(Entries(FirstMoment(q)).Select(x => x / 1.31f), Entries(statics.CenterOfMass), 1e-6);
        }
    }

    [Fact]
    public void The_mass_matrix_gives_the_kinetic_energy_and_the_Coriolis_terms()
    {
        var dynamics = new NewtonEuler(Tree);
        float[] Momentum(float[] at, float[] rates)
        {
            float[] mass = new float[16];
            dynamics.GetMassMatrix(at, mass);
            return [.. mass.Chunk(4).Select(row => Dot(row, rates))];
        }

        float[] coriolis = new float[4], gravity = new float[4], total = new float[4];
        for (int trial = 0; trial < 20; trial++)
        {
            float[] q = RandomValues(Tree, random), qd = RandomValues(Tree, random), qdd = RandomValues(Tree, random);
            float energy = KineticEnergy(q, qd);
            Assert.Equal(energy, Dot(qd, Momentum(q, qd)) / 2, 1e-3 * energy);

            // Lagrange: C·q̇ = Ṁ·q̇ - ∂T/∂q.
            IEnumerable<float> change = Momentum(Along(q, qd, Step), qd).Zip(Momentum(Along(q, qd, -Step), qd), (a, b) => (a - b) / (2 * Step));
            dynamics.GetCoriolis(q, qd, coriolis);
            AssertNear(change.Zip(Gradient(q, at => Dot(qd, Momentum(at, qd)) / 2), (a, b) => a - b), coriolis, 2e-5);

            dynamics.GetGravity(q, gravity);
            dynamics.GetTorques(q, qd, qdd, total);
            AssertNear(Momentum(q, qdd).Select((inertial, i) => inertial + coriolis[i] + gravity[i]), total, 2e-6);
        }
    }

    [Fact]
    public void Each_part_of_the_statics_fits_a_background_slice()
    {
        KinematicTree tree = RobotConfig.Load("desk-arm").Model.Tree;
        var statics = new Statics(tree) { Payload = 0.1f, PayloadFrame = tree.Find("tool") };
        float[] torques = new float[6];
        statics.Begin(RandomValues(tree, random));
        do
        {
            Assert.Equal(new float[6], torques);
            CallCost cost = DeviceCode.Count(() => statics.Continue(torques));
            Assert.InRange(cost.Opcodes, 1, 3000);
            Assert.Equal(0, cost.Allocations);
        }
        while (!statics.Continue(torques));
        Assert.NotEqual(0, torques[1]);
    }

    private static float Dot(float[] a, float[] b) => a.Zip(b, (x, y) => x * y).Sum();

    private static float[] Along(float[] q, float[] direction, float step) => [.. q.Zip(direction, (x, d) => x + step * d)];

    private static IEnumerable<float> Gradient(float[] q, Func<float[], float> function) => q.Select((_, i) =>
    {
        float[] unit = [.. q.Select((_, j) => i == j ? 1f : 0)];
        return (function(Along(q, unit, Step)) - function(Along(q, unit, -Step))) / (2 * Step);
    });

    private Vector3 CentreOf(Frame frame, Inertia body, float[] q)
    {
        var centre = new Vector3(body.X, body.Y, body.Z);
        PoseOf(Tree, frame, q).Apply(centre, centre);
        return centre;
    }

    private Vector3 FirstMoment(float[] q)
    {
        var sum = new Vector3();
        VectorMath.Add(sum, CentreOf(model.Tool, new Inertia(), q), 0.1f);
        foreach (Frame frame in Tree.Frames.Where(frame => frame.Inertia is not null)) VectorMath.Add(sum, CentreOf(frame, frame.Inertia, q), frame.Inertia.Mass);
        return sum;
    }

    private float KineticEnergy(float[] q, float[] qd) => Tree.Frames.Where(frame => frame.Inertia is not null).Sum(frame =>
    {
        Inertia b = frame.Inertia;
        float[] before = Along(q, qd, -Step), after = Along(q, qd, Step);
        Vector3 v = CentreOf(frame, b, after), w = new();
        VectorMath.Add(v, CentreOf(frame, b, before), -1);
        PoseOf(Tree, frame, before).GetTurnTo(PoseOf(Tree, frame, after), w);
        VectorMath.TurnBack(w, PoseOf(Tree, frame, q));
        float spin = b.Xx * w.X * w.X + b.Yy * w.Y * w.Y + b.Zz * w.Z * w.Z + 2 * (b.Xy * w.X * w.Y + b.Xz * w.X * w.Z + b.Yz * w.Y * w.Z);
        return (b.Mass * v.Dot(v) + spin) / (8 * Step * Step);
    });
}

using ArmController.Firmware.Control;
using ArmController.Kinematics;

namespace ArmController.Tests;

public class GuardTests
{
    [Fact]
    public void Whatever_is_asked_the_targets_keep_to_every_limit()
    {
        var random = new Random(5);
        var joint = new Joint("j", JointType.Revolute, -1, 1) { MaxSpeed = 2, MaxAcceleration = 10 };
        var guard = new Guard([joint], 0.02f);
        float[] asks = [float.NaN, float.PositiveInfinity, 5, -5, 0.3f, 1, -1], wanted = [0];
        float position = 0, speed = 0, furthest = 0;
        for (int frame = 0; frame < 50000; frame++)
        {
            if (random.Next(30) == 0) wanted[0] = asks[random.Next(asks.Length)];
            guard.Follow(wanted);
            float now = (guard.Position[0] - position) / 0.02f;
            Assert.InRange(guard.Position[0], -1, 1);
            Assert.InRange(Math.Abs(now), 0, 2.0001f);
            Assert.InRange(Math.Abs(now - speed) / 0.02f, 0, 10.5f);
            (position, speed, furthest) = (guard.Position[0], now, Math.Max(furthest, guard.Position[0]));
        }

        Assert.Equal(1, furthest);
    }

    [Fact]
    public void A_joint_that_is_driven_at_its_limit_stops_there_within_its_acceleration()
    {
        const float Period = 0.02f, Acceleration = 25, MostChange = 1.05f * Acceleration * Period * Period;
        for (float limit = 0.05f; limit < 0.2f; limit += 0.0001f)
        {
            var joint = new Kinematics.Joint("joint", Kinematics.JointType.Revolute, -1, limit) { MaxSpeed = 2, MaxAcceleration = Acceleration };
            _ = new Kinematics.KinematicTree([new Kinematics.Frame("link", null, joint)]);
            var guard = new Firmware.Control.Guard([joint], Period);
            for (int frame = 0; frame < 30; frame++)
            {
                float before = guard.Change[0];
                guard.Follow([guard.Position[0] + 0.0166f]);
                Assert.InRange(guard.Change[0] - before, -MostChange, MostChange);
            }
        }
    }
}

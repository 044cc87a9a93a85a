using System.Reflection;
using ArmController.Robots;

namespace ArmController.Tests;

/// <summary>Runs the hardware tests that need no hardware.</summary>
public class HardwareLogicTests
{
    private static readonly Dictionary<string, MethodInfo> Methods = typeof(HardwareLogicTests).Assembly.GetTypes()
        .Where(type => type.IsDefined(typeof(nanoFramework.TestFramework.TestClassAttribute))).SelectMany(type => type.GetMethods()).Where(method => method.IsDefined(typeof(nanoFramework.TestFramework.TestMethodAttribute)))
        .ToDictionary(method => $"{method.DeclaringType.Name}.{method.Name}");

    public static TheoryData<string> Names => [.. Methods.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Passes(string name) => Methods[name].Invoke(null, BindingFlags.DoNotWrapExceptions, null, null, null);

    [Fact]
    public void The_record_of_the_test_arm_is_current()
    {
        byte[] record = RobotConfig.Load(Repo.PathOf("hardware-tests/test-arm.toml")).ToRecord();
        if (Environment.GetEnvironmentVariable("UPDATE_TEST_ARM") is null)
        {
            Assert.True(record.SequenceEqual(HardwareTests.TestArm.Record), "hardware-tests/Logic/TestArm.cs is out of date: run this test with UPDATE_TEST_ARM=1");
            return;
        }

        File.WriteAllText(Repo.PathOf("hardware-tests/Logic/TestArm.cs"), $$"""
            namespace ArmController.HardwareTests
            {
                /// <summary>test-arm.toml as the board stores it. HardwareLogicTests writes this file.</summary>
                internal static class TestArm
                {
                    public static readonly byte[] Record =
                    {
            {{string.Join('\n', record.Chunk(32).Select(row => "            " + string.Join(", ", row) + ","))}}
                    };
                }
            }

            """);
    }
}

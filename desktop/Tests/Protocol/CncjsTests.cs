using System.Globalization;
using System.Text.Json.Nodes;

namespace ArmController.Tests;

public class CncjsTests
{
    [Fact]
    public void The_real_server_homes_jogs_and_streams_a_job_with_a_pause()
    {
        string program = Environment.GetEnvironmentVariable("ARMCTL_CNCJS");
        Assert.SkipUnless(File.Exists(program), "set ARMCTL_CNCJS to bin/cncjs of the npm package cncjs");
        using var armctl = new Armctl();
        using var board = new PtyBoard(armctl);
        using var cncjs = new Cncjs(program, armctl.Folder);
        void Command(params JsonNode[] words) => cncjs.Emit(["command", board.Port, .. words]);
        static double Axis(JsonNode state, string axis) => double.Parse((string)state["status"]["mpos"][axis], CultureInfo.InvariantCulture);
        JsonNode State(string name, Func<JsonNode, bool> also = null) =>
            cncjs.Await("controller:state", state => (string)state["status"]["activeState"] == name && (also?.Invoke(state) ?? true));

        cncjs.Await("startup");
        cncjs.Emit("open", board.Port, new JsonObject { ["controllerType"] = "Grbl", ["baudrate"] = 115200 });
        State("Alarm");
        Command("homing");
        State("Idle");

        // Its jog buttons send these three lines.
        Command("gcode", "G91\nG0 X10\nG90");
        State("Idle", state => Math.Abs(Axis(state, "x") - 140) < 0.05);
        Command("gcode", "$J=G91 Y5 F3000");
        State("Idle", state => Math.Abs(Axis(state, "y") - 5) < 0.05);

        string[] job =
        [
            "G21 G90 G64 P0.1 F6000",
            .. Enumerable.Range(1, 998).Select(i => FormattableString.Invariant($"G1 X{120 + 20 * Math.Cos(i * 0.03):F3} Y{5 + 20 * Math.Sin(i * 0.03):F3} Z{160 - i * 0.04:F3}")),
            "G1 X150 Y-10 Z110",
        ];
        Command("gcode:load", "spiral", string.Join('\n', job));
        cncjs.Await("sender:status", status => (int)status["total"] >= 1000);
        Command("gcode:start");
        cncjs.Await("sender:status", status => (int)status["received"] > 300);
        Command("gcode:pause");
        JsonNode held = State("Hold", state => (int)state["status"]["subState"] == 0);
        Assert.InRange(Axis(held, "z"), 120, 150);
        Command("gcode:resume");
        JsonNode done = cncjs.Await("sender:status", status => (int)status["received"] == (int)status["total"]);
        Assert.InRange((int)done["received"], 1000, 1001);
        cncjs.Await("workflow:state", state => (string)state == "idle");

        cncjs.Emit("write", board.Port, "?");
        string report = (string)cncjs.Await("serialport:read", line => ((string)line).StartsWith('<'));
        Assert.StartsWith("<Idle|", report);
        Assert.Equal([150, -10, 110], Client.Status.Parse(report).Position[..3].Select(value => Math.Round(value, 1)));
        Assert.DoesNotContain(cncjs.Console, line => line.Contains("error") || line.Contains("ALARM"));
    }
}

using System.Text.Json;
using ArmController.Robots;
using ArmController.Setup;
using Microsoft.AspNetCore.Http;

namespace ArmController.Studio;

/// <summary>What the page asks the server to work out. None of it moves the robot, and none of it touches a file.</summary>
internal sealed class Questions(Connection connection)
{
    /// <summary>The design that was last asked about, since a slider asks many times a second.</summary>
    private RobotView? design;

    public async Task Answer(HttpContext context, string question)
    {
        try
        {
            var body = new MemoryStream();
            await context.Request.Body.CopyToAsync(body);
            body.Position = 0;
            object? answer = question == "open" ? Open(context.Request.Query["name"].ToString(), body) : Answer(question, JsonSerializer.Deserialize<Asked>(body, News.Json) ?? new());
            if (answer is null) await context.Response.Refuse(StatusCodes.Status404NotFound, "Studio has no such question.");
            else await context.Response.WriteAsJsonAsync(answer, News.Json);
        }
        catch (BadHttpRequestException e) when (e.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            await context.Response.Refuse(e.StatusCode, $"The file is larger than the limit of {StudioServer.MaxRequestBytes >> 20} MB.");
        }
        catch (Exception e) when (e is InputException or JsonException)
        {
            await context.Response.Refuse(StatusCodes.Status400BadRequest, e is JsonException ? "The question could not be read. Reload the page." : e.Message);
        }
    }

    /// <summary>A URDF or .kin file comes back as a config, and a picture as a program that draws it.</summary>
    private OpenedFile Open(string name, Stream bytes)
    {
        if (Path.GetExtension(name).ToLowerInvariant() is ".svg" or ".svgz")
        {
            var drawing = new PenJob(new SvgPicture(bytes, name), name, connection.Robot.Config, new DrawingOptions());
            string program = string.Concat(drawing.Program().Select(line => line + "\n"));
            return new OpenedFile(Path.ChangeExtension(name, ".gcode"), program, [drawing.Summary, .. drawing.Notes]);
        }

        using TextReader reader = TextFile.Decode(bytes);
        string text = string.Concat(TextFile.ReadLines(reader, name, StudioServer.MaxRequestBytes).Select(line => line + "\n"));
        if (text.Contains('\0')) throw new InputException($"{name}: this is not a text file");
        if (Path.GetExtension(name).ToLowerInvariant() is not (".urdf" or ".kin" or ".xacro" or ".xml"))
        {
            return new OpenedFile(name, text, text.Contains('\uFFFD') ? [$"Some characters of {name} are not UTF-8 and show as \uFFFD. To keep them, save it as UTF-8 and open it again."] : []);
        }

        ImportedConfig config = ConfigWriter.Write(RobotFile.Parse(text, name));
        return new OpenedFile(name, config.Text, config.Notes);
    }

    private static OpenedFile[] Bundled(string folder, string extension) =>
        [.. Bundle.Names(folder).Select(name => new OpenedFile(name + extension, Bundle.Read($"{folder}/{name}{extension}")!, []))];

    private object? Answer(string question, Asked asked)
    {
        switch (question)
        {
            case "reach": return connection.Robot.Solve(asked.Tip, asked.Target ?? [], asked.ExactOrientation, asked.From);
            case "pose": return ViewOf(asked.Text).PoseAt(asked.Values ?? [], asked.Torso);
            case "workspace": return ViewOf(asked.Text).SampleWorkspace(asked.Tip);
            case "design": return Designer.Read(asked.Text, asked.Edit);
            case "bundled/examples": return Bundled("examples", ".gcode");
            case "bundled/board-configs": return Bundled("board-configs", ".toml");
            case "simulate":
                connection.Simulate(Designer.Load(asked.Text));
                return true;
            default: return null;
        }
    }

    private RobotView ViewOf(string text) =>
        new[] { connection.Robot, design }.FirstOrDefault(view => view?.Config.Text == text) ?? (design = new RobotView(Designer.Load(text)));

    private sealed record Asked(
        string Text = "", double[]? Values = null, double[]? Torso = null, DesignEdit? Edit = null,
        int? Tip = null, double[]? Target = null, bool ExactOrientation = true, double[]? From = null);
}

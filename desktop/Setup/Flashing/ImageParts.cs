using ArmController.Firmware.Records;
using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>Which assemblies an image for one robot can do without. Each one that is loaded takes heap, used or not.</summary>
internal static class ImageParts
{
    /// <summary>The names of the assemblies that a robot does not need.</summary>
    public static string[] Unused(RobotConfig config)
    {
        string body = Image.BodyOf(Record.Open(config.ToRecord()));
        return [.. new[] { Image.Arms, Image.Walking }.Where(feature => feature != body).Select(feature => "ArmController." + feature.Split('.')[0])];
    }

    /// <summary>The application without them.</summary>
    public static NanoProject For(NanoProject application, RobotConfig config)
    {
        string[] unused = Unused(config);
        return application with { References = [.. application.References.Where(project => !unused.Contains(project.Name))] };
    }
}

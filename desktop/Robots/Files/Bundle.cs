namespace ArmController.Robots;

/// <summary>The configs and examples that ship inside the tool.</summary>
internal static class Bundle
{
    public static IEnumerable<string> Names(string folder) =>
        typeof(Bundle).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(folder + "/", StringComparison.Ordinal))
            .Select(name => Path.GetFileNameWithoutExtension(name))
            .Order(StringComparer.Ordinal);

    /// <summary>A file by its path in the repository, or null.</summary>
    public static Stream? Open(string path) => typeof(Bundle).Assembly.GetManifestResourceStream(path);

    public static string? Read(string path)
    {
        if (Open(path) is not { } stream) return null;
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }
}

using System.Text;
using ArmController.Robots;

namespace ArmController.Setup;

/// <summary>A config's bytes, which can be edited as text and keep their encoding, byte-order mark and line ends.</summary>
internal sealed class ConfigFile(byte[] bytes)
{
    /// <summary>In an 8-bit file each byte above 127 stands for itself, as a private-use character, so that any code page survives.</summary>
    private const char Private = '\uE000';

    public byte[] Bytes => bytes;

    /// <summary>The text as every other command reads it.</summary>
    public string Text => Normalize(TextFile.Decode(new MemoryStream(bytes)).ReadToEnd());

    /// <summary>A name beside a file that nothing has yet: "arm-new.toml", then "arm-new-2.toml".</summary>
    public static string Unused(string path, string tag, string extension = ".toml") => Enumerable.Range(1, int.MaxValue)
        .Select(n => Path.Combine(Path.GetDirectoryName(path) ?? "", $"{Path.GetFileNameWithoutExtension(path)}{tag}{(n == 1 ? "" : $"-{n}")}{extension}"))
        .First(candidate => !Path.Exists(candidate));

    /// <summary>Throws now, before any work is done, if the file could not be saved.</summary>
    public static void DemandWritable(string path)
    {
        if (Directory.Exists(path)) throw new InputException($"{path}: this is a folder, not a file");
        try
        {
            if (File.Exists(path)) File.Open(path, FileMode.Open, FileAccess.ReadWrite).Dispose();
            File.Create(Unused(Target(path), "", ".tmp"), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: cannot be written{(e is DirectoryNotFoundException ? ": no such folder" : "")}; name another file with --out");
        }
    }

    public RobotConfig Read(string name) => new(Text, name);

    /// <summary>The edit is given text with LF line ends and no mark.</summary>
    public ConfigFile Edit(Func<string, string> edit)
    {
        (Encoding? wide, int mark) = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(true, false), 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
            [not 0, 0, ..] => (Encoding.Unicode, 0),
            _ => ((Encoding?)null, 0),
        };
        if (wide is null && System.Text.Unicode.Utf8.IsValid(bytes)) wide = Encoding.UTF8;
        string text = wide?.GetString(bytes.AsSpan(mark)) ?? string.Concat(bytes[mark..].Select(b => (char)(b < 128 ? b : Private + b)));
        string edited = edit(Normalize(text)).Replace("\n", text.Contains("\r\n") ? "\r\n" : text.Contains('\r') ? "\r" : "\n");
        return new ConfigFile([.. bytes[..mark], .. wide?.GetBytes(edited) ?? [.. edited.Select(c => (byte)c)]]);
    }

    /// <summary>Writes a whole new file and then swaps it in. Returns where a file that was there has been kept, or null.</summary>
    public string? Save(string path)
    {
        path = Target(path);
        string temporary = Unused(path, "", ".tmp");
        using (FileStream stream = File.Open(temporary, FileMode.CreateNew))
        {
            stream.Write(bytes);
            stream.Flush(flushToDisk: true);
        }

        string? backup = File.Exists(path) ? Unused(path, "", ".bak") : null;
        if (backup is not null)
        {
            File.Copy(path, backup);
            if (!OperatingSystem.IsWindows()) File.SetUnixFileMode(temporary, File.GetUnixFileMode(path));
        }

        File.Move(temporary, path, overwrite: true);
        return backup;
    }

    /// <summary>A link stays a link.</summary>
    private static string Target(string path) => (File.Exists(path) ? new FileInfo(path).ResolveLinkTarget(returnFinalTarget: true)?.FullName : null) ?? path;

    private static string Normalize(string text) => text.Replace("\r\n", "\n").Replace('\r', '\n');
}

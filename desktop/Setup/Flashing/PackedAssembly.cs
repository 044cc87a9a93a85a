using System.Buffers.Binary;
using System.Text;

namespace ArmController.Setup;

/// <summary>An assembly in a deployment image. Its checksum is that of the native code that it calls, or zero if it calls none.</summary>
internal sealed record PackedAssembly(string Name, uint Checksum)
{
    /// <summary>Places in the header of a .pe file.</summary>
    private const int ChecksumAt = 20, NameAt = 36, StringsAt = 84, SizeAt = 100, HeaderLength = 124;

    /// <summary>This one name is not in the file, but in the interpreter's own table of common strings.</summary>
    private const int CoreLibrary = 0xFCD2;

    /// <summary>Every assembly of an image, or null if it is none, or has been cut short.</summary>
    public static PackedAssembly[]? ReadAll(ReadOnlySpan<byte> image)
    {
        List<PackedAssembly> found = [];
        do
        {
            if (image.Length < HeaderLength || !image.StartsWith("NFMRK1"u8)) return null;
            uint size = BinaryPrimitives.ReadUInt32LittleEndian(image[SizeAt..]);
            if (size < HeaderLength || size > image.Length || NameOf(image[..(int)size]) is not { } name) return null;
            found.Add(new PackedAssembly(name, BinaryPrimitives.ReadUInt32LittleEndian(image[ChecksumAt..])));
            image = image[Math.Min((int)(size + 3) & ~3, image.Length)..];
        }
        while (!image.IsEmpty);
        return [.. found];
    }

    private static string? NameOf(ReadOnlySpan<byte> assembly)
    {
        int index = BinaryPrimitives.ReadUInt16LittleEndian(assembly[NameAt..]);
        if (index == CoreLibrary) return "mscorlib";
        long at = (long)BinaryPrimitives.ReadUInt32LittleEndian(assembly[StringsAt..]) + index;
        int length = at < assembly.Length ? assembly[(int)at..].IndexOf((byte)0) : 0;
        return length > 0 ? Encoding.UTF8.GetString(assembly.Slice((int)at, length)) : null;
    }
}

using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using StbImageSharp;

namespace MarkovianRobots;

/// <summary>
/// Reads the grey levels of a PNG, as they are stored: no gamma is applied. A PNG is a signature and a list of chunks,
/// each of which is the length of its data, its type, its data, and a checksum of type and data.
/// </summary>
internal static class PngImage
{
    /// <summary>Red, green, blue and opacity, which the decoder gives for every kind of PNG.</summary>
    private const int Channels = 4;

    /// <summary>The decoder widens 8 bits to 16 by this factor.</summary>
    private const int Widening = 257;

    // The parts of a chunk beside its data.
    private const int LengthBytes = 4;
    private const int TypeBytes = 4;
    private const int ChecksumBytes = 4;
    private const int EmptyChunkBytes = LengthBytes + TypeBytes + ChecksumBytes;

    // The places in the file of the fields of the first chunk, which is the header.
    private const int TypeAt = 12;
    private const int WidthAt = 16;
    private const int HeightAt = 20;
    private const int DepthAt = 24;
    private const int ColourTypeAt = 25;
    private const int HeaderEnd = 33;

    /// <summary>The colour type of an image whose pixels are places in a palette.</summary>
    private const int PaletteType = 3;

    /// <summary>A palette's entries have 8 bits, whatever the pixels have.</summary>
    private const int PaletteBits = 8;

    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0D, 0x0A, 0x1A, 0x0A];

    public static bool Begins(ReadOnlySpan<byte> file) => file.StartsWith(Signature);

    public static Raster Read(Stream stream, string path)
    {
        var file = new byte[stream.Length];
        stream.ReadExactly(file);
        if (file.Length < HeaderEnd || !file.AsSpan(TypeAt).StartsWith("IHDR"u8))
            throw ImageErrors.Damaged(path, "it has no header");
        RequireSoundChunks(path, file);
        ImageErrors.RequireRoom(path, (double)NumberAt(file, WidthAt) * NumberAt(file, HeightAt));

        int depth = file[ColourTypeAt] == PaletteType ? PaletteBits : file[DepthAt];
        if (depth is not (8 or 16))
            throw new StudyException($"The image has {depth}-bit pixels.", "Save it with 8 or 16 bits.", file: path);
        return Decode(path, file, depth);
    }

    private static uint NumberAt(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt32BigEndian(bytes[at..]);

    /// <summary>The decoder skips the checksums, and would turn a damaged byte into wrong pixels.</summary>
    private static void RequireSoundChunks(string path, ReadOnlySpan<byte> file)
    {
        var rest = file[Signature.Length..];
        while (true)
        {
            int roomForData = rest.Length - EmptyChunkBytes;
            if (roomForData < 0 || NumberAt(rest, 0) > roomForData)
                throw ImageErrors.Damaged(path, "the file ends early");

            int dataBytes = (int)NumberAt(rest, 0);
            var typeAndData = rest.Slice(LengthBytes, TypeBytes + dataBytes);
            uint checksum = NumberAt(rest, LengthBytes + typeAndData.Length);
            if (Crc32.HashToUInt32(typeAndData) != checksum)
                throw ImageErrors.Damaged(path, "a checksum is wrong");
            if (typeAndData.StartsWith("acTL"u8))
                throw new StudyException("The image is an animation.", "Save one frame of it.", file: path);
            if (typeAndData.StartsWith("IEND"u8))
                return;

            rest = rest[(EmptyChunkBytes + dataBytes)..];
        }
    }

    private static unsafe Raster Decode(string path, byte[] file, int depth)
    {
        using var stream = new MemoryStream(file);
        var context = new StbImage.stbi__context(stream);
        int width;
        int height;
        int storedChannels;
        ushort* decoded = StbImage.stbi__load_and_postprocess_16bit(
            context,
            &width,
            &height,
            &storedChannels,
            Channels
        );
        if (decoded is null)
            throw ImageErrors.Damaged(path, "its pixels are not valid");

        try
        {
            var samples = new ReadOnlySpan<ushort>(decoded, Channels * width * height);
            var account = new FieldReading(path, "PNG image") { Depth = $"{depth}-bit integer" };
            return new(width, height, Pages: 1, GreyLevels(path, samples, width, depth), account);
        }
        finally
        {
            Marshal.FreeHGlobal((nint)decoded);
        }
    }

    /// <summary>The level of each pixel, at the file's own depth. Every pixel must be grey and opaque.</summary>
    private static double[] GreyLevels(string path, ReadOnlySpan<ushort> samples, int width, int depth)
    {
        var levels = new double[samples.Length / Channels];
        for (int index = 0; index < levels.Length; index++)
        {
            var pixel = samples.Slice(Channels * index, Channels);
            ushort red = pixel[0];
            ushort green = pixel[1];
            ushort blue = pixel[2];
            ushort opacity = pixel[3];
            if (green != red || blue != red)
                throw ImageErrors.Coloured(path, PixelPlace.OfIndex(index, width));
            if (opacity != ushort.MaxValue)
                throw ImageErrors.Transparent(path, PixelPlace.OfIndex(index, width));

            levels[index] = depth == 8 ? red / Widening : red;
        }
        return levels;
    }
}

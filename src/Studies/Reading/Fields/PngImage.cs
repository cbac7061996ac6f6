using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using StbImageSharp;

namespace MarkovianRobots;

/// <summary>Reads the grey levels of a PNG, as they are stored: no gamma is applied.</summary>
internal static class PngImage
{
    /// <summary>Red, green, blue and opacity, which the decoder gives for every kind of PNG.</summary>
    private const int Channels = 4;

    /// <summary>The decoder widens 8 bits to 16 by this factor.</summary>
    private const int Widening = 257;

    /// <summary>A chunk is its length, its type, its data and a checksum.</summary>
    private const int Word = 4;

    // Places in the file of the first chunk's fields.
    private const int TypeAt = 12,
        WidthAt = 16,
        HeightAt = 20,
        DepthAt = 24,
        ColourTypeAt = 25,
        HeaderEnd = 33;
    private const int PaletteType = 3;

    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0D, 0x0A, 0x1A, 0x0A];

    public static Raster Read(string path, Stream stream)
    {
        var file = new byte[stream.Length];
        stream.ReadExactly(file);
        if (file.Length < HeaderEnd || !file.AsSpan(TypeAt).StartsWith("IHDR"u8))
            throw Raster.Damaged(path, "it has no header");
        CheckChunks(path, file);
        Raster.RequireRoom(path, (double)Number(file, WidthAt) * Number(file, HeightAt));

        int depth = file[ColourTypeAt] == PaletteType ? 8 : file[DepthAt];
        if (depth is not (8 or 16))
            throw new StudyException($"The image has {depth}-bit pixels.", "Save it with 8 or 16 bits.", file: path);
        return Decode(path, file, depth);
    }

    private static uint Number(byte[] file, int at) => BinaryPrimitives.ReadUInt32BigEndian(file.AsSpan(at));

    // The decoder skips the checksums, and would turn a damaged byte into wrong pixels.
    private static void CheckChunks(string path, byte[] file)
    {
        for (int at = Signature.Length; ; )
        {
            if (file.Length - at < 3 * Word || Number(file, at) > file.Length - at - 3 * Word)
                throw Raster.Damaged(path, "the file ends early");
            var chunk = file.AsSpan(at + Word, Word + (int)Number(file, at));
            at += chunk.Length + 2 * Word;
            if (Crc32.HashToUInt32(chunk) != Number(file, at - Word))
                throw Raster.Damaged(path, "a checksum is wrong");
            if (chunk.StartsWith("acTL"u8))
                throw new StudyException("The image is an animation.", "Save one frame of it.", file: path);
            if (chunk.StartsWith("IEND"u8))
                return;
        }
    }

    private static unsafe Raster Decode(string path, byte[] file, int depth)
    {
        using var stream = new MemoryStream(file);
        int width,
            height,
            storedChannels;
        var context = new StbImage.stbi__context(stream);
        ushort* decoded = StbImage.stbi__load_and_postprocess_16bit(
            context,
            &width,
            &height,
            &storedChannels,
            Channels
        );
        if (decoded is null)
            throw Raster.Damaged(path, "its pixels are not valid");
        try
        {
            var pixels = new double[width * height];
            for (int index = 0; index < pixels.Length; index++)
            {
                var pixel = new ReadOnlySpan<ushort>(decoded + Channels * index, Channels);
                if (pixel[0] != pixel[1] || pixel[0] != pixel[2])
                    throw Raster.Coloured(path, Raster.Place(index % width, index / width));
                if (pixel[^1] != ushort.MaxValue)
                    throw Raster.Transparent(path, Raster.Place(index % width, index / width));
                pixels[index] = depth == 8 ? pixel[0] / Widening : pixel[0];
            }
            return new(width, height, 1, pixels, new(path, "PNG image") { Depth = $"{depth}-bit integer" });
        }
        finally
        {
            Marshal.FreeHGlobal((nint)decoded);
        }
    }
}

using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace MarkovianRobots;

/// <summary>Writes a PNG of 16-bit grey levels, which <see cref="PngImage"/> reads back exactly.</summary>
internal static class PngFormat
{
    private const byte Depth = 16;
    private const byte GreyType = 0;

    /// <summary>The code of the only compression and set of filters, of no interlace, and of no filter.</summary>
    private const byte Plain = 0;

    /// <param name="stream">Where it goes.</param>
    /// <param name="width">The number of columns.</param>
    /// <param name="height">The number of rows.</param>
    /// <param name="levelAt">The level in a column and a row, counted from the top left.</param>
    public static void Write(Stream stream, int width, int height, Func<int, int, ushort> levelAt)
    {
        byte[] header = [.. BigEndian((uint)width), .. BigEndian((uint)height), Depth, GreyType, Plain, Plain, Plain];
        stream.Write(PngImage.Signature);
        WriteChunk(stream, "IHDR"u8, header);
        WriteChunk(stream, "IDAT"u8, PackedRows(width, height, levelAt));
        WriteChunk(stream, "IEND"u8, []);
    }

    private static byte[] PackedRows(int width, int height, Func<int, int, ushort> levelAt)
    {
        using var packed = new MemoryStream();
        using (var packer = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            var levels = new byte[sizeof(ushort) * width];
            for (int row = 0; row < height; row++)
            {
                for (int column = 0; column < width; column++)
                    BinaryPrimitives.WriteUInt16BigEndian(levels.AsSpan(sizeof(ushort) * column), levelAt(column, row));
                packer.WriteByte(Plain);
                packer.Write(levels);
            }
        }
        return packed.ToArray();
    }

    private static void WriteChunk(Stream stream, ReadOnlySpan<byte> type, ReadOnlySpan<byte> data)
    {
        byte[] typeAndData = [.. type, .. data];
        stream.Write(BigEndian((uint)data.Length));
        stream.Write(typeAndData);
        stream.Write(BigEndian(Crc32.HashToUInt32(typeAndData)));
    }

    private static byte[] BigEndian(uint value)
    {
        var bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}

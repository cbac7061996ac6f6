using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace MarkovianRobots.Tests;

/// <summary>Writes images, and studies of fields from files.</summary>
internal static class Images
{
    public static string StudyOf(Folder folder, string size, string field, string walls = "reflecting") =>
        folder.Write(
            "study.toml",
            $$"""
            [parameters]
            s = 0.1
            [robot]
            speed = 0.01
            transitions = [{ from = 1, to = 2, rate = "9*c + 1" }, { from = 2, to = 1, rate = 5, turn = "reverse" }]
            [arena]
            size = [{{size}}]
            walls = "{{walls}}"
            field = { {{field}} }
            """
        );

    public static Arena ArenaOf(Folder folder, string size, string field, string walls = "reflecting") =>
        StudyFile.Load(StudyOf(folder, size, field, walls)).Study.Arena;

    /// <summary>A PNG of grey, or of red, green and blue, with its samples row by row.</summary>
    public static string WritePng(string path, int width, int height, int bits, int[] samples, bool colour = false)
    {
        using var file = File.Create(path);
        void Chunk(ReadOnlySpan<byte> type, ReadOnlySpan<byte> data)
        {
            byte[] body = [.. type, .. data];
            file.Write([.. BigEndian(data.Length), .. body, .. BigEndian((int)Crc32.HashToUInt32(body))]);
        }

        using var packed = new MemoryStream();
        using (var zip = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            foreach (int[] row in samples.Chunk(width * (colour ? 3 : 1)))
                zip.Write([0, .. row.SelectMany(sample => BigEndian(sample)[^(bits / 8)..])]);
        }
        file.Write(PngImage.Signature);
        Chunk("IHDR"u8, [.. BigEndian(width), .. BigEndian(height), (byte)bits, (byte)(colour ? 2 : 0), 0, 0, 0]);
        Chunk("IDAT"u8, packed.ToArray());
        Chunk("IEND"u8, []);
        return path;
    }

    /// <summary>A TIFF in strips of two rows, with as many pages as the samples fill.</summary>
    public static string WriteTiff<T>(
        string path,
        int width,
        int height,
        T[] samples,
        Compression compression = Compression.NONE,
        int channels = 1,
        string mode = "w",
        string description = ""
    )
        where T : unmanaged
    {
        using var tiff = Tiff.Open(path, mode);
        foreach (T[] page in samples.Chunk(width * height * channels))
        {
            tiff.SetField(TiffTag.IMAGEWIDTH, width);
            tiff.SetField(TiffTag.IMAGELENGTH, height);
            tiff.SetField(TiffTag.BITSPERSAMPLE, 8 * Marshal.SizeOf<T>());
            tiff.SetField(TiffTag.SAMPLESPERPIXEL, channels);
            tiff.SetField(
                TiffTag.SAMPLEFORMAT,
                page[0] switch
                {
                    float => SampleFormat.IEEEFP,
                    short => SampleFormat.INT,
                    _ => SampleFormat.UINT,
                }
            );
            tiff.SetField(TiffTag.PHOTOMETRIC, channels == 3 ? Photometric.RGB : Photometric.MINISBLACK);
            tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
            tiff.SetField(TiffTag.COMPRESSION, compression);
            tiff.SetField(TiffTag.ROWSPERSTRIP, 2);
            tiff.SetField(TiffTag.IMAGEDESCRIPTION, description);
            foreach (var (row, values) in page.Chunk(width * channels).Index())
                tiff.WriteScanline(MemoryMarshal.AsBytes(values.AsSpan()).ToArray(), row);
            tiff.WriteDirectory();
        }
        return path;
    }

    private static byte[] BigEndian(int value)
    {
        var bytes = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32BigEndian(bytes, value);
        return bytes;
    }
}

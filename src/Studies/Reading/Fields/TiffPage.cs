using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace MarkovianRobots;

/// <summary>The kind of pixels on a page of a TIFF, and their decoding from strips or tiles.</summary>
internal sealed record TiffPage(int Width, int Height, int Bits, SampleFormat Format, Photometric Colours, int Channels)
{
    /// <summary>A palette's entries have 16 bits, whatever the pixels have.</summary>
    private const int PaletteBits = 16;

    private Orientation Orientation { get; init; }

    private Compression Compression { get; init; }

    private bool HasOpacity { get; init; }

    public string Depth =>
        Format switch
        {
            SampleFormat.IEEEFP => $"{Bits}-bit float",
            SampleFormat.INT => $"{Bits}-bit signed integer",
            _ => $"{Bits}-bit integer",
        };

    public IEnumerable<string> Notes
    {
        get
        {
            if (Colours == Photometric.MINISWHITE)
                yield return "The file shows zero as white. Its numbers are taken as they are, so dark is high.";
            if (Colours == Photometric.PALETTE)
                yield return "The values are the greys of the file's palette.";
            if (Compression is Compression.JPEG or Compression.OJPEG)
                yield return "The file is compressed as JPEG, which changes grey levels.";
            if (Orientation != Orientation.TOPLEFT)
                yield return "The file asks viewers to turn or mirror it. Its rows are taken as they are stored.";
        }
    }

    private int ColourChannels => Colours == Photometric.RGB ? 3 : 1;

    private int SampleBytes => Bits / 8;

    public static bool IsPreview(Tiff tiff) => (Tag(tiff, TiffTag.SUBFILETYPE, 0) & (int)FileType.REDUCEDIMAGE) != 0;

    public static TiffPage Of(string path, Tiff tiff)
    {
        var page = new TiffPage(
            Tag(tiff, TiffTag.IMAGEWIDTH, 0),
            Tag(tiff, TiffTag.IMAGELENGTH, 0),
            Tag(tiff, TiffTag.BITSPERSAMPLE, 1),
            (SampleFormat)Tag(tiff, TiffTag.SAMPLEFORMAT, (int)SampleFormat.UINT),
            (Photometric)Tag(tiff, TiffTag.PHOTOMETRIC, (int)Photometric.MINISBLACK),
            Tag(tiff, TiffTag.SAMPLESPERPIXEL, 1)
        )
        {
            Orientation = (Orientation)Tag(tiff, TiffTag.ORIENTATION, (int)Orientation.TOPLEFT),
            Compression = (Compression)Tag(tiff, TiffTag.COMPRESSION, (int)Compression.NONE),
            HasOpacity = tiff.GetField(TiffTag.EXTRASAMPLES) is [_, var kinds] && kinds.ToByteArray() is [not 0],
        };
        if (page.Width < 1 || page.Height < 1)
            throw Raster.Damaged(path, "it has no size");
        page.RequireKnownKind(path);

        // Writers disagree on the byte order under the floating-point predictor in a big-endian file.
        bool isAmbiguous = tiff.IsBigEndian() && Tag(tiff, TiffTag.PREDICTOR, 0) == (int)Predictor.FLOATINGPOINT;
        if (tiff.IsCodecConfigured(page.Compression) && !isAmbiguous)
            return page;

        string method = isAmbiguous ? "a big-endian floating-point predictor" : $"number {(int)page.Compression}";
        throw new StudyException(
            $"The image is compressed by a method that cannot be read ({method}).",
            "Save it without compression, or with LZW, Deflate or PackBits.",
            file: path
        );
    }

    /// <summary>Decodes the current page; false if LibTiff cannot.</summary>
    public bool TryRead(string path, Tiff tiff, int page, Span<double> pixels)
    {
        bool tiled = tiff.IsTiled();
        int blockWidth = tiled ? Tag(tiff, TiffTag.TILEWIDTH, 0) : Width;
        int blockHeight = tiled ? Tag(tiff, TiffTag.TILELENGTH, 0) : RowsInStrip(tiff);
        if (blockWidth < 1 || blockHeight < 1)
            return false;
        Raster.RequireRoom(path, (double)blockWidth * blockHeight);

        bool separate = Tag(tiff, TiffTag.PLANARCONFIG, 0) == (int)PlanarConfig.SEPARATE;
        int pixelBytes = SampleBytes * (separate ? 1 : Channels);
        var block = new byte[blockWidth * blockHeight * pixelBytes];
        for (int channel = 0; channel < Channels; channel++)
        {
            short plane = (short)(separate ? channel : 0);
            int shift = separate ? 0 : channel * SampleBytes;
            foreach (var (left, top) in Corners(blockWidth, blockHeight))
            {
                int rows = Math.Min(blockHeight, Height - top);
                int columns = Math.Min(blockWidth, Width - left);
                int decoded = tiled
                    ? tiff.ReadTile(block, 0, left, top, 0, plane)
                    : tiff.ReadEncodedStrip(tiff.ComputeStrip(top, plane), block, 0, -1);
                if (decoded < rows * blockWidth * pixelBytes)
                    return false;

                for (int index = 0; index < rows * columns; index++)
                {
                    var (row, column) = Math.DivRem(index, columns);
                    double sample = Sample(block.AsSpan((row * blockWidth + column) * pixelBytes + shift));
                    ref double pixel = ref pixels[(top + row) * Width + left + column];
                    if (channel == 0)
                        pixel = sample;
                    else
                        RequireGrey(path, channel, sample, pixel, (left + column, top + row, page));
                }
            }
        }
        if (Colours == Photometric.PALETTE)
            LookUpGreys(path, tiff, page, pixels);
        return true;
    }

    private static int Tag(Tiff tiff, TiffTag tag, int usual) => tiff.GetField(tag)?[0].ToInt() ?? usual;

    // "All rows" is written as 2³² − 1, which reads as −1.
    private int RowsInStrip(Tiff tiff) => (int)Math.Min((uint)Tag(tiff, TiffTag.ROWSPERSTRIP, Height), (uint)Height);

    private IEnumerable<(int Left, int Top)> Corners(int blockWidth, int blockHeight)
    {
        for (int top = 0; top < Height; top += blockHeight)
        {
            for (int left = 0; left < Width; left += blockWidth)
                yield return (left, top);
        }
    }

    private void RequireKnownKind(string path)
    {
        bool known =
            Colours is Photometric.MINISBLACK or Photometric.MINISWHITE or Photometric.RGB or Photometric.PALETTE;
        if (!known || Channels != ColourChannels + (HasOpacity ? 1 : 0))
        {
            throw new StudyException(
                $"The image is in colour, or has several channels ({Channels}).",
                "Save the one channel that measures the field, as a greyscale image.",
                file: path
            );
        }
        if ((Format, Bits) is (SampleFormat.UINT or SampleFormat.INT, 8 or 16 or 32))
            return;
        if ((Format, Bits) is (SampleFormat.IEEEFP, 16 or 32 or 64))
            return;
        throw new StudyException(
            $"The image has {Bits}-bit pixels of a type that cannot be read.",
            "Save it with integers of 8, 16 or 32 bits, or with floats.",
            file: path
        );
    }

    // LibTiff hands samples over in this machine's byte order.
    private double Sample(ReadOnlySpan<byte> bytes) =>
        (Format, Bits) switch
        {
            (SampleFormat.IEEEFP, 16) => (double)MemoryMarshal.Read<Half>(bytes),
            (SampleFormat.IEEEFP, 32) => MemoryMarshal.Read<float>(bytes),
            (SampleFormat.IEEEFP, _) => MemoryMarshal.Read<double>(bytes),
            (SampleFormat.INT, 8) => (sbyte)bytes[0],
            (SampleFormat.INT, 16) => MemoryMarshal.Read<short>(bytes),
            (SampleFormat.INT, _) => MemoryMarshal.Read<int>(bytes),
            (_, 8) => bytes[0],
            (_, 16) => MemoryMarshal.Read<ushort>(bytes),
            _ => MemoryMarshal.Read<uint>(bytes),
        };

    private void RequireGrey(string path, int channel, double sample, double grey, (int X, int Y, int Page) at)
    {
        if (channel < ColourChannels)
        {
            if (!sample.Equals(grey))
                throw Raster.Coloured(path, Raster.Place(at.X, at.Y, at.Page));
            return;
        }
        double opaque = Format == SampleFormat.IEEEFP ? 1 : Math.ScaleB(1, Bits) - 1;
        if (sample != opaque)
            throw Raster.Transparent(path, Raster.Place(at.X, at.Y, at.Page));
    }

    private void LookUpGreys(string path, Tiff tiff, int page, Span<double> pixels)
    {
        short[][] palette = [.. tiff.GetField(TiffTag.COLORMAP).Select(channel => channel.ToShortArray())];
        // Some writers fill only the low byte of each entry.
        bool narrow = palette.All(channel => channel.All(entry => (ushort)entry <= byte.MaxValue));
        int shift = narrow ? 0 : PaletteBits - Bits;
        for (int index = 0; index < pixels.Length; index++)
        {
            int entry = (int)pixels[index];
            short red = palette[0][entry];
            if (palette[1][entry] != red || palette[2][entry] != red)
                throw Raster.Coloured(path, Raster.Place(index % Width, index / Width, page));
            pixels[index] = (ushort)red >> shift;
        }
    }
}

using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace MarkovianRobots;

/// <summary>
/// The size and the kind of the pixels on a page of a TIFF. The pages of a stack must be equal in these.
/// </summary>
/// <remarks>
/// A pixel has a sample for each channel: one of grey or three of colour, and perhaps one of opacity.
/// </remarks>
internal sealed record TiffPage
{
    private TiffPage(Tiff tiff)
    {
        Width = tiff.Tag(TiffTag.IMAGEWIDTH);
        Height = tiff.Tag(TiffTag.IMAGELENGTH);
        Bits = tiff.Tag(TiffTag.BITSPERSAMPLE, usual: 1);
        Format = (SampleFormat)tiff.Tag(TiffTag.SAMPLEFORMAT, usual: (int)SampleFormat.UINT);
        Colours = (Photometric)tiff.Tag(TiffTag.PHOTOMETRIC, usual: (int)Photometric.MINISBLACK);
        Channels = tiff.Tag(TiffTag.SAMPLESPERPIXEL, usual: 1);
        Orientation = (Orientation)tiff.Tag(TiffTag.ORIENTATION, usual: (int)Orientation.TOPLEFT);
        Compression = (Compression)tiff.Tag(TiffTag.COMPRESSION, usual: (int)Compression.NONE);
        HasOpacity = tiff.HasOpacity();
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>The bits in one sample.</summary>
    public int Bits { get; }

    public int SampleBytes => Bits / 8;

    public int Channels { get; }

    /// <summary>The number of channels before that of opacity.</summary>
    public int ColourChannels => Colours == Photometric.RGB ? 3 : 1;

    public bool HasPalette => Colours == Photometric.PALETTE;

    /// <summary>The opacity of a pixel through which nothing shows.</summary>
    public double Opaque => Format == SampleFormat.IEEEFP ? 1 : Math.ScaleB(1, Bits) - 1;

    /// <summary>The type of a sample in words.</summary>
    public string Depth =>
        Format switch
        {
            SampleFormat.IEEEFP => $"{Bits}-bit float",
            SampleFormat.INT => $"{Bits}-bit signed integer",
            _ => $"{Bits}-bit integer",
        };

    private SampleFormat Format { get; }

    private Photometric Colours { get; }

    private Orientation Orientation { get; }

    private Compression Compression { get; }

    private bool HasOpacity { get; }

    /// <summary>The current page, which is refused if it cannot be read as grey levels.</summary>
    public static TiffPage Of(Tiff tiff, string path)
    {
        var page = new TiffPage(tiff);
        if (page.Width < 1 || page.Height < 1)
            throw ImageErrors.Damaged(path, "it has no size");

        page.RequireKnownChannels(path);
        page.RequireKnownSamples(path);
        page.RequireKnownCompression(tiff, path);
        return page;
    }

    /// <summary>Where the values may not be what a viewer shows.</summary>
    public IEnumerable<string> Notes()
    {
        if (Colours == Photometric.MINISWHITE)
            yield return "The file shows zero as white. Its numbers are taken as they are, so dark is high.";
        if (HasPalette)
            yield return "The values are the greys of the file's palette.";
        if (Compression is Compression.JPEG or Compression.OJPEG)
            yield return "The file is compressed as JPEG, which changes grey levels.";
        if (Orientation != Orientation.TOPLEFT)
            yield return "The file asks viewers to turn or mirror it. Its rows are taken as they are stored.";
    }

    /// <summary>The sample with which the bytes begin. LibTiff hands them over in the processor's own order.</summary>
    public double Sample(ReadOnlySpan<byte> bytes) =>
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

    private void RequireKnownChannels(string path)
    {
        bool mayBeGrey =
            Colours is Photometric.MINISBLACK or Photometric.MINISWHITE or Photometric.RGB or Photometric.PALETTE;
        int opacityChannels = HasOpacity ? 1 : 0;
        if (mayBeGrey && Channels == ColourChannels + opacityChannels)
            return;

        string cause = $"The image is in colour, or has several channels ({Channels}).";
        throw new StudyException(cause, ImageErrors.SaveOneChannel, file: path);
    }

    private void RequireKnownSamples(string path)
    {
        bool isKnownInteger = (Format, Bits) is (SampleFormat.UINT or SampleFormat.INT, 8 or 16 or 32);
        bool isKnownFloat = (Format, Bits) is (SampleFormat.IEEEFP, 16 or 32 or 64);
        if (isKnownInteger || isKnownFloat)
            return;

        throw new StudyException(
            $"The image has {Bits}-bit pixels of a type that cannot be read.",
            "Save it with integers of 8, 16 or 32 bits, or with floats.",
            file: path
        );
    }

    private void RequireKnownCompression(Tiff tiff, string path)
    {
        // Writers disagree on the byte order under the floating-point predictor in a big-endian file.
        bool isAmbiguous = tiff.IsBigEndian() && tiff.Tag(TiffTag.PREDICTOR) == (int)Predictor.FLOATINGPOINT;
        if (tiff.IsCodecConfigured(Compression) && !isAmbiguous)
            return;

        string method = isAmbiguous ? "a big-endian floating-point predictor" : $"number {(int)Compression}";
        throw new StudyException(
            $"The image is compressed by a method that cannot be read ({method}).",
            "Save it without compression, or with LZW, Deflate or PackBits.",
            file: path
        );
    }
}

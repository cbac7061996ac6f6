using BitMiracle.LibTiff.Classic;

namespace MarkovianRobots;

/// <summary>
/// Decodes the current page of a TIFF into grey levels. A page is stored in blocks, which are tiles or strips of whole
/// rows. A block holds all channels of its pixels in turn, or else each channel has a plane of blocks to itself. The
/// first channel gives the levels, and the others must show each pixel to be grey and opaque.
/// </summary>
internal sealed class TiffDecoder
{
    /// <summary>A palette's entries have 16 bits, whatever the pixels have.</summary>
    private const int PaletteBits = 16;

    /// <summary>The count of bytes that asks LibTiff for a whole strip.</summary>
    private const int WholeStrip = -1;

    private readonly Tiff tiff;
    private readonly string path;
    private readonly TiffPage page;
    private readonly int pageIndex;
    private readonly bool isTiled;
    private readonly bool hasPlanes;
    private readonly int blockWidth;
    private readonly int blockHeight;

    /// <summary>The bytes from one pixel of a block to the next.</summary>
    private readonly int pixelBytes;

    public TiffDecoder(Tiff tiff, string path, TiffPage page, int pageIndex)
    {
        this.tiff = tiff;
        this.path = path;
        this.page = page;
        this.pageIndex = pageIndex;
        isTiled = tiff.IsTiled();
        hasPlanes = tiff.Tag(TiffTag.PLANARCONFIG) == (int)PlanarConfig.SEPARATE;
        blockWidth = isTiled ? tiff.Tag(TiffTag.TILEWIDTH) : page.Width;
        blockHeight = isTiled ? tiff.Tag(TiffTag.TILELENGTH) : RowsInStrip();
        pixelBytes = hasPlanes ? page.SampleBytes : page.SampleBytes * page.Channels;
    }

    /// <summary>Fills the page's levels, row by row; false if LibTiff cannot.</summary>
    public bool TryRead(Span<double> levels)
    {
        if (blockWidth < 1 || blockHeight < 1)
            return false;
        ImageErrors.RequireRoom(path, (double)blockWidth * blockHeight);

        var bytes = new byte[blockWidth * blockHeight * pixelBytes];
        for (int channel = 0; channel < page.Channels; channel++)
        {
            foreach (var block in Blocks())
            {
                if (!TryDecode(block, channel, bytes))
                    return false;
                TakeSamples(block, channel, bytes, levels);
            }
        }
        if (page.HasPalette)
            LookUpGreys(levels);
        return true;
    }

    private int RowsInStrip()
    {
        // "All rows" is written as 2³² − 1, which reads as −1.
        uint rows = (uint)tiff.Tag(TiffTag.ROWSPERSTRIP, usual: page.Height);
        return (int)Math.Min(rows, (uint)page.Height);
    }

    private IEnumerable<Block> Blocks()
    {
        for (int top = 0; top < page.Height; top += blockHeight)
        {
            int rows = Math.Min(blockHeight, page.Height - top);
            for (int left = 0; left < page.Width; left += blockWidth)
                yield return new(left, top, Columns: Math.Min(blockWidth, page.Width - left), rows);
        }
    }

    private bool TryDecode(Block block, int channel, byte[] bytes)
    {
        short plane = (short)(hasPlanes ? channel : 0);
        int decodedBytes = isTiled
            ? tiff.ReadTile(bytes, offset: 0, block.Left, block.Top, z: 0, plane)
            : tiff.ReadEncodedStrip(tiff.ComputeStrip(block.Top, plane), bytes, offset: 0, WholeStrip);
        return decodedBytes >= block.Rows * blockWidth * pixelBytes;
    }

    /// <summary>Stores a block's samples of the first channel, or checks those of a later one.</summary>
    private void TakeSamples(Block block, int channel, byte[] bytes, Span<double> levels)
    {
        int offsetInPixel = hasPlanes ? 0 : channel * page.SampleBytes;
        for (int row = 0; row < block.Rows; row++)
        {
            for (int column = 0; column < block.Columns; column++)
            {
                int pixelStart = (row * blockWidth + column) * pixelBytes;
                double sample = page.Sample(bytes.AsSpan(pixelStart + offsetInPixel));
                int index = (block.Top + row) * page.Width + block.Left + column;
                if (channel == 0)
                    levels[index] = sample;
                else if (channel < page.ColourChannels)
                    RequireGrey(sample, levels[index], index);
                else
                    RequireOpaque(sample, index);
            }
        }
    }

    private void RequireGrey(double colour, double red, int index)
    {
        // Equals takes NaN for NaN, which is refused later for what it is.
        if (!colour.Equals(red))
            throw ImageErrors.Coloured(path, PlaceOf(index));
    }

    private void RequireOpaque(double opacity, int index)
    {
        if (opacity != page.Opaque)
            throw ImageErrors.Transparent(path, PlaceOf(index));
    }

    /// <summary>Replaces each pixel's place in the palette by the grey that is there.</summary>
    private void LookUpGreys(Span<double> levels)
    {
        short[][] palette = [.. tiff.GetField(TiffTag.COLORMAP).Select(channel => channel.ToShortArray())];
        short[] reds = palette[0];
        short[] greens = palette[1];
        short[] blues = palette[2];

        // Some writers fill only the low byte of each entry.
        bool usesLowBytes = palette.All(channel => channel.All(entry => (ushort)entry <= byte.MaxValue));
        int spareBits = usesLowBytes ? 0 : PaletteBits - page.Bits;
        for (int index = 0; index < levels.Length; index++)
        {
            int entry = (int)levels[index];
            if (greens[entry] != reds[entry] || blues[entry] != reds[entry])
                throw ImageErrors.Coloured(path, PlaceOf(index));
            levels[index] = (ushort)reds[entry] >> spareBits;
        }
    }

    private PixelPlace PlaceOf(int index) => PixelPlace.OfIndex(index, page.Width, pageIndex);

    /// <summary>
    /// The part of the page that a block covers. One at the right or the bottom may reach beyond that.
    /// </summary>
    private readonly record struct Block(int Left, int Top, int Columns, int Rows);
}

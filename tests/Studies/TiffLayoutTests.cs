using BitMiracle.LibTiff.Classic;

namespace MarkovianRobots.Tests;

/// <summary>The less usual ways in which a TIFF stores its pixels: tiles, planes, opacity and a palette.</summary>
public class TiffLayoutTests
{
    /// <summary>The smallest side that a tile may have. The picture ends inside a tile along both axes.</summary>
    private const int TileSide = 16;
    private const int Width = 20;
    private const int Height = 18;

    /// <summary>Red, green, blue and opacity.</summary>
    private const int Channels = 4;
    private const int Green = 1;
    private const int Opacity = 3;

    private delegate byte Picture(int column, int row, int channel);

    [Test]
    public void Tiles_give_each_pixel_its_place([Values] bool inPlanes)
    {
        using var folder = new Folder();
        AssertLevels(WriteTiles(folder["a.tif"], Grey, inPlanes));
    }

    [Test]
    public void One_pixel_that_is_not_grey_and_opaque_is_found([Values] bool inPlanes)
    {
        static Picture ZeroIn(int spoilt) =>
            (column, row, channel) => (column, row, channel) == (19, 17, spoilt) ? (byte)0 : Grey(column, row, channel);

        using var folder = new Folder();
        Refused(() => Load(WriteTiles(folder["a.tif"], ZeroIn(Green), inPlanes)), "in colour", "x = 19, y = 17");
        Refused(() => Load(WriteTiles(folder["b.tif"], ZeroIn(Opacity), inPlanes)), "transparent", "x = 19, y = 17");
    }

    [TestCase(257, Description = "Entries of 16 bits")]
    [TestCase(1, Description = "Only the low bytes")]
    public void A_palette_gives_its_greys(int widening)
    {
        // The palette runs from white to black, so a pixel's place in it is not its level.
        short[] greys = [.. Enumerable.Range(0, 256).Select(entry => (short)(widening * (255 - entry)))];
        using var folder = new Folder();
        using (var tiff = Begin(folder["a.tif"], Photometric.PALETTE))
        {
            tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
            tiff.SetField(TiffTag.COLORMAP, greys, greys, greys);
            for (int row = 0; row < Height; row++)
                tiff.WriteScanline([.. Enumerable.Range(0, Width).Select(i => (byte)(255 - Level(i, row)))], row);
        }
        AssertLevels(folder["a.tif"]);
    }

    private static byte Level(int column, int row) => (byte)(1 + 7 * column + 3 * row);

    private static byte Grey(int column, int row, int channel) =>
        channel == Opacity ? byte.MaxValue : Level(column, row);

    private static Formula Load(string path) => FieldFile.Load(path, new() { Spacing = [1] });

    private static void AssertLevels(string path)
    {
        var arena = Arena.Plane(Width, Height, Load(path));
        for (int row = 0; row < Height; row++)
        {
            for (int column = 0; column < Width; column++)
                Assert.That(
                    arena.FieldAt([column + 0.5, row + 0.5]),
                    Is.EqualTo((double)Level(column, row)).Within(1e-12)
                );
        }
    }

    private static Tiff Begin(string path, Photometric colours)
    {
        var tiff = Tiff.Open(path, "w");
        tiff.SetField(TiffTag.IMAGEWIDTH, Width);
        tiff.SetField(TiffTag.IMAGELENGTH, Height);
        tiff.SetField(TiffTag.BITSPERSAMPLE, 8);
        tiff.SetField(TiffTag.PHOTOMETRIC, colours);
        return tiff;
    }

    private static string WriteTiles(string path, Picture picture, bool inPlanes)
    {
        using var tiff = Begin(path, Photometric.RGB);
        tiff.SetField(TiffTag.SAMPLESPERPIXEL, Channels);
        tiff.SetField(TiffTag.EXTRASAMPLES, 1, new[] { (short)ExtraSample.UNASSALPHA });
        tiff.SetField(TiffTag.PLANARCONFIG, inPlanes ? PlanarConfig.SEPARATE : PlanarConfig.CONTIG);
        tiff.SetField(TiffTag.TILEWIDTH, TileSide);
        tiff.SetField(TiffTag.TILELENGTH, TileSide);

        var channelsByPlane = Enumerable.Range(0, Channels).Chunk(inPlanes ? 1 : Channels);
        foreach (var (plane, channels) in channelsByPlane.Index())
        {
            for (int top = 0; top < Height; top += TileSide)
            {
                for (int left = 0; left < Width; left += TileSide)
                    tiff.WriteTile(Tile(picture, left, top, channels), left, top, z: 0, (short)plane);
            }
        }
        return path;
    }

    private static byte[] Tile(Picture picture, int left, int top, int[] channels)
    {
        List<byte> samples = [];
        for (int row = top; row < top + TileSide; row++)
        {
            for (int column = left; column < left + TileSide; column++)
                samples.AddRange(channels.Select(channel => picture(column, row, channel)));
        }
        return [.. samples];
    }
}

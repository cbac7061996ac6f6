using System.Text.RegularExpressions;
using BitMiracle.LibTiff.Classic;

namespace MarkovianRobots;

/// <summary>
/// Reads the grey levels of a TIFF, or of a stack of them. Every page is checked before any is decoded.
/// </summary>
internal static partial class TiffImage
{
    /// <summary>LibTiff counts pages in 16 bits, and a damaged file can list them without end.</summary>
    private const int MostPages = 10_000;

    /// <summary>LibTiff's mode for reading (r) that keeps the file's own strips (c).</summary>
    private const string ReadingMode = "rc";

    /// <summary>Classic TIFF in either byte order, or little-endian BigTIFF.</summary>
    public static bool Begins(ReadOnlySpan<byte> file) =>
        file.StartsWith("II*\0"u8) || file.StartsWith("MM\0*"u8) || file.StartsWith("II+\0"u8);

    /// <summary>LibTiff.NET cannot find the pages of such a file.</summary>
    public static bool IsBigEndianBigTiff(ReadOnlySpan<byte> file) => file.StartsWith("MM\0+"u8);

    public static Raster Read(Stream stream, string path) =>
        TiffErrors.Collecting(errors => Read(stream, path, errors));

    /// <summary>Refuses the file with the first of LibTiff's errors, if any comes up while it is read.</summary>
    private static Raster Read(Stream stream, string path, IReadOnlyList<string> errors)
    {
        StudyException Damaged(string usualReason) =>
            ImageErrors.Damaged(path, errors.Count > 0 ? errors[0] : usualReason);

        Raster? raster;
        try
        {
            using var tiff = Tiff.ClientOpen("image", ReadingMode, stream, new TiffStream());
            raster = tiff is null ? null : TryReadPages(tiff, path);
        }
        catch (Exception error) when (error is not StudyException)
        {
            // On a damaged file LibTiff throws whatever its decoders run into.
            throw Damaged("its structure is not valid");
        }
        if (raster is null || errors.Count > 0)
            throw Damaged("it holds no picture");
        return raster;
    }

    /// <summary>Null if there are only previews, or LibTiff cannot decode a page.</summary>
    private static Raster? TryReadPages(Tiff tiff, string path)
    {
        string description = tiff.GetField(TiffTag.IMAGEDESCRIPTION)?[0].ToString() ?? "";
        var (pages, previews) = Survey(tiff, path);
        if (pages.Count == 0)
            return null;

        RequireOneVolume(path, description, pages.Count);
        if (TryDecode(tiff, path, pages) is not { } pixels)
            return null;

        var first = pages[0];
        string layout = pages.Count > 1 ? "TIFF stack" : "TIFF image";
        var account = new FieldReading(path, layout) { Depth = first.Depth };
        if (previews > 0)
            account = account.Noting($"Previews left out: {previews}.");
        return new(first.Width, first.Height, pages.Count, pixels, account.Noting(first.Notes()));
    }

    /// <summary>Walks through the pages, which must be alike and not too large. Previews are only counted.</summary>
    private static (List<TiffPage> Pages, int Previews) Survey(Tiff tiff, string path)
    {
        List<TiffPage> pages = [];
        int previews = 0;
        do
        {
            if (pages.Count + previews == MostPages)
                throw new StudyException($"The stack has over {MostPages.Count()} pages.", "Crop it.", file: path);
            if (tiff.IsPreview())
            {
                previews++;
                continue;
            }

            var page = TiffPage.Of(tiff, path);
            pages.Add(page);
            ImageErrors.RequireRoom(path, (double)page.Width * page.Height * pages.Count);
            if (page != pages[0])
            {
                throw new StudyException(
                    $"Page {pages.Count} of the stack differs from the first in its size or its type of pixels.",
                    "Save pages of one kind, or one page.",
                    file: path
                );
            }
        } while (tiff.ReadDirectory());
        return (pages, previews);
    }

    /// <summary>Walks through the pages again, for their pixels; null if LibTiff cannot.</summary>
    private static double[]? TryDecode(Tiff tiff, string path, List<TiffPage> pages)
    {
        int area = pages[0].Width * pages[0].Height;
        var pixels = new double[area * pages.Count];
        if (!tiff.SetDirectory(0))
            return null;

        foreach (var (index, page) in pages.Index())
        {
            while (tiff.IsPreview())
                tiff.ReadDirectory();

            var decoder = new TiffDecoder(tiff, path, page, index);
            if (!decoder.TryRead(pixels.AsSpan(index * area, area)))
                return null;
            tiff.ReadDirectory();
        }
        return pixels;
    }

    /// <summary>ImageJ and OME say whether pages are channels or times, which must not be taken for z.</summary>
    private static void RequireOneVolume(string path, string description, int pages)
    {
        if (pages > 1 && ChannelsOrTimes().Match(description) is { Success: true } statement)
        {
            throw new StudyException(
                $"The pages of the stack are channels or times ({statement.Value}), not only depths.",
                "Save one channel at one time. If the pages are depths, mark them as slices.",
                file: path
            );
        }

        var statedPages = ImageCount().Match(description).Groups["count"];
        if (statedPages.Success && statedPages.Value != $"{pages}")
            throw ImageErrors.Damaged(path, $"it should have {statedPages.Value} pages, and lists {pages}");
    }

    // ImageJ's lines channels=2 and frames=2, and OME's SizeC="2" and SizeT="2", with any number but 1.
    [GeneratedRegex("""(?m)^(channels|frames)=(?!1$)\d+|\bSize[CT]="(?!1")\d+["]""")]
    private static partial Regex ChannelsOrTimes();

    // ImageJ's line images=12.
    [GeneratedRegex(@"(?m)^images=(?<count>\d+)")]
    private static partial Regex ImageCount();
}

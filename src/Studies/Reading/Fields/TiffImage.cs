using System.Text.RegularExpressions;
using BitMiracle.LibTiff.Classic;

namespace MarkovianRobots;

/// <summary>Reads the grey levels of a TIFF, or of a stack of them.</summary>
internal static partial class TiffImage
{
    /// <summary>LibTiff counts pages in 16 bits, and a damaged file can list them without end.</summary>
    private const int MostPages = 10_000;

    /// <summary>Classic TIFF in either byte order, or little-endian BigTIFF.</summary>
    public static bool Begins(ReadOnlySpan<byte> file) =>
        file.StartsWith("II*\0"u8) || file.StartsWith("MM\0*"u8) || file.StartsWith("II+\0"u8);

    /// <summary>LibTiff.NET cannot find the pages of such a file.</summary>
    public static bool IsBigEndianBigTiff(ReadOnlySpan<byte> file) => file.StartsWith("MM\0+"u8);

    public static Raster Read(string path, Stream stream) =>
        TiffErrors.Collecting(errors =>
        {
            Raster? raster = null;
            try
            {
                // "c" keeps the file's own strips.
                using var tiff = Tiff.ClientOpen("image", "rc", stream, new TiffStream());
                if (tiff is not null)
                    raster = ReadPages(path, tiff);
            }
            catch (Exception error) when (error is not StudyException)
            {
                // On a damaged file LibTiff throws whatever its decoders run into.
                throw Raster.Damaged(path, errors.Count > 0 ? errors[0] : "its structure is not valid");
            }
            return errors.Count == 0 && raster is not null
                ? raster
                : throw Raster.Damaged(path, errors.Count > 0 ? errors[0] : "it holds no picture");
        });

    private static Raster? ReadPages(string path, Tiff tiff)
    {
        string description = tiff.GetField(TiffTag.IMAGEDESCRIPTION)?[0].ToString() ?? "";
        var (pages, previews) = Survey(path, tiff);
        if (pages.Count == 0)
            return null;

        var first = pages[0];
        RequireOneVolume(path, description, pages.Count);
        int area = first.Width * first.Height;
        var pixels = new double[area * pages.Count];
        if (!tiff.SetDirectory(0))
            return null;
        for (int page = 0; page < pages.Count; tiff.ReadDirectory())
        {
            if (TiffPage.IsPreview(tiff))
                continue;
            if (!first.TryRead(path, tiff, page, pixels.AsSpan(page * area, area)))
                return null;
            page++;
        }

        var account = new FieldReading(path, pages.Count > 1 ? "TIFF stack" : "TIFF image") { Depth = first.Depth };
        if (previews > 0)
            account = account.Noting($"Previews left out: {previews}.");
        return new(first.Width, first.Height, pages.Count, pixels, account.Noting(first.Notes));
    }

    // Every page is looked at before any is decoded.
    private static (List<TiffPage> Pages, int Previews) Survey(string path, Tiff tiff)
    {
        List<TiffPage> pages = [];
        int previews = 0;
        do
        {
            if (pages.Count + previews == MostPages)
                throw new StudyException($"The stack has over {MostPages.Count()} pages.", "Crop it.", file: path);
            if (TiffPage.IsPreview(tiff))
            {
                previews++;
                continue;
            }
            var page = TiffPage.Of(path, tiff);
            pages.Add(page);
            Raster.RequireRoom(path, (double)page.Width * page.Height * pages.Count);
            if (page == pages[0])
                continue;
            throw new StudyException(
                $"Page {pages.Count} of the stack differs from the first in its size or its type of pixels.",
                "Save pages of one kind, or one page.",
                file: path
            );
        } while (tiff.ReadDirectory());
        return (pages, previews);
    }

    // ImageJ and OME say whether pages are channels or times, which must not be taken for z.
    private static void RequireOneVolume(string path, string description, int pages)
    {
        if (pages > 1 && OtherAxis().Match(description) is { Success: true } axis)
        {
            throw new StudyException(
                $"The pages of the stack are channels or times ({axis.Value}), not only depths.",
                "Save one channel at one time. If the pages are depths, mark them as slices.",
                file: path
            );
        }
        if (ImageCount().Match(description) is { Success: true } count && count.Groups[1].Value != $"{pages}")
            throw Raster.Damaged(path, $"it should have {count.Groups[1].Value} pages, and lists {pages}");
    }

    [GeneratedRegex("""(?m)^(channels|frames)=(?!1$)\d+|\bSize[CT]="(?!1")\d+["]""")]
    private static partial Regex OtherAxis();

    [GeneratedRegex(@"(?m)^images=(\d+)")]
    private static partial Regex ImageCount();
}

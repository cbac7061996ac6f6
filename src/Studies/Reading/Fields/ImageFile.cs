namespace MarkovianRobots;

/// <summary>Tells an image from a table by its first bytes, whatever its name.</summary>
/// <remarks>
/// A new format is tested for in <see cref="TryRead"/>, and its reader returns a <see cref="Raster"/>.
/// </remarks>
internal static class ImageFile
{
    /// <summary>A file with such a name is no table, even if its format is unknown.</summary>
    private static readonly string[] Extensions = [".tif", ".tiff", ".png", ".jpg", ".jpeg", ".gif", ".bmp", ".webp"];

    /// <summary>The pixels; null if the file is no image.</summary>
    public static Raster? TryRead(Stream stream, string path)
    {
        byte[] start = TextFile.Start(stream);
        if (TiffImage.IsBigEndianBigTiff(start))
        {
            throw new StudyException(
                "The image is a big-endian BigTIFF, which cannot be read.",
                "Save it as a plain TIFF.",
                file: path
            );
        }
        if (TiffImage.Begins(start))
            return TiffImage.Read(stream, path);
        if (PngImage.Begins(start))
            return PngImage.Read(stream, path);
        if (!Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
            return null;

        throw new StudyException("The file is not a TIFF or a PNG.", "Save it as a greyscale TIFF or PNG.", file: path);
    }
}

namespace MarkovianRobots;

/// <summary>Tells an image from a table by its first bytes, whatever its name.</summary>
internal static class ImageFile
{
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
            return TiffImage.Read(path, stream);
        if (start.AsSpan().StartsWith(PngImage.Signature))
            return PngImage.Read(path, stream);
        if (!Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
            return null;

        throw new StudyException("The file is not a TIFF or a PNG.", "Save it as a greyscale TIFF or PNG.", file: path);
    }
}

namespace MarkovianRobots;

/// <summary>The refusals that all formats of images share.</summary>
internal static class ImageErrors
{
    public const string SaveOneChannel = "Save the one channel that measures the field, as a greyscale image.";

    /// <summary>Refuses an image by its stated size, before anything is decoded.</summary>
    public static void RequireRoom(string path, double pixels)
    {
        if (pixels <= Limits.FieldPixels)
            return;

        throw new StudyException(
            $"The image has {pixels.Text()} pixels or more, and the limit is {Limits.FieldPixels.Count()}.",
            "Crop it, or bin its pixels.",
            file: path
        );
    }

    public static StudyException Damaged(string path, string reason) =>
        new($"The image is damaged or cannot be decoded: {reason}.", "Save it again as a TIFF or a PNG.", file: path);

    public static StudyException Coloured(string path, PixelPlace place) =>
        new($"The image is in colour: its channels differ at {place}.", SaveOneChannel, file: path);

    public static StudyException Transparent(string path, PixelPlace place) =>
        new(
            $"The image is transparent at {place}, so it has no value there.",
            "Save it as a greyscale image without transparency.",
            file: path
        );
}

using BitMiracle.LibTiff.Classic;

namespace MarkovianRobots;

/// <summary>Reads the tags of the current page of a TIFF.</summary>
internal static class TiffTags
{
    /// <summary>The number in a tag, or the usual one if the page lacks the tag.</summary>
    public static int Tag(this Tiff tiff, TiffTag tag, int usual = 0) => tiff.GetField(tag)?[0].ToInt() ?? usual;

    /// <summary>Whether the page is a small copy of another.</summary>
    public static bool IsPreview(this Tiff tiff) => (tiff.Tag(TiffTag.SUBFILETYPE) & (int)FileType.REDUCEDIMAGE) != 0;

    /// <summary>Whether there is just one channel beside the colours, and that is said to be opacity.</summary>
    public static bool HasOpacity(this Tiff tiff)
    {
        // The tag holds the number of such channels, and the kind of each.
        if (tiff.GetField(TiffTag.EXTRASAMPLES) is not [_, var kinds])
            return false;
        return kinds.ToByteArray() is [not (byte)ExtraSample.UNSPECIFIED];
    }
}

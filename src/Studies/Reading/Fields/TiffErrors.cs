using System.Globalization;
using BitMiracle.LibTiff.Classic;

namespace MarkovianRobots;

/// <summary>
/// Keeps LibTiff's messages off the console while this thread reads an image. LibTiff has one handler for the whole
/// process, so the messages of other users go on to the handler that was there before.
/// </summary>
internal sealed class TiffErrors : TiffErrorHandler
{
    private static readonly Lock Gate = new();
    private static readonly TiffErrors Handler = new();

    /// <summary>The handler that this one replaced.</summary>
    private static TiffErrorHandler? earlier;

    /// <summary>The errors so far; null while this thread reads no image.</summary>
    [ThreadStatic]
    private static List<string>? collected;

    /// <summary>Runs a step, which sees the errors so far in the list that it is given.</summary>
    public static T Collecting<T>(Func<IReadOnlyList<string>, T> step)
    {
        lock (Gate)
        {
            var replaced = Tiff.SetErrorHandler(Handler);
            if (replaced != Handler)
                earlier = replaced ?? new TiffErrorHandler();
        }
        collected = [];
        try
        {
            return step(collected);
        }
        finally
        {
            collected = null;
        }
    }

    public override void ErrorHandler(Tiff tif, string method, string format, params object[] args)
    {
        if (collected is null)
            earlier?.ErrorHandler(tif, method, format, args);
        else
            collected.Add(string.Format(CultureInfo.InvariantCulture, format, args));
    }

    // Most warnings are about a camera's own tags. Those of a decoder mean that pixels were lost.
    public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
    {
        if (collected is null)
            earlier?.WarningHandler(tif, method, format, args);
        else if (IsFromDecoder(method))
            ErrorHandler(tif, method, format, args);
    }

    private static bool IsFromDecoder(string? method) =>
        method is "JPEGLib" || method?.EndsWith("Decode", StringComparison.Ordinal) == true;
}

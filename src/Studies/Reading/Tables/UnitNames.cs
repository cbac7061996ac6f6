namespace MarkovianRobots;

/// <summary>The spellings of units of length and time. They are compared, and never converted.</summary>
internal static class UnitNames
{
    public const string Frame = "frame";

    // The first spelling of each stands for the rest. The two "µm" have the micro sign and the Greek letter.
    private static readonly string[][] Lengths =
    [
        ["pixel", "pixels", "px", "pix"],
        ["µm", "μm", "um", "micron", "microns", "micrometer", "micrometers", "micrometre", "micrometres"],
        ["nm"],
        ["mm"],
        ["cm"],
        ["m"],
    ];

    private static readonly string[][] Times =
    [
        [Frame, "frames"],
        ["s", "sec", "secs", "second", "seconds"],
        ["ms", "msec"],
        ["min", "mins", "minute", "minutes"],
        ["h", "hr", "hour", "hours"],
    ];

    public static bool IsLength(string unit) => StandardIn(Lengths, unit) is not null;

    public static bool IsTime(string unit) => StandardIn(Times, unit) is not null;

    public static bool IsKnown(string unit) => IsLength(unit) || IsTime(unit);

    /// <summary>Whether a clock in this unit counts frames. One without a unit is not known to.</summary>
    public static bool IsFrames(string? unit) => unit is not null && Standard(unit) == Frame;

    /// <summary>One spelling for all that mean the same unit.</summary>
    public static string Standard(string unit) => StandardIn(Lengths, unit) ?? StandardIn(Times, unit) ?? unit;

    private static string? StandardIn(string[][] units, string unit)
    {
        string[]? found = Array.Find(units, spellings => spellings.Contains(unit, StringComparer.OrdinalIgnoreCase));
        return found?[0];
    }
}

namespace MarkovianRobots;

/// <summary>The spellings of units of length and time. They are compared, and never converted.</summary>
internal static class UnitNames
{
    public const string Frame = "frame";

    // The first spelling of each stands for the rest.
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

    public static bool IsLength(string unit) => Find(Lengths, unit) is not null;

    public static bool IsTime(string unit) => Find(Times, unit) is not null;

    public static bool IsKnown(string unit) => IsLength(unit) || IsTime(unit);

    /// <summary>One spelling for all that mean the same unit.</summary>
    public static string Standard(string unit) => Find(Lengths, unit) ?? Find(Times, unit) ?? unit;

    private static string? Find(string[][] units, string unit) =>
        Array.Find(units, spellings => spellings.Contains(unit, StringComparer.OrdinalIgnoreCase))?[0];
}

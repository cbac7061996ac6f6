namespace MarkovianRobots;

/// <summary>The limits on input that docs/limits.md states, and the checks of plain arguments.</summary>
internal static class Limits
{
    public const int StudyFileBytes = 4 << 20;
    public const long TableBytes = 8L << 30;
    public const int PipeBytes = 512 << 20;
    public const int TableLineLength = 1 << 24;
    public const int FieldFileBytes = 512 << 20;
    public const int FieldPixels = 1 << 25;
    public const int FormulaLength = 1_000_000;
    public const int FormulaNesting = 200;
    public const int FormulaOperations = 100_000;
    public const int Parameters = 1_000;
    public const int States = 200;
    public const int Transitions = 20_000;
    public const int Bins = 1_000_000;
    public const int Frames = 10_000;
    public const int TrackPoints = 10_000_000;
    public const int MeasuredPoints = 100_000_000;
    public const int StoredValues = 50_000_000;
    public const long Robots = 10_000_000_000;
    public const int SweepPoints = 10_000_000;
    public const int Threads = 4_096;

    /// <summary>Lengths, speeds, rates and times stay inside this, so that their squares and products are finite.</summary>
    public const double Magnitude = 1e60;

    public static void AtMost(
        double amount,
        long limit,
        string what,
        string remedy = "Ask for fewer.",
        string? subject = null
    )
    {
        if (amount > limit)
            throw new StudyException(
                $"{(amount < 1e18 ? ((long)amount).Count() : amount.Text(3))} {what} are more than the limit of {limit.Count()}.",
                remedy,
                subject
            );
    }

    public static double Positive(double value, string name, string? subject = null) =>
        value > 0
            ? NonNegative(value, name, subject)
            : throw new StudyException($"The {name} is {value.Text()}.", "Give a number above zero.", subject);

    public static double NonNegative(double value, string name, string? subject = null) =>
        !(value >= 0)
            ? throw new StudyException(
                $"The {name} is {value.Text()}.",
                "Give a number that is zero or above.",
                subject
            )
        : value > Magnitude || (value > 0 && value < 1 / Magnitude)
            ? throw new StudyException(
                $"The {name} is {value.Text()}.",
                "Give a finite number between 1e-60 and 1e60, in other units if need be.",
                subject
            )
        : value;

    public static int ThreadCount(int? threads) =>
        threads is null ? Environment.ProcessorCount
        : threads is >= 1 and <= Threads ? threads.Value
        : throw new StudyException(
            $"The number of threads is {threads}.",
            $"Give 1 to {Threads.Count()}, or leave it out to use every core."
        );
}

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
    public const int Fields = 8;
    public const int Shapes = 10_000;
    public const int Balls = 1_000;
    public const int Corners = 10_000;
    public const int WallCrossings = 2_000_000;
    public const int States = 200;
    public const int Transitions = 20_000;
    public const int Bins = 1_000_000;
    public const int Frames = 10_000;
    public const int TrackPoints = 10_000_000;
    public const int MeasuredPoints = 100_000_000;
    public const int FittedPoints = 5_000_000;
    public const int FittedParameters = 24;
    public const int FittedStates = 12;
    public const int StoredValues = 50_000_000;
    public const long Robots = 10_000_000_000;
    public const int SweepPoints = 10_000_000;
    public const int Threads = 4_096;

    /// <summary>Lengths, speeds, rates and times stay inside this, so that their products are finite.</summary>
    public const double Magnitude = 1e60;

    /// <summary>Refuses an amount above a limit.</summary>
    public static void AtMost(
        double amount,
        long limit,
        string what,
        string remedy = "Ask for fewer.",
        string? subject = null
    )
    {
        if (!(amount > limit))
            return;

        const double LargestCount = 1e18;
        string shown = amount < LargestCount ? ((long)amount).Count() : amount.Text(3);
        throw new StudyException($"{shown} {what} are more than the limit of {limit.Count()}.", remedy, subject);
    }

    /// <summary>The value, if it is above zero and within <see cref="Magnitude"/>.</summary>
    public static double Positive(double value, string name, string? subject = null)
    {
        if (!(value > 0))
            throw OutOfRange(value, name, "Give a number above zero.", subject);
        return NonNegative(value, name, subject);
    }

    /// <summary>The value, if it is zero, or above zero and within <see cref="Magnitude"/>.</summary>
    public static double NonNegative(double value, string name, string? subject = null)
    {
        if (!(value >= 0))
            throw OutOfRange(value, name, "Give a number that is zero or above.", subject);
        if (value > Magnitude || (value > 0 && value < 1 / Magnitude))
        {
            const string Remedy = "Give a finite number between 1e-60 and 1e60, in other units if need be.";
            throw OutOfRange(value, name, Remedy, subject);
        }
        return value;
    }

    /// <summary>The threads asked for; by default one for each core.</summary>
    public static int ThreadCount(int? threads) =>
        threads switch
        {
            null => Environment.ProcessorCount,
            >= 1 and <= Threads => threads.Value,
            _ => throw new StudyException(
                $"The number of threads is {threads}.",
                $"Give 1 to {Threads.Count()}, or leave it out to use every core."
            ),
        };

    private static StudyException OutOfRange(double value, string name, string remedy, string? subject) =>
        new($"The {name} is {value.Text()}.", remedy, subject);
}

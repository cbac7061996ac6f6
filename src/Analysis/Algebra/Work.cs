namespace MarkovianRobots;

/// <summary>
/// A count of operations on terms, which stops exact algebra long before it could exhaust time or memory, at the same
/// point on every machine. docs/limits.md states the limits.
/// </summary>
/// <remarks>What each step of the algebra spends is a rough, empirical weight of its cost.</remarks>
internal static class Work
{
    public const int MostOperations = 4_000_000;
    public const int MostTerms = 10_000;

    /// <summary>The highest power of a variable or of a factor.</summary>
    public const int HighestPower = 1_000;

    [ThreadStatic]
    private static long spent;

    /// <summary>Runs a job with a fresh count. All exact algebra runs inside such a job, on its thread.</summary>
    public static T Limited<T>(Func<T> job)
    {
        spent = 0;
        return job();
    }

    /// <summary>Counts operations towards the limit.</summary>
    /// <param name="operations">The cost of a step.</param>
    /// <param name="terms">The size of the polynomial that it makes.</param>
    /// <exception cref="StudyException">A limit is passed.</exception>
    public static void Spend(long operations, int terms = 0)
    {
        if (terms > MostTerms)
            throw TooLarge($"it has more than {MostTerms.Count()} terms");
        spent += operations;
        if (spent > MostOperations)
            throw TooLarge($"it needs more than {MostOperations.Count()} operations on terms");
    }

    public static StudyException PowerTooHigh() => TooLarge($"it has powers above {HighestPower.Count()}");

    public static StudyException TooLarge(string reason) =>
        new($"The closed form is too large: {reason}.", "Numbers at any c are still available.");
}

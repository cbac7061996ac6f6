namespace MarkovianRobots;

/// <summary>A count of operations on terms, which stops exact algebra long before it could exhaust time or memory, at the same point on every machine.</summary>
internal static class Work
{
    public const int MostOperations = 4_000_000,
        MostTerms = 10_000;

    [ThreadStatic]
    private static long spent;

    public static T Limited<T>(Func<T> job)
    {
        spent = 0;
        return job();
    }

    public static void Spend(long operations, int terms = 0)
    {
        if (terms > MostTerms)
            throw TooLarge($"it has more than {MostTerms.Count()} terms");
        if ((spent += operations) > MostOperations)
            throw TooLarge($"it needs more than {MostOperations.Count()} operations on terms");
    }

    public static StudyException TooLarge(string reason) =>
        new($"The closed form is too large: {reason}.", "Numbers at any c are still available.");
}

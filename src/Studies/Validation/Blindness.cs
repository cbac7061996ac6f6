namespace MarkovianRobots;

/// <summary>Where a validation could not have caught a gross error, and why.</summary>
/// <param name="Times">The times at fault; none for a stationary density or for exits.</param>
/// <param name="SolverError">The master equation's largest error there, if that is a cause.</param>
/// <param name="TooFewRobots">Whether the robots' noise is a cause.</param>
internal sealed record Blindness(double[] Times, double? SolverError, bool TooFewRobots)
{
    /// <summary>
    /// The test allows for the solver's error in each of up to 24 blocks, so it hides a gross one from here on.
    /// </summary>
    private const double TellingError = GrossError.Share / 24;

    /// <summary>Whether the cause is waits that the robots did not sample, or were not followed through.</summary>
    public bool LongWaits { get; init; }

    /// <summary>Null if the test would have caught a gross error everywhere.</summary>
    public static Blindness? Of(Agreement test, Answer master, bool absorbs)
    {
        if (master.Exits is { } exits)
        {
            if (test.MissesLongWaits(exits))
                return new([], null, TooFewRobots: true) { LongWaits = true };
            return GrossError.Of(exits).All(test.Rejects) ? null : Because([], master.Run.ErrorEstimate!.Value);
        }

        List<Density> blind = [];
        foreach (var (frame, density) in master.Densities.Index())
        {
            var wrong = GrossError.Of(density, absorbs).ToList();
            if (wrong.Count == 0)
                return new([], null, TooFewRobots: false);
            if (!wrong.TrueForAll(other => test.Rejects(frame, other)))
                blind.Add(density);
        }
        if (blind.Count == 0)
            return null;

        double[] times = [.. blind.Select(density => density.Time).OfType<double>()];
        return Because(times, blind.Max(density => density.ErrorEstimate!.Value));
    }

    private static Blindness Because(double[] times, double solverError) =>
        solverError > TellingError
            ? new(times, solverError, TooFewRobots: false)
            : new(times, null, TooFewRobots: true);
}

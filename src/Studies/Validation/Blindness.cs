namespace MarkovianRobots;

/// <summary>Why a test could not have caught a gross error.</summary>
internal enum BlindnessCause
{
    /// <summary>The master equation's own error would hide it.</summary>
    SolverError,

    /// <summary>The robots' noise would hide it.</summary>
    Noise,

    /// <summary>There are waits that the robots did not sample, or were not followed through.</summary>
    LongWaits,

    /// <summary>There is no other bin to misplace robots in.</summary>
    OneBin,
}

/// <summary>Where a validation could not have caught a <see cref="GrossError"/>, and why.</summary>
/// <param name="Cause">The reason.</param>
/// <param name="Times">The times at fault; none for a stationary density or for exits.</param>
/// <param name="SolverError">The master equation's largest error there, if that is the cause.</param>
internal sealed record Blindness(BlindnessCause Cause, double[] Times, double SolverError = 0)
{
    /// <summary>The most blocks that <see cref="Binning.Blocks"/> makes.</summary>
    private const int MostBlocks = 24;

    /// <summary>The test allows for the solver's error in each block, so it hides a gross one from here on.</summary>
    private const double TellingError = GrossError.Share / MostBlocks;

    /// <summary>Null if the test would have caught a gross error everywhere.</summary>
    public static Blindness? Of(Agreement test, Answer master, bool absorbs) =>
        master.Exits is { } exits ? OfExits(test, exits) : OfDensities(test, master.Densities, absorbs);

    private static Blindness? OfExits(Agreement test, Exits exits)
    {
        if (test.MissesLongWaits(exits))
            return new(BlindnessCause.LongWaits, []);
        if (GrossError.Of(exits).All(test.Rejects))
            return null;
        return FromSolverOrNoise([], exits.Run.ErrorEstimate!.Value);
    }

    private static Blindness? OfDensities(Agreement test, IReadOnlyList<Density> densities, bool absorbs)
    {
        List<Density> blind = [];
        foreach (var (frame, density) in densities.Index())
        {
            var wrongOnes = GrossError.Of(density, absorbs).ToList();
            if (wrongOnes.Count == 0)
                return new(BlindnessCause.OneBin, []);
            if (!wrongOnes.TrueForAll(wrong => test.Rejects(frame, wrong)))
                blind.Add(density);
        }
        if (blind.Count == 0)
            return null;

        double[] times = [.. blind.Select(density => density.Time).OfType<double>()];
        return FromSolverOrNoise(times, blind.Max(density => density.ErrorEstimate!.Value));
    }

    private static Blindness FromSolverOrNoise(double[] times, double solverError) =>
        solverError > TellingError
            ? new(BlindnessCause.SolverError, times, solverError)
            : new(BlindnessCause.Noise, times);
}

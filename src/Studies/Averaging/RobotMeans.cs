namespace MarkovianRobots;

/// <summary>
/// The means over the robots of some formulas, from a density on bins that are fine enough: they resolve the fields,
/// and joining them in pairs along any axis hardly moves a mean. See "Means over the robots" in docs/methods.md.
/// </summary>
internal sealed class RobotMeans
{
    // How far joining bins may move a mean, as a share of its formula's standard deviation over the arena. Where all is
    // smooth, the error itself is about a fifteenth of that. Along one axis bins are cheap.
    private const double MostChangeOnLine = 1e-3;
    private const double MostChangeInBox = 1e-2;

    /// <summary>A change within so many standard errors of a simulated mean is none.</summary>
    private const double StandardErrors = 2;

    private readonly Landscape[] averaged;
    private readonly Landscape[] fields;

    /// <summary>The axes along which the density may vary.</summary>
    private readonly int[] matter;

    /// <param name="averaged">The formulas whose means are wanted.</param>
    /// <param name="fields">The formulas that shape the density, which the bins must resolve.</param>
    public RobotMeans(Landscape[] averaged, Landscape[] fields)
    {
        this.averaged = averaged;
        this.fields = fields;
        matter = [.. fields.SelectMany(field => field.VaryingAxes).Distinct()];
    }

    /// <summary>Each field of an arena at a time.</summary>
    public static Landscape[] FieldsOf(Arena arena, double time = 0) =>
        [.. arena.Fields.All.Select(field => new Landscape(arena, time, field.Guarded))];

    /// <summary>Finds the means.</summary>
    /// <param name="usual">The bins to start from.</param>
    /// <param name="solve">Gives the density on some bins; null if there is none, except for the usual ones.</param>
    public Outcome Settle(Binning usual, Func<Binning, Density?> solve)
    {
        var density = solve(FinerBins.Resolving(usual, fields)) ?? solve(usual)!;
        while (true)
        {
            var outcome = Judge(density);
            if (outcome.IsSettled || !density.Run.Converged)
                return outcome;
            if (FinerBins.Split(density.Binning, outcome.CoarseAxes, matter) is not { } finer)
                return outcome;
            if (solve(finer) is not { } better)
                return outcome;
            density = better;
        }
    }

    private Outcome Judge(Density density)
    {
        var binned = averaged
            .Union(fields)
            .ToDictionary(field => field, field => new BinnedField(field, density.Binning));
        var unresolved = fields.Select(field => binned[field]).Where(field => !field.IsResolved);
        List<int> coarseAxes = [.. unresolved.SelectMany(field => field.CoarsestAxes())];

        double mostChange = matter.Length <= 1 ? MostChangeOnLine : MostChangeInBox;
        double share = Math.Max(mostChange, density.Run.Tolerance ?? 0);
        List<Mean> means = [];
        foreach (var field in averaged.Select(each => binned[each]))
        {
            var lattice = field.With(density);
            double mean = lattice.Mean();
            double allowed = Math.Max(share * field.Spread, StandardErrors * field.Noise(density, mean));
            coarseAxes.AddRange(matter.Where(axis => Math.Abs(lattice.Merged(axis).Mean() - mean) > allowed));
            means.Add(new(mean, field.ArenaMean));
        }
        return new([.. means], density, [.. coarseAxes.Distinct()]);
    }

    /// <summary>A formula's mean over the robots, and over the arena.</summary>
    public readonly record struct Mean(double OverRobots, double OverArena);

    /// <param name="Means">One for each formula.</param>
    /// <param name="Density">The density from which they come.</param>
    /// <param name="CoarseAxes">The axes along which its bins are still too coarse.</param>
    public sealed record Outcome(Mean[] Means, Density Density, int[] CoarseAxes)
    {
        public bool IsSettled => CoarseAxes.Length == 0;
    }
}

namespace MarkovianRobots;

/// <summary>
/// The density, the drift f and the diffusion D, estimated bin by bin from tracks. By the short-time propagator, the steps that
/// begin in a bin have the mean f·τ and, along each axis, the variance 2·D·τ. Errors come from leaving out groups of tracks.
/// </summary>
public sealed class TrackEstimate
{
    // The correlation of successive steps is about half of D's relative bias.
    private const double MostCorrelation = 0.025;
    private const int FewestSteps = 20;
    private readonly Estimate[][] drift;

    private TrackEstimate(IReadOnlyList<Track> tracks, Arena arena, Study? study, double? lag, IReadOnlyList<int>? bins)
    {
        (Arena, Study, Binning) = (arena, study, Binning.For(arena, bins ?? [arena.Dimension == 1 ? 10 : arena.Dimension == 2 ? 6 : 4]));
        Limits.AtMost(Binning.Total, 100_000, "bins for tracks");
        var samples = new TrackSamples(tracks, arena);
        List<string> warnings = samples.IsProjected ? [$"The tracks have more axes than the {arena.Dimension}D arena; the others are ignored."] : [];
        Density = Histogram(samples, warnings);
        Lag = lag is null ? AutomaticLag(samples) : Math.Max(1, Math.Round(Limits.Positive(lag.Value, "lag") / samples.FrameTime)) * samples.FrameTime;
        if (Math.Abs(Lag / lag - 1 ?? 0) > 1e-6) warnings.Add($"The lag was rounded to {Lag.Text()}, a whole number of frames.");

        // By bin and group: the steps, their time, and along each axis the sum of the moves and of their squares.
        int d = arena.Dimension;
        double[][][] sums = [.. Enumerable.Range(0, Binning.Total).Select(_ => Enumerable.Range(0, samples.Groups).Select(_ => new double[2 + 2 * d]).ToArray())];
        foreach (var (from, move, time, _, group) in samples.Steps(Lag).Where(step => samples.IsInside(step.From)))
            Vectors.AddScaled(sums[Binning.Locate(from)][group], 1, [1, time, .. move, .. move.Select(along => along * along)]);
        Steps = [.. sums.Select(bin => (long)bin.Sum(group => group[0]))];
        if (Steps.Max() < FewestSteps) throw new StudyException($"At the lag {Lag.Text()} no bin has {FewestSteps} steps.", "Use a shorter lag, fewer bins, or more tracks.");
        Estimate[] Each(Func<double[], double> figure) => [.. sums.Select((groups, bin) => Steps[bin] < FewestSteps ? new(double.NaN, double.NaN) : Estimate.Jackknife(groups, figure))];
        drift = [.. Enumerable.Range(0, d).Select(axis => Each(total => total[2 + axis] / total[1]))];
        Diffusion = Each(total => Enumerable.Range(0, d).Sum(axis => total[2 + d + axis] - total[2 + axis] * total[2 + axis] / total[0]) / (2 * d * total[1]) * total[0] / (total[0] - 1)).AsReadOnly();

        double reach = Math.Sqrt(2 * Lag * Diffusion.Select(value => value.Value).Where(double.IsFinite).Average());
        NearWall = [.. Enumerable.Range(0, Binning.Total).Select(bin => Binning.Centre(bin).Index().Any(at =>
            !arena.IsPeriodic(at.Index) && Math.Min(at.Item, arena.Lengths[at.Index] - at.Item) - Binning.Width(at.Index) / 2 < 2 * reach))];
        var correlation = Correlation(samples, Lag);
        if (!(correlation.Value <= MostCorrelation + 2 * correlation.StandardError))
        {
            warnings.Add(double.IsNaN(correlation.Value + correlation.StandardError) ? "The tracks are too short to check that this lag is in the diffusive limit."
                : $"The lag {Lag.Text()} is too short for the diffusive limit: successive steps are correlated by {correlation}, so D comes out too low. Use a longer lag.");
        }
        if (correlation.Value < -2 * MostCorrelation - 2 * correlation.StandardError)
            warnings.Add($"Successive steps are anticorrelated ({correlation}), as they are with noisy positions, or when steps are long enough to feel the walls or the field. D is then biased.");
        if (reach > Binning.Finest) warnings.Add($"A typical step ({reach.Text(2)}) is longer than a bin, so f and D are smoothed over more than one.");
        Warnings = warnings.AsReadOnly();
    }

    /// <summary>τ, the time over which a step is taken.</summary>
    public double Lag { get; }

    /// <summary>The number of bins along each axis. Every list here has x varying slowest.</summary>
    public IReadOnlyList<int> Bins => Binning.Counts.AsReadOnly();

    /// <summary>The density of the tracks' points in each bin.</summary>
    public IReadOnlyList<Estimate> Density { get; }

    /// <summary>D in each bin; NaN where there are fewer than 20 steps.</summary>
    public IReadOnlyList<Estimate> Diffusion { get; }

    /// <summary>The number of steps that begin in each bin.</summary>
    public IReadOnlyList<long> Steps { get; }

    /// <summary>Whether a bin is within two typical steps of a wall, which biases its f and D.</summary>
    public IReadOnlyList<bool> NearWall { get; }

    /// <summary>Anything that a user should know before using the numbers.</summary>
    public IReadOnlyList<string> Warnings { get; internal set; }

    internal Arena Arena { get; }

    internal Study? Study { get; }

    internal Binning Binning { get; }

    /// <summary>Estimates from tracks in an arena. Without a lag, the shortest one at which successive steps are uncorrelated is taken.</summary>
    public static TrackEstimate From(IReadOnlyList<Track> tracks, Arena arena, double? lag = null, IReadOnlyList<int>? bins = null) => new(tracks, arena, null, lag, bins);

    /// <summary>The same in a study's arena. The report then sets the study's prediction beside the estimates.</summary>
    public static TrackEstimate From(IReadOnlyList<Track> tracks, Study study, double? lag = null, IReadOnlyList<int>? bins = null) => new(tracks, study.Arena, study, lag, bins);

    /// <summary>One component of f in each bin; NaN where there are fewer than 20 steps.</summary>
    public IReadOnlyList<Estimate> Drift(Axis axis = Axis.X) => drift[Arena.IndexOf(axis, drift.Length)].AsReadOnly();

    /// <summary>The estimates as a table and as plots, beside the study's prediction if there is one.</summary>
    public Report Report() => TrackReport.Of(this);

    /// <summary>The estimates as plots.</summary>
    public Figure Plot() => TrackReport.Plot(this);

    /// <summary>The table and any warnings.</summary>
    public override string ToString() => Report().ToString();

    private static Estimate Correlation(TrackSamples samples, double lag)
    {
        // Pairs, the sum of their products, the sum of squares, and the sum of the moves along each axis.
        double[][] groups = [.. Enumerable.Range(0, samples.Groups).Select(_ => new double[6])];
        double[] before = [];
        foreach (var (_, move, _, follows, group) in samples.Steps(lag))
        {
            if (follows) Vectors.AddScaled(groups[group], 1, [1, Vectors.Dot(before, move), (Vectors.Dot(before, before) + Vectors.Dot(move, move)) / 2, .. move]);
            before = move;
        }
        static double Drifting(double[] total) => total.Skip(3).Sum(along => along * along) / total[0];
        return Estimate.Jackknife(groups, total => (total[1] - Drifting(total)) / (total[2] - Drifting(total)));
    }

    private double AutomaticLag(TrackSamples samples)
    {
        double lag = samples.FrameTime;
        while (Correlation(samples, lag).Value > MostCorrelation && samples.Steps(2 * lag).Count(step => step.Follows) >= 2 * FewestSteps * Binning.Total) lag *= 2;
        return lag;
    }

    private Estimate[] Histogram(TrackSamples samples, List<string> warnings)
    {
        double[][] groups = [.. Enumerable.Range(0, samples.Groups).Select(_ => new double[Binning.Total + 1])];
        double outside = 0;
        foreach (var (point, group) in samples.Points)
        {
            if (!samples.IsInside(point)) outside++;
            else (groups[group][Binning.Locate(point)], groups[group][^1]) = (groups[group][Binning.Locate(point)] + 1, groups[group][^1] + 1);
        }
        double share = outside / (outside + groups.Sum(group => group[^1]));
        if (share > 0.2)
            throw new StudyException($"{share.Percent()} of the tracks' points lie outside the arena.", "Check the units (--scale), and that the arena starts at the origin and has the size of the field of view.", "size");
        if (share > 0) warnings.Add($"{share.Percent()} of the points lie outside the arena, and are left out.");
        return [.. Enumerable.Range(0, Binning.Total).Select(bin => Estimate.Jackknife([.. groups.Select(group => new[] { group[bin], group[^1] })], total => total[0] / total[1] / Binning.BinVolume))];
    }
}

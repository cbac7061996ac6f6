namespace MarkovianRobots;

/// <summary>
/// Ranks fits by one common measure: the cost on the same probes, weighted by the tracks' own scatter, plus the
/// squared error of the climb, plus Schwarz's penalty ln(steps) for each parameter. Whether two differ beyond chance
/// is judged from the groups, as in Rivers and Vuong, "Model selection tests for nonlinear dynamic models" (2002). That
/// holds even if neither motif is right.
/// </summary>
internal static class Contest
{
    /// <summary>The tracks tell two motifs apart from so many standard errors upward.</summary>
    public const double Significant = 2;

    /// <summary>
    /// Two motifs that predict the same still differ by a few units of χ², through a spare parameter and their twins.
    /// </summary>
    private const double LeastError = 4;

    private const double Tolerance = 0.05;

    public static void RequireComparable(IReadOnlyList<FitModel> models)
    {
        if (models.Count < 2)
            throw new StudyException("A ranking needs at least two models.", "Add one, or fit the one alone.");

        foreach (var (name, _) in models.CountBy(model => model.Name).Where(uses => uses.Value > 1))
            throw new StudyException($"Two of the studies are named {Words.Quoted(name)}.", "Give each its own name.");

        var first = models[0].Reference.Arena;
        foreach (var model in models.Where(model => !AreAlike(model.Reference.Arena, first)))
        {
            throw new StudyException(
                $"The arenas of {Words.Quoted(models[0].Name)} and {Words.Quoted(model.Name)} differ in their size, "
                    + "their walls, or in whether the field depends on the time.",
                "The tracks come from one arena: give it to all studies."
            );
        }
    }

    /// <summary>The fits from the best down.</summary>
    public static List<RankedMotif> Rank(List<MotifFit> fits, Workforce workforce)
    {
        var measured = CommonEvidence(fits, workforce);
        var data = measured.Layout.Data;
        var weights = new Weights(measured, measured, workforce);
        var entries = fits.ConvertAll(fit => Entry.Of(fit, measured, weights, workforce));

        var nearest = entries.MinBy(entry => entry.Best.Cost)!;
        double inflation = nearest.Mismatch.Inflation(nearest.Best.Point);
        double Misfit(Entry entry) => entry.Best.Cost / inflation + entry.Climb * entry.Climb;
        double Score(Entry entry) => Misfit(entry) + entry.Best.Point.Length * Math.Log(data.UsedSteps);

        var ranked = entries.OrderBy(Score).ToList();
        RankedMotif Place(Entry entry)
        {
            double error = ErrorOfDifference(entry, ranked[0], inflation, data.Groups);
            double deviations = (Misfit(entry) - Misfit(ranked[0])) / error;
            return new(entry.Fit, Score(entry) - Score(ranked[0]), deviations);
        }
        return ranked.ConvertAll(Place);
    }

    /// <summary>The finest sorting by the field serves all, unless speeds vary or there are several fields.</summary>
    private static Evidence CommonEvidence(List<MotifFit> fits, Workforce workforce)
    {
        var finest = fits.Select(fit => fit.Analysis.Estimation.Mismatch.Measured)
            .MaxBy(one => one.Layout.Cells.Count)!;
        var studies = fits.ConvertAll(fit => fit.Study);
        if (studies.TrueForAll(RangeCells.Serve))
            return finest;

        var data = finest.Layout.Data;
        bool fieldIsFitted = fits.Exists(fit => fit.Analysis.Model.VariesField);
        return new(ProbeLayout.Sharp(data, studies, fieldIsFitted), data.Tracks, workforce);
    }

    /// <summary>A study in space and one in the plane may meet on tracks in the plane.</summary>
    private static bool AreAlike(Arena a, Arena b)
    {
        int axes = Math.Min(a.Dimension, b.Dimension);
        return a.Size.Take(axes).SequenceEqual(b.Size.Take(axes))
            && a.Domain.Walls.Take(2 * axes).SequenceEqual(b.Domain.Walls.Take(2 * axes))
            && (a.Changes || a.Travels) == (b.Changes || b.Travels);
    }

    /// <summary>|a|² − |b|² = (a − b)·(a + b), in which chance acts through a + b alone.</summary>
    private static double ErrorOfDifference(Entry a, Entry b, double inflation, TrackGroups groups)
    {
        double[] difference = [.. a.Best.Residuals.Zip(b.Best.Residuals, (own, other) => (own - other) / inflation)];
        double Pull(double[] own, double[] other) =>
            SumOfParts.Dot(difference, own) + SumOfParts.Dot(difference, other);
        double[] pulls = [.. a.Mismatch.ByGroup(a.Best.Point).Zip(b.Mismatch.ByGroup(b.Best.Point), Pull)];

        double total = pulls.Sum();
        double variance = pulls
            .Zip(groups.Shares, (pull, share) => Math.Pow(pull - share * total, 2) / (1 - share))
            .Sum();
        return Math.Sqrt(variance + Math.Pow(2 * (a.Climb - b.Climb), 2) + LeastError * LeastError);
    }

    /// <summary>A fit, done again under the common weights, and the error of its climb in standard errors.</summary>
    private sealed record Entry(MotifFit Fit, Mismatch Mismatch, Candidate Best, double Climb)
    {
        public static Entry Of(MotifFit fit, Evidence measured, Weights weights, Workforce workforce)
        {
            var (data, estimation) = (fit.Analysis.Data, fit.Analysis.Estimation);
            var simulated = new Evidence(measured.Layout, estimation.Twins.Tracks, workforce);
            var correction = Correction.Of(simulated, estimation.Twins).Shrunk(weights);
            var mismatch = new Mismatch(fit.Analysis.Space, measured, weights, correction);
            var best = new LeastSquares(mismatch, Tolerance, workforce).From(estimation.Best.Point)!;
            return new(fit, mismatch, best, MarkovianRobots.Climb.Of(data, estimation.Twins)?.Deviations ?? 0);
        }
    }
}

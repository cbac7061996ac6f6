namespace MarkovianRobots;

/// <summary>The mean position and the mean of each field over the robots, at one point of a sweep.</summary>
internal sealed class PointMeans
{
    private readonly Domain domain;

    /// <summary>The axes along which the density may vary. Along any other, the mean position is the middle.</summary>
    private readonly int[] axes;

    /// <summary>The coordinates along those axes, and then the fields.</summary>
    private readonly Landscape[] averaged;

    /// <param name="study">The point's study.</param>
    /// <param name="time">The time; null for the stationary density.</param>
    public PointMeans(Study study, double? time)
    {
        domain = study.Domain;
        bool StartVariesAlong(int axis) =>
            study.Start.Point is not null || study.Start.Density?.DependsOn(SpaceTime.AxisNames[axis]) == true;
        bool Matters(int axis) =>
            study.Fields.VariesAlong(axis) || domain.MattersAlong(axis) || (time is not null && StartVariesAlong(axis));

        axes = [.. domain.Axes.Where(Matters)];
        var coordinates = axes.Select(axis => Landscape.Coordinate(study.Arena, axis));
        averaged = [.. coordinates, .. RobotMeans.FieldsOf(study.Arena, time ?? 0)];
    }

    public bool AreResolvedBy(Binning bins) =>
        Array.TrueForAll(averaged, field => new BinnedField(field, bins).IsResolved);

    /// <summary>Finds the means: from the point's own density if its bins are fine enough.</summary>
    /// <param name="own">The density on the sweep's bins.</param>
    /// <param name="solve">Solves the point on other bins.</param>
    public Outcome Settle(Density own, Func<int[], Density> solve)
    {
        // Why finer bins could not be solved, if that was so.
        string hindrance = "";
        bool lackedResources = false;
        Density? OnBins(Binning bins)
        {
            if (bins.Counts.SequenceEqual(own.Bins))
                return own;

            try
            {
                return solve([.. bins.Counts.Select((count, axis) => axes.Contains(axis) ? count : 1)]);
            }
            catch (Exception error) when (error is StudyException or ConvergenceException)
            {
                hindrance = $" Finer bins could not be solved: {PointRecord.ReasonOf(error)}";
                lackedResources = PointRecord.TellsOfLack(error);
                return null;
            }
        }

        var found = new RobotMeans(averaged, averaged).Settle(own.Binning, OnBins);
        double[] values = Values(found);
        var run = found.Density.Run;
        if (!run.Converged && found.Density != own)
            return new(values, $"For the means, on {Shape(found)} bins: {run.Warnings[0]}", run.LackedResources);
        if (found.IsSettled)
            return new(values, Shortfall: null, LackedResources: false);

        string flag = FinerBins.Flag(found.Density.Binning, found.CoarseAxes);
        string shortfall =
            $"The mean position and fields are NOT reliable: {Shape(found)} bins are too coarse for the fields or the "
            + $"density. Sweep again with more, such as {flag}.{hindrance}";
        return new(values, shortfall, lackedResources);
    }

    private static string Shape(RobotMeans.Outcome found) => string.Join(" × ", found.Density.Bins);

    private double[] Values(RobotMeans.Outcome found)
    {
        double[] means = Array.ConvertAll(found.Means, mean => mean.OverRobots);
        bool anySurvive = found.Density.Mass > 0;
        double[] position = Array.ConvertAll(domain.Lengths, length => anySurvive ? length / 2 : double.NaN);
        foreach (var (index, axis) in axes.Index())
            position[axis] = means[index];
        return [.. position, .. means.Skip(axes.Length)];
    }

    /// <param name="Values">The mean of each coordinate, and then of each field.</param>
    /// <param name="Shortfall">Why they cannot be relied on, and the remedy; null if they can.</param>
    /// <param name="LackedResources">Whether more memory or effort might have helped.</param>
    public sealed record Outcome(double[] Values, string? Shortfall, bool LackedResources);
}

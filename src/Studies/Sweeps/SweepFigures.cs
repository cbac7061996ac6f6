namespace MarkovianRobots;

/// <summary>
/// The figures that a sweep keeps of each answer. Stored rows hold them by position, so a new one goes at the end.
/// </summary>
internal sealed class SweepFigures
{
    /// <summary>The states that capture robots in the first valid study.</summary>
    private readonly string[] captors;
    private readonly bool hasTraps;

    /// <param name="first">The first valid study.</param>
    /// <param name="exits">Whether the answers are exits rather than densities.</param>
    /// <param name="method">The method, which names the column of errors.</param>
    public SweepFigures(Study first, bool exits, Method method)
    {
        captors = [.. first.Traps.CaptureNames];
        hasTraps = exits && (captors.Length > 0 || first.Traps.MayStick);

        var ofQuestion = exits ? ExitColumns(first.Domain) : DensityColumns(first);
        Columns = ["contrast", "deviation", .. ofQuestion, ErrorColumn(method), .. TrapColumns()];
    }

    public string[] Columns { get; }

    /// <summary>A value for each column, with the means of the coordinates and the fields as given.</summary>
    public static double[] OfDensity(Density density, double[] means)
    {
        double error = density.Run.ErrorEstimate ?? density.Errors!.Sum() * density.Binning.BinVolume;
        return [density.Contrast, density.Deviation, .. means, density.Mass, error];
    }

    /// <summary>A value for each column.</summary>
    public double[] OfExits(Exits exits)
    {
        const double NoContrast = double.NaN;
        const double NoDeviation = double.NaN;
        double error = exits.Run.ErrorEstimate ?? exits.Run.Precision!.Value;
        var probabilities = exits.WallProbabilities.Values.Select(probability => probability.Value);
        return [NoContrast, NoDeviation, .. probabilities, exits.MeanTime.Value, error, .. TrapFigures(exits)];
    }

    private static string[] ExitColumns(Domain domain) =>
        [.. domain.AllWallNames.Select(wall => $"exit_probability_{wall}"), "mean_exit_time"];

    private static string[] DensityColumns(Study study)
    {
        var averaged = SpaceTime.AxisNames.Take(study.Dimension).Concat(study.Fields.Names);
        return [.. averaged.Select(name => $"mean_{name}"), "mass"];
    }

    private static string ErrorColumn(Method method) =>
        method switch
        {
            Method.Master or Method.FokkerPlanck => "error_estimate",
            Method.Simulation => "standard_error",
        };

    private IEnumerable<string> TrapColumns()
    {
        if (!hasTraps)
            yield break;

        yield return "never_leaving";
        yield return "mean_time_of_leavers";
        foreach (string state in captors)
        {
            yield return $"capture_probability_{state}";
            yield return $"mean_capture_time_{state}";
        }
    }

    private IEnumerable<double> TrapFigures(Exits exits)
    {
        if (!hasTraps)
            yield break;

        yield return exits.NeverLeaving.Value;
        yield return exits.MeanTimeOfLeavers.Value;
        foreach (string state in captors)
        {
            var capture = exits.Captures.GetValueOrDefault(state);
            yield return capture?.Probability.Value ?? 0;
            yield return capture?.MeanTime.Value ?? double.NaN;
        }
    }
}

namespace MarkovianRobots;

/// <summary>
/// Refuses tracks whose steps no values within the bounds can come near. The cause is nearly always a unit: pixels for
/// micrometres, or frames for seconds.
/// </summary>
internal static class UnitCheck
{
    /// <summary>The tracks' steps may be so many times longer or shorter than any that the scan finds.</summary>
    private const double Leeway = 3;

    /// <summary>Steps that grow by less than this factor in twice the time may be noise alone.</summary>
    private const double LeastGrowth = 1.2;

    private const int ScannedPoints = 48;
    private const int ScannedPlaces = 500;

    public static void Require(ParameterSpace space, FitData data)
    {
        var sizes = data.Clocks[0];
        var arena = space.Model.Reference.Arena;
        double[] usual = data
            .SampledPlaces.Select(place => place.FieldsIn(arena))
            .OrderBy(fields => fields[0])
            .ElementAt(data.SampledPlaces.Count / 2);
        IEnumerable<FreeMotion?> Motions(Study study) =>
            SlowestAndFastest(study, data).Append(usual).Select(fields => TryMotion(study, fields));
        double time = sizes.FrameTime * (1 << sizes.SwimmingScale);
        double seenShare = (double)data.SeenAxes.Length / data.Dimension;
        double Step(FreeMotion motion) => Math.Sqrt(seenShare * motion.MeanSquareDisplacement(time));

        double[][] points = [space.FirstGuess, .. space.LatinHypercube(ScannedPoints, seed: 0), .. Extremes(space)];
        var studies = points.Select(space.Model.TryBuild).OfType<Study>();
        var motions = studies.SelectMany(Motions).OfType<FreeMotion>();
        double[] steps = [.. motions.Select(Step).Where(double.IsFinite)];
        if (steps.Length == 0)
            return;

        double seen = sizes.Typical(sizes.SwimmingScale);
        bool isMotion = sizes.Typical(sizes.SwimmingScale + 1) > LeastGrowth * seen;
        if (seen >= steps.Min() / Leeway && (seen <= Leeway * steps.Max() || !isMotion))
            return;

        throw new StudyException(
            $"In the time {time.Text(4)} the tracks move by {seen.Text(2)}, and within the bounds the study's robots "
                + $"move by about {steps.Min().Text(2)} to {steps.Max().Text(2)}.",
            "Give the tracks in the study's units (--scale for the length of their unit, --frame-time for the time "
                + "between frames), or vary the speed within wider bounds.",
            "speed"
        );
    }

    /// <summary>
    /// The first guess with each parameter in turn at each of its bounds, and two corners of the cube.
    /// </summary>
    private static IEnumerable<double[]> Extremes(ParameterSpace space)
    {
        foreach (double share in new[] { 0.0, 1.0 })
        {
            yield return Array.ConvertAll(space.FirstGuess, _ => share);
            for (int index = 0; index < space.Count; index++)
                yield return ParameterSpace.With(space.FirstGuess, index, share);
        }
    }

    /// <summary>The fields at those two of the tracks' places; nothing if the speeds are the same everywhere.</summary>
    private static IEnumerable<double[]> SlowestAndFastest(Study study, FitData data)
    {
        if (!study.Coefficients.SpeedsVary)
            return [];

        int stride = 1 + data.SampledPlaces.Count / ScannedPlaces;
        var places = data.SampledPlaces.Where((_, index) => index % stride == 0);
        var met = places.Select(place => place.FieldsIn(study.Arena));
        double[][] bySpeed = [.. met.OrderBy(fields => study.Coefficients.At(fields).Speeds.Sum())];
        return [bySpeed[0], bySpeed[^1]];
    }

    private static FreeMotion? TryMotion(Study study, double[] fields)
    {
        try
        {
            return new(study.Robot, study.Dimension, [.. study.Fields.Names.Zip(fields)]);
        }
        catch (StudyException)
        {
            // The rates need not be valid at a value that only another trial's field takes.
            return null;
        }
    }
}

namespace MarkovianRobots;

/// <summary>Pictures of the estimates from tracks: data over prediction.</summary>
internal static class TrackFigures
{
    private const int PredictedColour = 0,
        LimitColour = 1,
        MeasuredColour = 6;

    /// <summary>
    /// Curves along x in 1D. Otherwise a pair of maps for each quantity, through the middle in 3D; masked bins are
    /// blank.
    /// </summary>
    public static Figure Bins(TrackEstimate estimate, TrackQuantity[] quantities, double[]?[]? limits = null)
    {
        var bins = estimate.Binning;
        if (bins.Dimension == 1)
            return Figure.Grid(1, [.. quantities.Select((quantity, i) => Profile(bins, quantity, limits?[i]))]);
        return Figure.Grid(2, [.. quantities.SelectMany(quantity => Maps(bins, quantity))]);
    }

    public static Figure Curves(TrackEstimate estimate)
    {
        NamedCurves measured = new("Tracks", estimate.Curves, MeasuredColour, AsPoints: true);
        if (estimate.Prediction is not { } prediction)
            return CurveFigures.Draw([measured]);
        return CurveFigures.Draw(
            [new("Predicted", prediction.Curves, PredictedColour), measured],
            FreeAtMeanField(estimate)
        );
    }

    private static (string Name, FreeMotion Motion)? FreeAtMeanField(TrackEstimate estimate)
    {
        var (study, bins) = (estimate.Study!, estimate.Binning);
        if (study.Arena.Changes)
            return null;

        double c = estimate
            .Density.Select((density, bin) => density.Value * bins.BinVolume * study.Arena.FieldAt(bins.Centre(bin)))
            .Sum();
        try
        {
            return ($"Free, c = {c.Text(2)}", new(study.Robot, study.Dimension, c));
        }
        catch (StudyException)
        {
            // A field with jumps may skip its own mean.
            return null;
        }
    }

    private static double[] Values(IEnumerable<Estimate> estimates) =>
        [.. estimates.Select(estimate => estimate.Value)];

    private static Figure Profile(Binning bins, TrackQuantity quantity, double[]? limit)
    {
        double[] x = [.. Enumerable.Range(0, bins.Total).Select(bin => bins.Centre(bin)[0])];
        double[] errors = [.. quantity.Measured.Select(value => value.StandardError)];

        List<Curve> curves = [];
        if (quantity.Predicted is { } predicted)
            curves.Add(new("Predicted", x, Values(predicted)) { Colour = PredictedColour });
        if (limit is not null)
            curves.Add(new("Long-time limit", x, limit) { Colour = LimitColour, Dashed = true });
        curves.Add(new("Tracks", x, Values(quantity.Measured), errors) { Colour = MeasuredColour });
        return new Chart(quantity.Name, "x", "") { Height = 270, XRange = new(0, bins.Size[0]) }.Draw([.. curves]);
    }

    private static IEnumerable<Figure> Maps(Binning bins, TrackQuantity quantity)
    {
        var scale = Chart.Extent(Values(quantity.Measured.Concat(quantity.Predicted ?? [])), 0);
        int middle = bins.Dimension == 3 ? bins.Counts[^1] / 2 : 0;
        Figure Map(string kind, IReadOnlyList<Estimate> values) =>
            DensityFigures.Slice(bins, Values(values), 0, 1, middle, $"{quantity.Name}, {kind}", scale);

        yield return Map("measured", quantity.Measured);
        if (quantity.Predicted is { } predicted)
            yield return Map("predicted", predicted);
    }
}

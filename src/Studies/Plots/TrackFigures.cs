namespace MarkovianRobots;

/// <summary>Pictures of the estimates from tracks: data over prediction.</summary>
internal static class TrackFigures
{
    private const int PredictedColour = Palette.Blue;
    private const int LimitColour = Palette.Vermilion;
    private const int MeasuredColour = Palette.Charcoal;
    private const double ProfileHeight = 270;
    private const int FieldDigits = 2;

    /// <summary>
    /// Curves along x in 1D. Otherwise a pair of maps for each quantity, through the middle in 3D; masked bins are
    /// blank.
    /// </summary>
    /// <param name="estimate">The estimate, for its bins.</param>
    /// <param name="quantities">The quantities to draw.</param>
    /// <param name="limits">For each quantity, its long-time limit in each bin, or null. Only 1D shows them.</param>
    public static Figure Bins(TrackEstimate estimate, TrackQuantity[] quantities, double[]?[]? limits = null)
    {
        var bins = estimate.Binning;
        if (bins.Dimension > 1)
            return Figure.Grid(columns: 2, [.. quantities.SelectMany(quantity => Maps(bins, quantity))]);

        var profiles = quantities.Select((quantity, index) => Profile(bins, quantity, limits?[index]));
        return Figure.Grid(columns: 1, [.. profiles]);
    }

    /// <summary>The curves of motion: measured, and with a study also predicted and for free motion.</summary>
    public static Figure Curves(TrackEstimate estimate)
    {
        var measured = new NamedCurves("Tracks", estimate.Curves, MeasuredColour, AsPoints: true);
        if (estimate.Prediction is not { } prediction)
            return CurveFigures.Draw([measured]);

        var predicted = new NamedCurves("Predicted", prediction.Curves, PredictedColour);
        return CurveFigures.Draw([predicted, measured], FreeAtMeanField(estimate));
    }

    /// <summary>
    /// Free motion at the mean of each field over the measured points. It is null if there is none, and where speeds
    /// vary: no one speed moves robots as a mixture does.
    /// </summary>
    public static CurveFigures.ExactMotion? FreeAtMeanField(TrackEstimate estimate)
    {
        if (estimate.Study is not { Arena.Changes: false, Coefficients.SpeedsVary: false } study)
            return null;

        string[] names = study.Fields.Names;
        double[] means = estimate.MeanFields;
        try
        {
            var motion = new FreeMotion(study.Robot, study.Dimension, [.. names.Zip(means)]);
            return new($"Free, {FieldValues.Describe(names, means, FieldDigits)}", motion);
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

        var chart = new Chart(quantity.Name, "x", "") { Height = ProfileHeight, XRange = new(0, bins.Size[0]) };
        return chart.Draw([.. curves]);
    }

    private static IEnumerable<Figure> Maps(Binning bins, TrackQuantity quantity)
    {
        var scale = Chart.Extent(Values(quantity.Measured.Concat(quantity.Predicted ?? [])), margin: 0);

        // Bins are numbered with z fastest, so this one lies in the middle of z.
        int middle = bins.Dimension == 3 ? bins.Counts[^1] / 2 : 0;
        var cut = new BinCut(bins, middle);
        Figure Map(string kind, IReadOnlyList<Estimate> values) =>
            cut.Map(Values(values), across: 0, up: 1, $"{quantity.Name}, {kind}", scale);

        yield return Map("measured", quantity.Measured);
        if (quantity.Predicted is { } predicted)
            yield return Map("predicted", predicted);
    }
}

namespace MarkovianRobots;

/// <summary>What a file holds, in its own coordinates and values. The reader of every layout ends in this.</summary>
/// <param name="Axes">The places of the samples.</param>
/// <param name="Values">A value for each point of their grid, x slowest.</param>
/// <param name="Account">What was read, and what was left out.</param>
internal sealed record FieldSamples(SampleAxis[] Axes, double[] Values, FieldReading Account)
{
    /// <summary>The samples at (place − origin)·scale, with c = offset + factor·value, and not yet smoothed.</summary>
    public Measurement AsMeasurement(FieldRequest request)
    {
        var options = request.Options;
        var axes = AxesInArena(options);
        double[] values = ScaledValues(options);
        var source = new FieldSource(Path.GetFullPath(request.Path), options);
        return new(axes, values, Account.Noting(Notes(options)), source);
    }

    private static bool AreDistinct(SampleAxis axis) =>
        Array.TrueForAll(axis.Knots, double.IsFinite) && SampleAxis.Increase(axis.Knots);

    private SampleAxis[] AxesInArena(FieldFileOptions options)
    {
        var origin = options.Origin ?? new double[Axes.Length];
        if (origin.Count != Axes.Length)
        {
            throw new StudyException(
                $"The field's origin has {origin.Count} coordinates, and its file {Axes.Length} axes.",
                "Give one for each axis."
            );
        }

        SampleAxis[] moved = [.. Axes.Zip(origin, (axis, corner) => axis.Moved(corner, options.Scale))];
        if (!moved.All(AreDistinct))
        {
            throw new StudyException(
                "With this origin and scale, the field's coordinates cannot be told apart.",
                "Check the origin and the scale."
            );
        }
        return moved;
    }

    private double[] ScaledValues(FieldFileOptions options)
    {
        double[] scaled = Array.ConvertAll(Values, value => options.ValueOffset + options.ValueScale * value);
        if (!Array.TrueForAll(scaled, double.IsFinite))
            throw new StudyException("With this value_scale, the field is not finite.", "Give a smaller one.");
        return scaled;
    }

    private IEnumerable<string> Notes(FieldFileOptions options)
    {
        if (options.Origin is { } origin)
            yield return $"The arena's corner is at {string.Join(", ", origin.Select(at => at.Text()))} in the file.";
        if (options.Scale != 1)
            yield return $"Coordinates are multiplied by {options.Scale.Text()}.";
        if (options.ValueScale == 1 && options.ValueOffset == 0)
            yield break;

        var range = new Interval(Values.Min(), Values.Max());
        string offset = options.ValueOffset == 0 ? "" : $"{options.ValueOffset.Text()} + ";
        yield return $"The file's values run from {range}, and c = {offset}{options.ValueScale.Text()} × value.";
    }
}

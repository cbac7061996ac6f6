namespace MarkovianRobots;

/// <summary>Where a field came from, so that a study file can name it again.</summary>
internal sealed record FieldSource(string FullPath, FieldFileOptions Options);

/// <summary>What a file holds, in its own coordinates and values, x slowest.</summary>
internal sealed record FieldSamples(SampleAxis[] Axes, double[] Values, FieldReading Account)
{
    /// <summary>The samples in the arena's coordinates and as values of c, not yet smoothed.</summary>
    public Measurement Mapped(string path, FieldFileOptions options)
    {
        var origin = options.Origin ?? new double[Axes.Length];
        if (origin.Count != Axes.Length)
        {
            throw new StudyException(
                $"The field's origin has {origin.Count} coordinates, and its file {Axes.Length} axes.",
                "Give one for each axis."
            );
        }

        SampleAxis[] axes = [.. Axes.Zip(origin, (axis, corner) => axis.Moved(corner, options.Scale))];
        if (!axes.All(axis => Increases(axis.Knots)))
        {
            throw new StudyException(
                "With this origin and scale, the field's coordinates cannot be told apart.",
                "Check the origin and the scale."
            );
        }
        double[] values = Array.ConvertAll(Values, value => options.ValueOffset + options.ValueScale * value);
        if (!Array.TrueForAll(values, double.IsFinite))
            throw new StudyException("With this value_scale, the field is not finite.", "Give a smaller one.");
        return new(axes, values, Account.Noting(Notes(options)), new FieldSource(Path.GetFullPath(path), options));
    }

    private static bool Increases(double[] knots) =>
        Array.TrueForAll(knots, double.IsFinite) && knots.Zip(knots.Skip(1)).All(pair => pair.First < pair.Second);

    private IEnumerable<string> Notes(FieldFileOptions options)
    {
        if (options.Origin is { } origin)
            yield return $"The arena's corner is at {string.Join(", ", origin.Select(at => at.Text()))} in the file.";
        if (options.Scale != 1)
            yield return $"Coordinates are multiplied by {options.Scale.Text()}.";
        if (options.ValueScale == 1 && options.ValueOffset == 0)
            yield break;

        string offset = options.ValueOffset == 0 ? "" : $"{options.ValueOffset.Text()} + ";
        yield return $"The file's values run from {new Interval(Values.Min(), Values.Max())}, "
            + $"and c = {offset}{options.ValueScale.Text()} × value.";
    }
}

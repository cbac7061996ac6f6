namespace MarkovianRobots;

/// <summary>An account of a measured field: what was read, what was left out, and what was done to it.</summary>
public sealed record FieldReading
{
    internal FieldReading(string? file, string layout)
    {
        File = file;
        Layout = layout;
    }

    /// <summary>The file; null for an array.</summary>
    public string? File { get; }

    /// <summary>Such as "table", "ImageJ profile", "COMSOL export", "matrix", "TIFF image" or "PNG image".</summary>
    public string Layout { get; }

    /// <summary>How a table was saved, such as "separated by commas"; null for other layouts.</summary>
    public string? Format { get; internal init; }

    /// <summary>The columns that were used; none for an image or a matrix.</summary>
    public IReadOnlyList<FieldColumn> Columns { get; internal init; } = [];

    /// <summary>The names of the other columns.</summary>
    public IReadOnlyList<string> UnusedColumns { get; internal init; } = [];

    /// <summary>The type of an image's pixels, such as "16-bit integer"; null for other layouts.</summary>
    public string? Depth { get; internal init; }

    /// <summary>The number of samples along each axis, x first.</summary>
    public IReadOnlyList<int> Shape { get; internal init; } = [];

    /// <summary>The distance between samples along each axis, in the arena's units; null where it is uneven.</summary>
    public IReadOnlyList<double?> Spacing { get; internal init; } = [];

    /// <summary>From the first to the last sample along each axis, in the arena's coordinates.</summary>
    public IReadOnlyList<Interval> Extent { get; internal init; } = [];

    /// <summary>The range of c over all samples, before any smoothing.</summary>
    public Interval Range { get; internal init; }

    /// <summary>The standard deviation of the Gaussian that smoothed the field; null if there was none.</summary>
    public double? Smoothing { get; internal init; }

    /// <summary>The number of rows that gave values; null for an image or an array.</summary>
    public long? RowsRead { get; internal init; }

    /// <summary>The number of all other rows, by the reason for leaving them out.</summary>
    public IReadOnlyDictionary<string, long> RowsLeftOut { get; internal init; } = new Dictionary<string, long>();

    /// <summary>Whatever else was decided, such as the direction of y and the treatment of the edges.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>What may spoil a result, such as noise.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>What the samples stand for, to begin the account.</summary>
    internal string Heading { get; init; } = "Field";

    /// <summary>The name of the field that they belong to.</summary>
    internal string FieldName { get; init; } = FieldSet.UsualName;

    /// <summary>Puts the account into words.</summary>
    /// <returns>A few sentences and the notes, without the warnings.</returns>
    public override string ToString() => string.Join(' ', Sentences().Concat(Notes));

    /// <summary>The account with further notes.</summary>
    internal FieldReading Noting(params IEnumerable<string> notes) => this with { Notes = [.. Notes, .. notes] };

    private static string DescribeColumn(FieldColumn column)
    {
        string name = column.Name is null ? "" : $" {Words.Quoted(column.Name)}";
        string unit = column.Unit is null ? "" : $" in {column.Unit}";
        return $"{column.Role} is column {column.Number}{name}{unit}";
    }

    private IEnumerable<string> Sentences()
    {
        string samples = Depth is null ? "samples" : $"pixels, {Depth}";
        string heading = FieldName == FieldSet.UsualName ? Heading : $"{Heading} {FieldName}";
        yield return $"{heading}: {DescribeSource()}, {string.Join(" × ", Shape)} {samples}.";
        if (Columns.Count > 0)
            yield return $"Read: {string.Join("; ", Columns.Select(DescribeColumn))}.";
        if (UnusedColumns.Count > 0)
            yield return $"Not used: {Words.List(UnusedColumns.Select(Words.Quoted))}.";
        if (RowsRead is { } read)
            yield return $"Rows: {read.Count()} read; left out: {DescribeRowsLeftOut()}.";
        yield return $"Samples: {string.Join("; ", Extent.Select(DescribeAxis))}; {FieldName} from {Range}.";
        if (Smoothing is { } length)
            yield return $"Smoothed by a Gaussian of standard deviation {length.Text()}.";
    }

    private string DescribeSource()
    {
        if (File is null)
            return Layout;
        return Format is null ? $"{File} ({Layout})" : $"{File} ({Layout}, {Format})";
    }

    private string DescribeRowsLeftOut()
    {
        var reasons = RowsLeftOut.Select(pair => $"{pair.Value.Count()} ({pair.Key})");
        return Words.List(reasons.DefaultIfEmpty("none"));
    }

    private string DescribeAxis(Interval extent, int axis)
    {
        string steps = Spacing[axis] is { } spacing ? $"spacing {spacing.Text()}" : "unevenly spaced";
        return $"{SpaceTime.AxisNames[axis]} from {extent}, {steps}";
    }
}

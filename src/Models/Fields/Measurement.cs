using System.Collections.Concurrent;

namespace MarkovianRobots;

/// <summary>
/// A field's samples as they were given, and the smoothing asked for. The table that is evaluated depends on the arena
/// too, whose walls decide what happens at the edges, so an arena asks for its own.
/// </summary>
internal sealed class Measurement
{
    /// <summary>A sweep over the arena's size must not keep a table for each point.</summary>
    private const int MostTables = 64;

    private readonly ConcurrentDictionary<string, FieldTable> tables = new();
    private readonly FieldReading? account;

    /// <param name="axes">The places of the samples.</param>
    /// <param name="values">The values of c, x slowest.</param>
    /// <param name="account">How a file was read; null for an array.</param>
    /// <param name="source">What the reader needs to read that file again.</param>
    /// <param name="smoothing">The standard deviation of a Gaussian.</param>
    public Measurement(
        SampleAxis[] axes,
        double[] values,
        FieldReading? account = null,
        object? source = null,
        double? smoothing = null
    )
    {
        Axes = axes;
        Values = values;
        Source = source;
        Smoothing = smoothing;
        this.account = account;
    }

    public SampleAxis[] Axes { get; }

    public double[] Values { get; }

    public object? Source { get; }

    public double? Smoothing { get; }

    /// <summary>The table outside any arena.</summary>
    public FieldTable Table => TableFor([.. Axes.Select(_ => new Fit(Reach.Full))]);

    public Measurement Smoothed(double length)
    {
        Limits.Positive(length, "smoothing length");
        double size = Axes.Max(axis => axis.Extent.Width + axis.MeanSpacing);
        if (length <= size)
            return new(Axes, Values, account, Source, length);
        throw new StudyException(
            $"The smoothing length {length.Text()} is more than the whole field, which is about {size.Text(2)} long.",
            "Give smooth in the arena's units, not in pixels."
        );
    }

    /// <summary>The table for an arena, which the samples must cover.</summary>
    /// <param name="needed">The range of each argument.</param>
    /// <param name="periodic">Whether each argument runs along a periodic axis.</param>
    public FieldTable TableOver(Interval[] needed, bool[] periodic) =>
        TableFor([.. needed.Select((range, axis) => FitOf(axis, range, periodic[axis]))]);

    private Fit FitOf(int axis, Interval needed, bool periodic)
    {
        var reach = Axes[axis].ReachOver(needed);
        if (reach is Reach.Late or Reach.Early)
            throw EndsShort(axis, needed, reach);

        bool wraps = periodic && (Smoothing is not null || reach == Reach.Pixels) && Axes[axis].Fills(needed);
        return new(reach, wraps, wraps || reach == Reach.Rounded ? needed : default);
    }

    private StudyException EndsShort(int axis, Interval needed, Reach reach)
    {
        var samples = Axes[axis];
        double margin = samples.IsPixels ? samples.MeanSpacing / 2 : 0;
        double low = samples.Extent.Low - margin;
        double high = samples.Extent.High + margin;
        string shown = Math.Abs(low) < 1e-9 * margin ? "0" : low.Text(9);
        return new(
            $"The {(samples.IsPixels ? account?.Layout : "table")} covers {SpaceTime.AxisNames[axis]} from {shown} to "
                + $"{high.Text(9)}, and the arena needs {needed.Low.Text(9)} to {needed.High.Text(9)}.",
            RemedyForShortEnd(samples, needed),
            "field",
            account?.File,
            reach == Reach.Late ? samples.Lines?.First : samples.Lines?.Last
        );
    }

    private static string RemedyForShortEnd(SampleAxis samples, Interval needed)
    {
        if (samples.IsPixels)
            return "Change the spacing, the origin or the arena's size.";

        const string Usual = "Add rows up to both walls, change the arena's size, or give a file's origin and scale.";
        double halfStep = samples.MeanSpacing / 2;
        var centred = samples.Moved(-halfStep, 1);
        if (centred.ReachOver(needed) != Reach.Pixels || !centred.Fills(needed))
            return Usual;
        return $"{Usual} If the rows are pixels counted from zero, as in an ImageJ profile, lower the origin by half a "
            + $"step: without a scale, that is origin = [{(-halfStep).Text()}].";
    }

    private FieldTable TableFor(Fit[] fits)
    {
        if (tables.Count > MostTables)
            tables.Clear();
        var keys = fits.Select(fit => $"{fit.Reach} {fit.Wraps} {fit.Walls.Low.Exact()} {fit.Walls.High.Exact()}");
        return tables.GetOrAdd(string.Join(',', keys), _ => Build(fits));
    }

    private FieldTable Build(Fit[] fits)
    {
        double[] KnotsOf(SampleAxis samples, Fit fit) =>
            fit.Reach == Reach.Rounded ? samples.StretchedOver(fit.Walls) : samples.Knots;

        var given = new SampleGrid([.. Axes.Zip(fits, KnotsOf)], Values);
        var range = new Interval(Values.Min(), Values.Max());
        var grid = given;
        foreach (var (axis, fit) in fits.Index())
        {
            if (Smoothing is { } length)
                grid = grid.Smoothed(axis, length, fit.Wraps ? fit.Walls : null);
            else if (fit.Wraps)
                grid = grid.Wrapped(axis, fit.Walls.Width);
        }

        // Beside an edge a fitted line can pass the data's range, where a rate may have no value.
        double[] values = Smoothing is null
            ? grid.Values
            : Array.ConvertAll(grid.Values, value => Math.Clamp(value, range.Low, range.High));
        return new(grid.Knots, values, this, Account(fits, given, range));
    }

    // An array that is taken as it stands needs no account.
    private FieldReading? Account(Fit[] fits, SampleGrid given, Interval range)
    {
        string[] warnings = [.. SampleNoise.Warnings(given, Axes, Smoothing)];
        string[] notes = [.. EdgeNotes(fits)];
        if (account is null && Smoothing is null && warnings.Length + notes.Length == 0)
            return null;

        var reading = (account ?? new(null, "array")).Noting(notes);
        return reading with
        {
            Shape = [.. Axes.Select(axis => axis.Knots.Length)],
            Spacing = [.. Axes.Select(axis => axis.IsEven ? axis.MeanSpacing.Rounded(12) : (double?)null)],
            Extent = [.. Axes.Select(axis => axis.Extent)],
            Range = range,
            Smoothing = Smoothing,
            Warnings = [.. reading.Warnings, .. warnings],
        };
    }

    private static IEnumerable<string> EdgeNotes(Fit[] fits)
    {
        string Along(Func<Fit, bool> holds) =>
            Words.List(SpaceTime.AxisNames.Zip(fits).Where(pair => holds(pair.Second)).Select(pair => pair.First));

        if (Along(fit => fit.Reach == Reach.Rounded) is { Length: > 0 } rounded)
            yield return $"Along {rounded}, an end misses the wall by rounding, and is put on it.";
        if (Along(fit => fit is { Reach: Reach.Pixels, Wraps: false }) is { Length: > 0 } held)
            yield return $"Along {held}, samples are pixel centres, and the outermost values hold up to the walls.";
        if (Along(fit => fit.Wraps) is { Length: > 0 } wrapped)
            yield return $"Along {wrapped}, the field is joined across the periodic walls.";
    }

    /// <summary>How an axis meets the arena. The walls are kept only where the table depends on them.</summary>
    private readonly record struct Fit(Reach Reach, bool Wraps = false, Interval Walls = default);
}

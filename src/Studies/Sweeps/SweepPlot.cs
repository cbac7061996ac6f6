namespace MarkovianRobots;

/// <summary>One column of a sweep against the last two parameters that vary: as curves, or as a heat map.</summary>
internal sealed class SweepPlot
{
    private const int MostCurves = 7;
    private const int LabelDigits = 4;

    // Values look geometric if they span more than this ratio, and their median is small beside the largest.
    private const double LeastGeometricSpan = 30;
    private const double LeastLargestOverMedian = 3;

    private readonly string column;
    private readonly double[] values;
    private readonly string heading;

    /// <summary>The parameter that changes from one row to the next.</summary>
    private readonly Variation fast;

    /// <summary>The one before it, if there is one.</summary>
    private readonly Variation? slow;

    /// <param name="variations">The sweep's parameters.</param>
    /// <param name="column">The name of the column.</param>
    /// <param name="values">Its value in each row.</param>
    public SweepPlot(IReadOnlyList<Variation> variations, string column, double[] values)
    {
        this.column = column;
        this.values = values;

        var varied = variations.Where(variation => variation.Values.Count > 1).DefaultIfEmpty(variations[0]).ToList();
        fast = varied[^1];
        slow = varied.Count > 1 ? varied[^2] : null;

        string held = string.Join(", ", varied.SkipLast(2).Select(variation => Setting(variation, 0)));
        heading = varied.Count > 2 ? $"{column} at {held}" : column;
    }

    public Figure Draw()
    {
        if (values.Length == 0)
            return new Chart(heading, fast.Name, column).Draw();
        if (slow?.Values.Count > MostCurves && HasExtent(fast) && HasExtent(slow))
            return DrawHeatMap(across: slow, up: fast);
        return DrawCurves();
    }

    private static string Setting(Variation variation, int place) =>
        $"{variation.Name} = {variation.Values[place].Text(LabelDigits)}";

    private static bool HasExtent(Variation variation) => variation.Values.Distinct().Count() > 1;

    private static bool IsGeometric(Variation variation)
    {
        double[] sorted = [.. variation.Values.Order()];
        if (sorted is not [> 0 and var least, _, .., var largest])
            return false;

        double median = sorted[sorted.Length / 2];
        return largest > LeastGeometricSpan * least && median < largest / LeastLargestOverMedian;
    }

    private static string AxisLabel(Variation variation) =>
        IsGeometric(variation) ? $"log₁₀ {variation.Name}" : variation.Name;

    private static double[] CellEdges(Variation variation)
    {
        double[] sorted = [.. variation.Values.Order()];
        double[] centres = IsGeometric(variation) ? Array.ConvertAll(sorted, Math.Log10) : sorted;
        return HeatMap.Around(centres);
    }

    /// <summary>The places of a parameter's values, from the smallest value to the largest.</summary>
    private static int[] RisingOrder(Variation variation) =>
        [.. Enumerable.Range(0, variation.Values.Count).OrderBy(place => variation.Values[place])];

    private Figure DrawHeatMap(Variation across, Variation up)
    {
        int[] acrossOrder = RisingOrder(across);
        int[] upOrder = RisingOrder(up);
        var map = new HeatMap(heading, AxisLabel(across), AxisLabel(up), CellEdges(across), CellEdges(up))
        {
            TrueAspect = false,
        };
        return map.Draw((i, j) => values[acrossOrder[i] * up.Values.Count + upOrder[j]]);
    }

    private Figure DrawCurves()
    {
        Curve CurveOf(double[] line, int place) => new(slow is null ? column : Setting(slow, place), fast.Values, line);

        int count = Math.Min(MostCurves, slow?.Values.Count ?? 1);
        var curves = values.Chunk(fast.Values.Count).Take(count).Select(CurveOf);
        var chart = new Chart(heading, fast.Name, column) { LogX = IsGeometric(fast) };
        return chart.Draw([.. curves]);
    }
}

namespace MarkovianRobots;

/// <summary>
/// Ranges of the field's value, by which a fit sorts the steps. Their edges are evenly spaced in the mean of a value's
/// rank and its size, so that both the crowd and a rare peak of the field are resolved.
/// </summary>
internal sealed class FieldCells
{
    /// <summary>A cell with fewer points than this, or than this share of an even split, joins the next.</summary>
    private const int FewestPoints = 150;

    private const double LeastShareOfEvenSplit = 0.15;

    private readonly Arena arena;

    /// <summary>The least value of each cell but the first.</summary>
    private readonly double[] edges;

    /// <param name="arena">The arena whose field sorts the steps.</param>
    /// <param name="data">The tracks.</param>
    /// <param name="most">The most cells.</param>
    public FieldCells(Arena arena, FitData data, int most)
    {
        this.arena = arena;
        double[] values = data.SortedFieldValues(arena);
        double pointsPerValue = (double)data.Points / values.Length;
        int fewest = (int)Math.Max(FewestPoints / pointsPerValue, LeastShareOfEvenSplit * values.Length / most);
        double width = values[^1] - values[0];

        List<double> found = [];
        int start = 0;
        int part = 0;
        for (int i = 1; i < values.Length - fewest && width > 0; i++)
        {
            double blend = ((double)i / values.Length + (values[i] - values[0]) / width) / 2;
            int reached = Math.Min(most - 1, (int)(blend * most));
            if (reached == part || i - start < fewest || values[i] == values[i - 1])
                continue;

            found.Add((values[i - 1] + values[i]) / 2);
            start = i;
            part = reached;
        }
        edges = [.. found];
    }

    public int Count => edges.Length + 1;

    /// <summary>The field at a track's point.</summary>
    public double FieldAt(FitTrack track, int point) => Place.Of(track, point, arena.Domain).FieldIn(arena);

    public int CellOf(double c)
    {
        int cell = 0;
        while (cell < edges.Length && c >= edges[cell])
            cell++;
        return cell;
    }
}

namespace MarkovianRobots;

/// <summary>
/// The cells into which a fit sorts the steps: ranges of the field's value. Where the field has parameters of its own,
/// its value is not known beforehand, and the ranges are cut further by the place.
/// </summary>
internal sealed class FieldCells
{
    /// <summary>A cell needs so many points, and this share of an even split.</summary>
    private const int FewestPoints = 150;

    private const double LeastShareOfEvenSplit = 0.03;

    /// <summary>Ranges that are cut by the place give about so many cells.</summary>
    private const double CellsByPlace = 20;

    private readonly Arena arena;

    /// <summary>The least value of c in each range but the first.</summary>
    private readonly double[] fieldEdges;

    /// <summary>By range of c: its own places, cut along each coordinate on which the field depends.</summary>
    private readonly Slabs[][] slabs;

    /// <summary>The most boxes of slabs in a range.</summary>
    private readonly int boxes;

    /// <summary>By range of c and box of slabs.</summary>
    private readonly int[] cellOfPart;

    /// <param name="arena">The arena whose field sorts the steps.</param>
    /// <param name="data">The tracks.</param>
    /// <param name="ranges">The most ranges of c.</param>
    /// <param name="byPlace">Whether to cut them by the place too.</param>
    public FieldCells(Arena arena, FitData data, int ranges, bool byPlace)
    {
        this.arena = arena;
        var places = data.SampledPlaces;
        int fewest = (int)Math.Ceiling((double)FewestPoints * places.Count / data.Points);
        fieldEdges = Edges(places.Select(place => place.FieldIn(arena)), ranges, fewest);

        int[] coordinates = byPlace ? [.. Enumerable.Range(0, SpaceTime.Coordinates).Where(IsFelt)] : [];
        double boxesWanted = CellsByPlace / (fieldEdges.Length + 1);
        int slabsEach = (int)Math.Max(2, Math.Round(Math.Pow(boxesWanted, 1.0 / Math.Max(1, coordinates.Length))));
        Slabs Along(int coordinate, IEnumerable<Place> inRange) =>
            new(coordinate, Edges(inRange.Select(place => place[coordinate]), slabsEach, fewest));

        var byRange = places.GroupBy(place => IndexAmong(fieldEdges, place.FieldIn(arena))).OrderBy(range => range.Key);
        slabs = [.. byRange.Select(range => Array.ConvertAll(coordinates, coordinate => Along(coordinate, range)))];
        boxes = (int)Math.Pow(slabsEach, coordinates.Length);

        var counts = new int[(fieldEdges.Length + 1) * boxes];
        foreach (var place in places)
            counts[PartOf(place, place.FieldIn(arena))]++;
        cellOfPart = Merged(counts, fewest);
        Count = cellOfPart.Max() + 1;
    }

    public int Count { get; }

    public bool AreByPlace => boxes > 1;

    /// <summary>The field at a track's point.</summary>
    public double FieldAt(FitTrack track, int point) => Place.Of(track, point, arena.Domain).FieldIn(arena);

    /// <summary>A track's point, sorted.</summary>
    public SortedPlace Sort(FitTrack track, int point)
    {
        var place = Place.Of(track, point, arena.Domain);
        double c = place.FieldIn(arena);
        return new(place, c, cellOfPart[PartOf(place, c)]);
    }

    /// <summary>
    /// Edges that are evenly spaced in the mean of a value's rank and its size, so that both the crowd and a rare peak
    /// are resolved.
    /// </summary>
    private static double[] Edges(IEnumerable<double> sample, int parts, int fewestInPart)
    {
        double[] values = [.. sample.Order()];
        int fewest = Math.Max(fewestInPart, (int)(LeastShareOfEvenSplit * values.Length / parts));
        double width = values[^1] - values[0];

        List<double> edges = [];
        int start = 0;
        int part = 0;
        for (int i = 1; i < values.Length - fewest && width > 0; i++)
        {
            double blend = ((double)i / values.Length + (values[i] - values[0]) / width) / 2;
            int reached = Math.Min(parts - 1, (int)(blend * parts));
            if (reached == part || i - start < fewest || values[i] == values[i - 1])
                continue;

            edges.Add(Math.Max(Math.BitIncrement(values[i - 1]), (values[i - 1] + values[i]) / 2));
            start = i;
            part = reached;
        }
        return [.. edges];
    }

    private static int IndexAmong(double[] edges, double value)
    {
        int index = 0;
        while (index < edges.Length && value >= edges[index])
            index++;
        return index;
    }

    /// <summary>A cell for each part. One with too few points joins the fullest part of its range of c.</summary>
    private int[] Merged(int[] counts, int fewest)
    {
        int Owner(int part) =>
            counts[part] >= fewest ? part : Enumerable.Range(part / boxes * boxes, boxes).MaxBy(other => counts[other]);

        int[] owners = [.. counts.Select((_, part) => Owner(part))];
        int[] kept = [.. owners.Distinct().Order()];
        return Array.ConvertAll(owners, owner => Array.IndexOf(kept, owner));
    }

    private bool IsFelt(int coordinate) =>
        coordinate == SpaceTime.Time ? arena.Changes || arena.Travels : arena.Fields.VariesAlong(coordinate);

    private int PartOf(Place place, double c)
    {
        int range = IndexAmong(fieldEdges, c);
        int box = 0;
        foreach (var along in slabs[range])
            box = box * along.Count + IndexAmong(along.Edges, place[along.Coordinate]);
        return range * boxes + box;
    }

    private sealed record Slabs(int Coordinate, double[] Edges)
    {
        public int Count => Edges.Length + 1;
    }
}

/// <summary>A place, the field there, and its cell.</summary>
internal readonly record struct SortedPlace(Place Place, double Field, int Cell);

namespace MarkovianRobots;

/// <summary>
/// Cells for one field and constant speeds: ranges of the field's value c. Where the field has parameters of its own,
/// its value is not known beforehand, and the ranges are cut further by the place.
/// </summary>
internal sealed class RangeCells : FieldCells
{
    // The ranges of c. Fewer serve where they are cut by the place too.
    private const int GentleRanges = 3;
    private const int SharpRanges = 8;
    private const int RangesBesidePlaces = 6;

    /// <summary>A cell's rates are the means over so many places, evenly spread in rank of the field.</summary>
    private const int PlacesInCell = 96;

    /// <summary>Or so many, if the field has parameters: its ranks are then no guide.</summary>
    private const int PlacesInFittedField = 600;

    /// <summary>Ranges that are cut by the place give about so many cells.</summary>
    private const double CellsByPlace = 20;

    private readonly Covariate felt;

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
    /// <param name="isGentle">Whether few cells will do.</param>
    /// <param name="byPlace">Whether to cut the ranges by the place too.</param>
    public RangeCells(Arena arena, FitData data, bool isGentle, bool byPlace)
        : base(data)
    {
        felt = Covariate.Of(arena.Fields.Only, arena);
        var places = data.SampledPlaces;
        int fewest = FewestPlaces;
        fieldEdges = Covariate.Edges(places.Select(felt.At), MostRanges(isGentle, byPlace), fewest);

        Covariate[] coordinates = byPlace ? [.. Covariate.CoordinatesOfFields(arena)] : [];
        double boxesWanted = CellsByPlace / (fieldEdges.Length + 1);
        int slabsEach = (int)Math.Max(2, Math.Round(Math.Pow(boxesWanted, 1.0 / Math.Max(1, coordinates.Length))));
        Slabs Along(Covariate coordinate, IEnumerable<Place> inRange) =>
            new(coordinate, Covariate.Edges(inRange.Select(coordinate.At), slabsEach, fewest));

        var byRange = places.GroupBy(place => RangeOf(felt.At(place))).OrderBy(range => range.Key);
        slabs = [.. byRange.Select(range => Array.ConvertAll(coordinates, coordinate => Along(coordinate, range)))];
        boxes = (int)Math.Pow(slabsEach, coordinates.Length);

        var counts = new int[(fieldEdges.Length + 1) * boxes];
        foreach (var place in places)
            counts[PartOf(place, felt.At(place))]++;
        cellOfPart = Merged(counts, fewest);
        Count = cellOfPart.Max() + 1;
    }

    public override int Count { get; }

    public override IReadOnlyList<Covariate> FeltFields => [felt];

    public override IReadOnlyList<Ordering> Orderings => [new(felt.Name, [.. Enumerable.Range(0, Count)])];

    /// <summary>Whether such cells serve a study.</summary>
    public static bool Serve(Study study) => study.Fields.Count == 1 && !study.Coefficients.SpeedsVary;

    public override Place[] Representatives(IEnumerable<SortedPlace> inCell)
    {
        var sorted = inCell.OrderBy(at => (at.Field, at.Place.X, at.Place.Y, at.Place.Z, at.Place.Time)).ToList();
        int count = Math.Min(boxes > 1 ? PlacesInFittedField : PlacesInCell, sorted.Count);
        return [.. Enumerable.Range(0, count).Select(i => sorted[(int)((i + 0.5) * sorted.Count / count)].Place)];
    }

    protected override SortedPlace Sort(Place place)
    {
        double c = felt.At(place);
        return new(place, cellOfPart[PartOf(place, c)], c);
    }

    private static int MostRanges(bool isGentle, bool byPlace)
    {
        if (byPlace)
            return isGentle ? 1 : RangesBesidePlaces;
        return isGentle ? GentleRanges : SharpRanges;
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

    private int RangeOf(double c) => Covariate.IndexAmong(fieldEdges, c);

    private int PartOf(Place place, double c)
    {
        int range = RangeOf(c);
        int box = 0;
        foreach (var along in slabs[range])
            box = box * along.Count + Covariate.IndexAmong(along.Edges, along.Coordinate.At(place));
        return range * boxes + box;
    }

    private sealed record Slabs(Covariate Coordinate, double[] Edges)
    {
        public int Count => Edges.Length + 1;
    }
}

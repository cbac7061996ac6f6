namespace MarkovianRobots;

/// <summary>A quantity by which steps can be sorted, since it is known at every place.</summary>
/// <param name="Name">Its name for a user.</param>
/// <param name="At">Its value at a place.</param>
internal sealed record Covariate(string Name, Func<Place, double> At)
{
    /// <summary>The least share of the points in a range, as a part of an even split. Empirical.</summary>
    private const double LeastShareOfEvenSplit = 0.03;

    public static Covariate Of(NamedField field, Arena arena) =>
        new(field.Name, place => field.Tape.Evaluate(place.InFrameOf(arena)));

    public static IEnumerable<Covariate> Fields(Arena arena) => arena.Fields.All.Select(field => Of(field, arena));

    /// <summary>One of x, y, z and t, by its place in a point of <see cref="SpaceTime"/>.</summary>
    public static Covariate Coordinate(int index) => new(SpaceTime.Variables[index], place => place[index]);

    /// <summary>The coordinates on which an arena's fields depend.</summary>
    public static IEnumerable<Covariate> CoordinatesOfFields(Arena arena)
    {
        bool Matters(int coordinate) =>
            coordinate == SpaceTime.Time ? arena.Changes || arena.Travels : arena.Fields.VariesAlong(coordinate);

        return Enumerable.Range(0, SpaceTime.Coordinates).Where(Matters).Select(Coordinate);
    }

    /// <summary>Each different speed of a study that depends on its fields.</summary>
    public static IEnumerable<Covariate> Speeds(Study study)
    {
        Covariate InSpace(Formula speed)
        {
            var tape = new Tape([study.Fields.InSpace(speed)], SpaceTime.Variables);
            return new("the speed", place => tape.Evaluate(place.InFrameOf(study.Arena)));
        }

        var varying = study.Coefficients.Speeds.Where(speed => speed.Varies);
        return varying.DistinctBy(speed => speed.ToString()).Select(InSpace);
    }

    /// <summary>
    /// Cuts values into ranges, and gives the least value of each but the first. The edges are evenly spaced in the
    /// mean of a value's rank and its size, so that both the crowd and a rare peak are resolved.
    /// </summary>
    public static double[] Edges(IEnumerable<double> sample, int parts, int fewestInPart)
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

    /// <summary>The range in which a value lies.</summary>
    public static int IndexAmong(double[] edges, double value)
    {
        int index = 0;
        while (index < edges.Length && value >= edges[index])
            index++;
        return index;
    }
}

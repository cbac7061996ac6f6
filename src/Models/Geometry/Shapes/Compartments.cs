namespace MarkovianRobots;

/// <summary>A connected part of the free space.</summary>
/// <param name="Place">A point in it.</param>
/// <param name="Area">Its largest section.</param>
/// <param name="Walls">The walls that bound it, by their numbers.</param>
internal sealed record Compartment(double[] Place, double Area, IReadOnlySet<int> Walls);

/// <summary>The parts of the free space between which no robot can go.</summary>
/// <remarks>
/// Among balls they are found from sections. Between two of these every ball's section only grows or only shrinks, so
/// a point that is free in both is joined to itself by a free line. No passage is thus ever made up. One might be
/// missed, so free space that seems to be in parts is looked at again, in more sections.
/// </remarks>
internal sealed class Compartments
{
    /// <summary>The even sections in each look, beside those at the balls' poles and equators.</summary>
    private static readonly int[] EvenSections = [16, 128, 1024];

    /// <summary>A part with a smaller share of the box's section is a sliver between walls that touch.</summary>
    private const double LeastShare = 1e-8;

    private readonly Domain domain;
    private readonly Section[] sections;

    /// <summary>For each section, the number of its first part among those of all.</summary>
    private readonly int[] firstParts;

    private readonly int[] groups;
    private readonly Dictionary<int, Compartment> byGroup = [];

    private Compartments(Domain domain, Section[] sections)
    {
        this.domain = domain;
        this.sections = sections;
        firstParts = new int[sections.Length];
        var partition = new Partition();
        for (int index = 0, parts = 0; index < sections.Length; parts += sections[index++].PartCount)
        {
            firstParts[index] = parts;
            for (int part = 0; part < sections[index].PartCount; part++)
                partition.Add();
            if (index > 0)
                Join(partition, index - 1, index);
        }
        if (domain.Dimension == SpaceTime.MostAxes && domain.IsPeriodic((int)Axis.Z))
            Join(partition, 0, sections.Length - 1);

        groups = partition.Groups();
        for (int index = 0; index < sections.Length; index++)
            Collect(index);
        double least = LeastShare * domain.Lengths[0] * domain.Lengths[1];
        All = [.. byGroup.Values.Where(found => found.Area > least).OrderByDescending(found => found.Area)];
    }

    /// <summary>From the largest to the smallest.</summary>
    public Compartment[] All { get; }

    public static Compartments Of(Domain domain, FreeSpace space)
    {
        if (!space.HasBalls)
            return new(domain, [space.SectionAt(0)]);

        var depth = new Interval(0, domain.Lengths[(int)Axis.Z]);
        Compartments Look(int even)
        {
            var heights = Enumerable.Range(0, even + 1).Select(index => depth.GridPoint(index, even + 1));
            return new(domain, [.. heights.Union(space.BallHeights).Order().Select(space.SectionAt)]);
        }

        var found = Look(EvenSections[0]);
        for (int look = 1; look < EvenSections.Length && found.All.Length != 1; look++)
            found = Look(EvenSections[look]);
        return found;
    }

    /// <summary>The one that holds a free point; null if that cannot be told, as on a wall.</summary>
    public Compartment? At(double[] position)
    {
        var point = new PlanePoint(position[0], position[1]);
        int above = Math.Max(0, Array.FindIndex(sections, section => section.Height >= position[^1]));
        foreach (int index in (int[])[above, Math.Max(0, above - 1)])
        {
            if (sections[index].PartAt(point) is { } part)
                return byGroup[groups[firstParts[index] + part]];
        }
        return null;
    }

    private void Join(Partition partition, int lower, int upper)
    {
        bool needsOneLink = sections[lower].PartCount == 1 && sections[upper].PartCount == 1;
        foreach (var point in sections[lower].Trapezoids.Concat(sections[upper].Trapezoids).Select(each => each.Middle))
        {
            if (sections[lower].PartAt(point) is not { } below || sections[upper].PartAt(point) is not { } above)
                continue;

            partition.Join(firstParts[lower] + below, firstParts[upper] + above);
            if (needsOneLink)
                return;
        }
    }

    private void Collect(int index)
    {
        var section = sections[index];
        var pieces = section.Pieces.ToLookup(section.PartBeside, piece => piece.Wall);
        foreach (var part in section.Trapezoids.Zip(section.Parts).GroupBy(each => each.Second, each => each.First))
        {
            var middle = part.MaxBy(trapezoid => trapezoid.Area)!.Middle;
            double[] place = [middle.X, middle.Y, section.Height];
            HashSet<int> walls = [.. pieces[part.Key], .. LidsAt(index)];
            var found = new Compartment(place[..domain.Dimension], part.Sum(trapezoid => trapezoid.Area), walls);

            int group = groups[firstParts[index] + part.Key];
            var known = byGroup.GetValueOrDefault(group, found);
            walls.UnionWith(known.Walls);
            byGroup[group] = found.Area > known.Area ? found : known with { Walls = walls };
        }
    }

    /// <summary>The sides along z that a section lies on.</summary>
    private IEnumerable<int> LidsAt(int index)
    {
        if (domain.Dimension == SpaceTime.MostAxes && index == 0)
            yield return (int)Side.ZLow;
        if (domain.Dimension == SpaceTime.MostAxes && index == sections.Length - 1)
            yield return (int)Side.ZHigh;
    }
}

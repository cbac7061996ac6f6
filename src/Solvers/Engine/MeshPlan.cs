namespace MarkovianRobots;

/// <summary>
/// The coarsest mesh along one of a problem's axes: a face at every bin edge, jump and kink, small cells where the formulas curve,
/// and cells that shrink towards layers. In a box every cell counts many times over, so its meshes are more sparing.
/// </summary>
internal sealed class MeshPlan(Problem problem, int index)
{
    /// <summary>In a box, only a table with at most this many points along an axis gets a face at each.</summary>
    public const int MostKnots = 40;

    private readonly int axis = problem.Axes[index],
        bins = problem.Bins.Counts[index];
    private readonly double length = problem.Bins.Size[index];
    private readonly bool inBox = problem.Axes.Length > 1;

    public Mesh Graded()
    {
        List<double> switches = problem.Features.Switches(axis),
            knots = problem.Features.Knots(axis);
        double[] start = problem.Start.Point is { } point ? [point[axis]] : [];
        int fewest = inBox ? 4 : 16;
        var points = Merge(
            [.. switches, .. start],
            [.. Even(bins * ((fewest - 1 + bins) / bins)), .. inBox && knots.Count > MostKnots ? [] : knots]
        );
        points = inBox
            ? problem.Features.Refine(axis, points, 0.1, finest: 1e-7)
            : problem.Features.Refine(axis, points, 0.01);
        // A jump that moves cannot be graded towards, and needs cells of its layer's size wherever it goes.
        if (!inBox && problem.Features.HasLooseJumps)
            points = Merge(points, Even((int)Math.Min(1e6, 1 + length / (3 * problem.Scales.JumpLayer))));

        double layer = Math.Max(
                inBox ? 2 * problem.Scales.JumpLayer : problem.Scales.Layer,
                (inBox ? 1e-7 : 1e-12) * length
            ),
            spread = Math.Max(1e-9 * length, problem.FirstSpread / (inBox ? 1 : 2));
        bool ring = problem.Arena.Domain.IsPeriodic(axis);
        var (jump, kink) = problem.Seam(axis);
        List<(double At, double Size)> targets =
        [
            .. (inBox ? problem.Features.Switches(axis, jumpsOnly: true) : switches).Select(at => (at, layer)),
        ];
        if (jump > 1e-8 || (!inBox && (!ring || kink > 0.01)))
            targets.AddRange([(0, layer), (length, layer)]);
        // A jump in the start spreads like a point start.
        if (problem.Start.Density is { } density)
            start =
            [
                .. new Features([density], SpaceTime.Variables, problem.Arena.Domain.Extent(0)).Switches(
                    axis,
                    jumpsOnly: true
                ),
                .. ring && !inBox ? [0.0] : Array.Empty<double>(),
            ];
        targets.AddRange(
            start.Select(at => (at, Math.Min(problem.Start.Point is null || inBox ? length : layer, spread)))
        );
        if (ring)
            targets.AddRange([
                .. targets
                    .Where(target => target.At == 0 || target.At == length)
                    .Select(target => (length - target.At, target.Size)),
            ]);
        points = Graded(points, targets);

        // Bins are fixed in the arena, so in the field's frame their edges are elsewhere at each time.
        if (problem.Arena.Velocity[axis] != 0)
            points = Merge(
                points,
                problem.Times.SelectMany(time =>
                    Even(bins).Select(edge => problem.Arena.InFieldFrame(axis, edge, time))
                )
            );
        if (problem.Start.Point is { } position)
            points = Mirrored(points, position[axis]);
        return new([.. points], [.. points.Zip(points.Skip(1), (low, high) => high - low)], IsEven: false);
    }

    private double[] Even(int count) => Mesh.Even(length, count).Faces;

    // The ends and the exact points, with the other points that are not within rounding of one.
    private List<double> Merge(List<double> exact, IEnumerable<double> others)
    {
        exact = [.. exact.Append(0).Append(length).Distinct().Order()];
        List<double> merged = [.. exact];
        double last = 0,
            gap = 1e-11 * length;
        foreach (double point in others.Order())
        {
            int above = exact.BinarySearch(point);
            if (above >= 0 || point - last < gap || point - exact[~above - 1] < gap || exact[~above] - point < gap)
                continue;
            merged.Add(last = point);
        }
        merged.Sort();
        return merged;
    }

    // Halves cells until none is wider than a target's size plus its distance from it. Every narrow cell is a target too.
    private static List<double> Graded(List<double> points, List<(double At, double Size)> targets)
    {
        var sizes = new double[points.Count];
        for (int i = 0; i < sizes.Length; i++)
            sizes[i] =
                4
                * Math.Min(
                    i > 0 ? points[i] - points[i - 1] : points[^1],
                    i + 1 < sizes.Length ? points[i + 1] - points[i] : points[^1]
                );
        foreach (var (at, size) in targets)
        {
            int found = points.BinarySearch(at),
                index = found >= 0 ? found : Math.Min(~found, sizes.Length - 1);
            sizes[index] = Math.Min(sizes[index], size);
        }
        for (int i = 1; i < sizes.Length; i++)
            sizes[i] = Math.Min(sizes[i], sizes[i - 1] + points[i] - points[i - 1]);
        for (int i = sizes.Length - 2; i >= 0; i--)
            sizes[i] = Math.Min(sizes[i], sizes[i + 1] + points[i + 1] - points[i]);
        List<double> graded = [0];
        void Split(double low, double high, double lowSize, double highSize)
        {
            double half = (high - low) / 2;
            if (2 * half <= 1.001 * Math.Min(lowSize, highSize) || half < 4e-13 * points[^1])
            {
                graded.Add(high);
                return;
            }
            Split(low, low + half, lowSize, Math.Min(lowSize, highSize) + half);
            Split(low + half, high, Math.Min(lowSize, highSize) + half, highSize);
        }

        for (int i = 1; i < points.Count; i++)
            Split(points[i - 1], points[i], sizes[i - 1], sizes[i]);
        return graded;
    }

    // Equal cells on both sides of a point start, so that it is shared equally.
    private List<double> Mirrored(List<double> points, double start)
    {
        int at = points.BinarySearch(start);
        if (at <= 0 || at == points.Count - 1)
            return points;
        double nearest = Math.Min(start - points[at - 1], points[at + 1] - start) / 2;
        return Merge(points, [start - nearest, start + nearest]);
    }
}

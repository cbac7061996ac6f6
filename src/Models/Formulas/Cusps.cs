namespace MarkovianRobots;

/// <summary>
/// Roots that vanish on a line which follows no axis, or moves, such as √|x·y − 0.5|. Grading towards such a cusp
/// would refine a mesh everywhere, so meshes are planned for a blunted formula, and the cusp counts as a loose kink.
/// </summary>
/// <param name="box">The ranges of the formulas' variables.</param>
/// <param name="hasLooseKink">Whether a formula switches on a line that follows no axis.</param>
internal sealed class Cusps(VariableBox box, Func<Formula, bool> hasLooseKink)
{
    /// <summary>What is added under the root, as a share of the largest value there.</summary>
    private const double Bluntness = 0.05;

    /// <summary>That largest value only sets a scale, so it is found roughly.</summary>
    private const double SizePrecision = 1e-2;

    /// <summary>From this power upward the curvature is finite.</summary>
    private const double SmoothPower = 2;

    /// <summary>A value below this share of the largest is a zero.</summary>
    private const double ZeroShare = 1e-9;

    /// <summary>The precision of the search for a zero along one line.</summary>
    private const double LinePrecision = ZeroShare / 10;

    /// <summary>Places closer than this share of an axis are one.</summary>
    private const double SamePlace = 1e-3;

    /// <summary>Where lines are laid across the box, as shares of the other axes.</summary>
    private static readonly double[] Lines = [0.07, 0.23, 0.41, 0.53, 0.67, 0.83, 0.97];

    /// <summary>The formula with each loose cusp rounded off; the same object if it has none.</summary>
    public Formula Blunted(Formula formula) => formula.Rewrite(BluntedRoot);

    private static bool IsRoot(Formula node) =>
        node.Operation == Operation.Sqrt
        || (node.Operation == Operation.Power && node.Arguments[1].Number is > 0 and < SmoothPower and not 1);

    // Null unless the node is a root with a loose cusp.
    private Formula? BluntedRoot(Formula node, Formula[] arguments)
    {
        if (!IsRoot(node) || node.IsSampled)
            return null;
        var radicand = arguments[0];
        int[] axes = box.VaryingAxes(radicand);
        if (axes.Length < 2)
            return null;

        var search = new Extremes(radicand, box.Variables);
        double size = search.Largest(box.Ranges, SizePrecision).Value;
        double zero = ZeroShare * size;
        bool isLoose = hasLooseKink(radicand)
            ? search.Smallest(box.Ranges, ZeroShare).Value <= zero
            : ZeroWandersAlongAny(axes, search, zero);
        if (!isLoose)
            return null;
        return Formula.Apply(node.Operation, [radicand + Bluntness * size, .. arguments[1..]]);
    }

    private bool ZeroWandersAlongAny(int[] axes, Extremes search, double zero) =>
        Array.Exists(axes, axis => ZeroWandersAlong(axis, search, zero));

    // Whether parallel lines along an axis meet a zero at different places, away from the walls.
    private bool ZeroWandersAlong(int axis, Extremes search, double zero)
    {
        List<double> places = [];
        foreach (double share in Lines)
        {
            var line = Array.ConvertAll(box.Ranges, range => Interval.Point(range.At(share)));
            line[axis] = box[axis];
            var lowest = search.Smallest(line, LinePrecision);
            double place = (lowest.Point[axis] - box[axis].Low) / box[axis].Width;
            if (lowest.Value <= zero && place is > SamePlace and < 1 - SamePlace)
                places.Add(place);
        }
        return places.Count > 1 && places.Max() - places.Min() > SamePlace;
    }
}

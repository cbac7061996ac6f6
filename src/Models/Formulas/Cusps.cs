namespace MarkovianRobots;

/// <summary>
/// Roots that vanish on a line which follows no axis, or moves, such as √|x·y − 0.5|. Grading towards such a cusp
/// would refine a mesh everywhere, so meshes are planned for a blunted formula, and the cusp counts as a loose kink.
/// </summary>
internal sealed class Cusps(string[] variables, Interval[] box)
{
    /// <summary>What is added under the root, as a share of the largest value there.</summary>
    private const double Bluntness = 0.05;

    /// <summary>From this power upward the curvature is finite.</summary>
    private const double SmoothPower = 2;

    /// <summary>A value below this share of the largest is a zero.</summary>
    private const double ZeroShare = 1e-9;

    /// <summary>Places closer than this share of an axis are one.</summary>
    private const double SamePlace = 1e-3;

    /// <summary>Where lines are laid across the box, as shares of the other axes.</summary>
    private static readonly double[] Lines = [0.07, 0.23, 0.41, 0.53, 0.67, 0.83, 0.97];

    /// <summary>The formula with each loose cusp rounded off; the same object if it has none.</summary>
    /// <param name="formula">A formula in the box's variables.</param>
    /// <param name="hasLooseKink">Whether a part of it switches on a line that follows no axis.</param>
    public Formula Blunted(Formula formula, Func<Formula, bool> hasLooseKink) =>
        formula.Rewrite(
            (node, arguments) =>
            {
                if (!IsRoot(node) || node.IsSampled)
                    return null;
                var radicand = arguments[0];
                int[] axes = [.. Enumerable.Range(0, box.Length).Where(axis => Varies(radicand, axis))];
                if (axes.Length < 2)
                    return null;

                var search = new Extremes(radicand, variables);
                double size = search.Largest(box, 1e-2).Value;
                double zero = ZeroShare * size;
                bool isLoose = hasLooseKink(radicand)
                    ? search.Smallest(box, ZeroShare).Value <= zero
                    : Array.Exists(axes, axis => ZeroWanders(search, axis, zero));
                return isLoose ? Formula.Apply(node.Operation, [radicand + Bluntness * size, .. arguments[1..]]) : null;
            }
        );

    private static bool IsRoot(Formula node) =>
        node.Operation == Operation.Sqrt
        || (node.Operation == Operation.Power && node.Arguments[1].Number is > 0 and < SmoothPower and not 1);

    private bool Varies(Formula formula, int axis) => box[axis].Width > 0 && formula.DependsOn(variables[axis]);

    // Whether parallel lines along an axis meet a zero at different places, away from the walls.
    private bool ZeroWanders(Extremes search, int axis, double zero)
    {
        List<double> places = [];
        foreach (double share in Lines)
        {
            var line = Array.ConvertAll(box, side => new Interval(side.At(share), side.At(share)));
            line[axis] = box[axis];
            var lowest = search.Smallest(line, ZeroShare / 10);
            double place = (lowest.Point[axis] - box[axis].Low) / box[axis].Width;
            if (lowest.Value <= zero && place is > SamePlace and < 1 - SamePlace)
                places.Add(place);
        }
        return places.Count > 1 && places.Max() - places.Min() > SamePlace;
    }
}

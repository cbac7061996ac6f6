namespace MarkovianRobots;

/// <summary>
/// How a formula that is never negative vanishes at a place: as distance^a from a set of some codimension. The integral
/// of its reciprocal is finite there exactly if a is below that codimension.
/// </summary>
/// <remarks>
/// A small box is put round the zero. The set of zeros meets the box's edges if its codimension is one, only its faces
/// if that is two, and so on. Within the edge or face that it meets, the zero is a single point. There the least and
/// the largest value at one and at two small distances give the powers. The distances are empirical.
/// </remarks>
/// <param name="Point">The zero.</param>
/// <param name="Codimension">One for a point on a line, a curve in a plane or a surface in space; and so on.</param>
/// <param name="Powers">The range of a over the directions. It is NaN or infinite where it could not be found.</param>
internal sealed record ZeroShape(double[] Point, int Codimension, Interval Powers)
{
    /// <summary>A power within this of a whole number counts as that, which allows for curvature.</summary>
    public const double PowerMargin = 0.01;

    /// <summary>The box reaches about this share of the arena to each side.</summary>
    private const double BoxReach = 2e-3;

    /// <summary>The nearer distance at which powers are measured, as a share of the arena.</summary>
    private const double PowerReach = 2e-5;

    /// <summary>A search for a zero, even under a root, ends below this share of the values around it.</summary>
    private const double NearZero = 1e-4;

    /// <summary>Whether the integral of the reciprocal is certainly finite.</summary>
    public bool IsIntegrable => Powers.High < Codimension - PowerMargin;

    /// <summary>Whether it is certainly infinite. Across a set of codimension one, either side is enough.</summary>
    public bool Diverges => (Codimension == 1 ? Powers.High : Powers.Low) >= Codimension - PowerMargin;

    /// <summary>The shape of the zero near a point; null if the formula is only small there.</summary>
    /// <param name="formula">A formula in x, y and z.</param>
    /// <param name="near">A point of <see cref="SpaceTime"/> that a search for its least value found.</param>
    /// <param name="extent">The arena.</param>
    public static ZeroShape? Of(Formula formula, double[] near, Interval[] extent)
    {
        var extremes = new Extremes(formula, SpaceTime.Variables);
        int[] axes = new VariableBox(SpaceTime.Variables, extent).VaryingAxes(formula);
        if (ZeroIn(formula, extremes, Neighbourhood.Of(near, BoxReach, extent)) is not { } centre)
            return null;

        for (int codimension = 1; codimension < axes.Length; codimension++)
        {
            foreach (var face in Faces(centre, axes, codimension, BoxReach, extent))
            {
                if (ZeroIn(formula, extremes, face) is { } zero)
                    return Measured(extremes, zero, [.. axes.Where(axis => face[axis].Width > 0)], extent);
            }
        }
        return Measured(extremes, centre, axes, extent);
    }

    private static double[]? ZeroIn(Formula formula, Extremes extremes, Interval[] box)
    {
        const double RoughPrecision = 1e-2;
        var least = extremes.Smallest(box);
        if (least.Value > NearZero * extremes.Largest(box, RoughPrecision).Value)
            return null;

        // Only a bound tells a zero from the floor of a narrow valley, and a delegate has none.
        bool mayVanish = formula.IsSampled || least.Bound <= Rounding.Error(formula, SpaceTime.Variables, least.Point);
        return mayVanish ? least.Point : null;
    }

    private static ZeroShape Measured(Extremes extremes, double[] zero, int[] axes, Interval[] extent)
    {
        const double Precision = 1e-5;
        Interval ValuesAt(double reach)
        {
            var sides = Faces(zero, axes, axes.Length - 1, reach, extent);
            Interval[] ranges = [.. sides.Select(side => extremes.Range(side, Precision))];
            return new(ranges.Min(range => range.Low), ranges.Max(range => range.High));
        }

        var nearer = ValuesAt(PowerReach);
        var further = ValuesAt(2 * PowerReach);
        double ofLeast = Math.Log2(further.Low / nearer.Low);
        double ofLargest = Math.Log2(further.High / nearer.High);
        return new(zero, axes.Length, new(Math.Min(ofLeast, ofLargest), Math.Max(ofLeast, ofLargest)));
    }

    /// <summary>
    /// The faces of a box round a point that extend along so many of some axes, and lie inside the arena. The box is a
    /// little longer along each axis than along the last, so that no diagonal runs through its corners.
    /// </summary>
    private static IEnumerable<Interval[]> Faces(double[] centre, int[] axes, int free, double reach, Interval[] extent)
    {
        const double Lengthening = 0.13;
        IEnumerable<Interval[]> faces = [Array.ConvertAll(centre, Interval.Point)];
        foreach (int axis in axes)
        {
            double distance = reach * (1 + Lengthening * axis) * extent[axis].Width;
            double[] ends = [centre[axis] - distance, centre[axis] + distance];
            Interval[] choices =
            [
                Neighbourhood.Around(centre[axis], distance, extent[axis]),
                .. ends.Where(extent[axis].Contains).Select(Interval.Point),
            ];
            faces = faces.SelectMany(face => choices.Select(choice => Replaced(face, axis, choice)));
        }
        return faces.Where(face => face.Count(range => range.Width > 0) == free);
    }

    private static Interval[] Replaced(Interval[] box, int axis, Interval range)
    {
        Interval[] replaced = [.. box];
        replaced[axis] = range;
        return replaced;
    }
}

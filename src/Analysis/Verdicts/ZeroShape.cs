namespace MarkovianRobots;

/// <summary>
/// How the mean speed vanishes where all speeds do: as distance^a from a set of some codimension. The integral of its
/// reciprocal is finite there exactly if a is below that codimension.
/// </summary>
/// <remarks>
/// A small box is put round the zero. The set of zeros meets the box's edges if its codimension is one, only its faces
/// if that is two, and so on. Within the edge or face that it meets, the zero is a single point. The powers are those
/// of the least and of the largest value at a distance from it. The sizes are empirical.
/// </remarks>
/// <param name="Point">The zero.</param>
/// <param name="Axes">The axes along which one leaves the set of zeros.</param>
/// <param name="Lowest">The least a over the directions.</param>
/// <param name="Highest">The largest.</param>
internal sealed record ZeroShape(double[] Point, int[] Axes, VanishingPower Lowest, VanishingPower Highest)
{
    /// <summary>The box reaches about this share of the arena to each side.</summary>
    private const double BoxReach = 2e-3;

    /// <summary>A search for a zero, even under a root, ends below this share of the values around it.</summary>
    private const double NearZero = 1e-4;

    /// <summary>One for a point on a line, a curve in a plane or a surface in space; and so on.</summary>
    public int Codimension => Axes.Length;

    /// <summary>Whether the integral of the reciprocal is certainly finite.</summary>
    public bool IsIntegrable => Lowest.StaysBelow(Codimension) && Highest.StaysBelow(Codimension);

    /// <summary>Whether it is certainly infinite. Across a set of codimension one, either side is enough.</summary>
    public bool Diverges => (Codimension == 1 ? Highest : Lowest).Reaches(Codimension);

    /// <summary>The shape of the zero near a point; null if the formula is only small there.</summary>
    /// <param name="formula">The sum of the speeds, in x, y and z.</param>
    /// <param name="near">A point of <see cref="SpaceTime"/> that a search for its least value found.</param>
    /// <param name="extent">The arena.</param>
    /// <param name="slowing">Gives the mean speed.</param>
    public static ZeroShape? Of(Formula formula, double[] near, Interval[] extent, Slowing slowing)
    {
        var extremes = new Extremes(formula, SpaceTime.Variables);
        int[] axes = new VariableBox(SpaceTime.Variables, extent).VaryingAxes(formula);
        var box = Neighbourhood.Of(near, BoxReach, extent);
        if (ZeroIn(formula, extremes, box) is not { } centre)
            return null;

        for (int codimension = 1; codimension < axes.Length; codimension++)
        {
            foreach (var face in Faces(centre, axes, codimension, BoxReach, extent))
            {
                if (ZeroIn(formula, extremes, face) is not null)
                    return Measured(extremes, face, [.. axes.Where(axis => face[axis].Width > 0)], extent, slowing);
            }
        }
        return Measured(extremes, box, axes, extent, slowing);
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

    private static ZeroShape Measured(Extremes extremes, Interval[] box, int[] axes, Interval[] extent, Slowing slowing)
    {
        const double Precision = 1e-5;
        double[] zero = Slowing.Pinpoint(extremes, box);
        IEnumerable<Interval[]> SidesAt(double reach) => Faces(zero, axes, axes.Length - 1, reach, extent);

        Dictionary<double, double[]> known = [];
        double[] MeanSpeedsAt(double reach)
        {
            var ends = SidesAt(reach)
                .SelectMany(side => new[] { extremes.Smallest(side, Precision), extremes.Largest(side, Precision) });
            if (!known.ContainsKey(reach))
                known[reach] = [.. ends.Select(end => slowing.MeanSpeedAt(end.Point))];
            return known[reach];
        }

        double nearest = slowing.NearestDistance(zero, reach => SidesAt(reach).Select(VariableBox.CentreOf));
        var ofLeast = VanishingPower.Of(reach => MeanSpeedsAt(reach).Min(), nearest);
        var ofLargest = VanishingPower.Of(reach => MeanSpeedsAt(reach).Max(), nearest);
        return ofLeast.Value < ofLargest.Value
            ? new(zero, axes, ofLeast, ofLargest)
            : new(zero, axes, ofLargest, ofLeast);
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

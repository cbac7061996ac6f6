namespace MarkovianRobots;

/// <summary>
/// How far a problem's formulas differ between the two ends of a periodic axis, which meet. Both measures are relative
/// to a formula's size there, and are the worst over all formulas and over a sample of lines along the axis.
/// </summary>
/// <param name="Jump">The difference in value.</param>
/// <param name="Kink">The difference in slope, times the axis's length.</param>
internal readonly record struct SeamMismatch(double Jump, double Kink)
{
    /// <summary>The lines that are sampled, if the formulas may differ from one line to the next.</summary>
    private const int ScatteredLines = 64;

    /// <summary>Slopes are differences over this share of the axis.</summary>
    private const double SlopeStep = 1e-5;

    private const double InverseSlopeStep = 1e5;

    /// <summary>A place away from the seam and from the middle, as a share of the axis.</summary>
    private const double Inside = 0.4;

    /// <summary>This share of the value inside counts towards the size, so that a rounded zero is no jump.</summary>
    private const double InsideWeight = 1e-9;

    /// <summary>Keeps the size above zero.</summary>
    private const double LeastSize = 1e-300;

    /// <summary>Whether the two ends join without a jump or a kink.</summary>
    public bool IsSmooth => Jump <= MeshPlan.SeamJump && Kink <= MeshPlan.SeamKink;

    public static SeamMismatch Of(Problem problem, int axis)
    {
        int lines = problem.IsAlongOneAxis && !problem.Equation.Changes ? 1 : ScatteredLines;
        return Of(problem.Equation.Shapes, problem.Arena.Domain, problem.Horizon, axis, lines);
    }

    public static SeamMismatch Of(Formula[] shapes, Domain domain, double horizon, int axis, int lines = ScatteredLines)
    {
        var worst = new SeamMismatch(Jump: 0, Kink: 0);
        if (!domain.IsPeriodic(axis))
            return worst;

        Interval[] extent = domain.Extent(horizon);
        foreach (var shape in shapes.Where(shape => shape.DependsOn(SpaceTime.AxisNames[axis])))
        {
            var tape = new Tape([shape], SpaceTime.Variables);
            for (int line = 0; line < lines; line++)
            {
                var found = OnLine(tape, SpaceTime.ScatteredPoint(extent, line), axis, extent[axis]);
                worst = new(Math.Max(worst.Jump, found.Jump), Math.Max(worst.Kink, found.Kink));
            }
        }
        return worst;
    }

    /// <summary>The mismatch of one formula, on the line along an axis through a point.</summary>
    private static SeamMismatch OnLine(Tape tape, double[] point, int axis, Interval range)
    {
        double At(double share)
        {
            point[axis] = range.At(share);
            return tape.Evaluate(point);
        }

        double low = At(0);
        double high = At(1);
        double size = Math.Abs(low) + Math.Abs(high) + InsideWeight * Math.Abs(At(Inside)) + LeastSize;
        double differenceInRise = At(SlopeStep) - low - high + At(1 - SlopeStep);
        return new(Math.Abs(low - high) / size, InverseSlopeStep * Math.Abs(differenceInRise) / size);
    }
}

namespace MarkovianRobots;

/// <summary>
/// The length over which a field changes at t = 0: (max c − min c)/max |∇c|. The reduction needs runs that are short
/// beside it; see "The reduction" in docs/theory.md.
/// </summary>
internal static class FieldLengthScale
{
    /// <summary>The relative precision of the search for the largest |∇c|², which is only printed roughly.</summary>
    private const double SearchPrecision = 1e-3;

    /// <summary>About this many cells sample a table or a delegate. Empirical.</summary>
    private const int SampledCells = 30_000;

    /// <summary>A difference reaches this share of a cell from its centre, and so stays inside the arena.</summary>
    private const double DifferenceReach = 0.499;

    /// <summary>Zero if the field jumps, and infinite if it is flat.</summary>
    public static double Of(Arena arena, NamedField field)
    {
        if (field.InitialRange.Width == 0)
            return double.PositiveInfinity;
        if (Jumps(field.Formula, arena.Domain))
            return 0;

        double steepest = field.Formula.Has(Operation.External)
            ? SteepestSampledSlope(arena, field)
            : SteepestSlope(field.Formula, arena.Domain);
        return field.InitialRange.Width / steepest;
    }

    private static bool Jumps(Formula field, Domain domain)
    {
        var features = new Features([field], SpaceTime.Variables, domain.Extent(0));
        return features.JumpInSpace;
    }

    private static double SteepestSlope(Formula field, Domain domain)
    {
        Formula squaredGradient = 0;
        foreach (string axis in SpaceTime.AxisNames.Where(field.DependsOn))
            squaredGradient += Symbols.Pow(field.Derivative(axis), 2);

        var largest = new Extremes(squaredGradient, SpaceTime.Variables).Largest(domain.Extent(0), SearchPrecision);
        return Math.Sqrt(largest.Value);
    }

    private static double SteepestSampledSlope(Arena arena, NamedField field)
    {
        int cellsPerAxis = (int)Math.Pow(SampledCells, 1.0 / arena.Dimension);
        var cells = new Binning(arena.Domain.Lengths, [.. Enumerable.Repeat(cellsPerAxis, arena.Dimension)]);
        return Enumerable.Range(0, cells.Total).Max(cell => SlopeInCell(arena, field, cells, cell));
    }

    /// <summary>|∇c| by central differences.</summary>
    private static double SlopeInCell(Arena arena, NamedField field, Binning cells, int cell)
    {
        double[] centre = cells.Centre(cell);
        double FieldBeside(int axis, double shareOfCell)
        {
            double[] position = [.. centre];
            position[axis] += shareOfCell * cells.Width(axis);
            return arena.FieldAt(field.Name, position);
        }

        double squaredGradient = 0;
        for (int axis = 0; axis < arena.Dimension; axis++)
        {
            double difference = FieldBeside(axis, DifferenceReach) - FieldBeside(axis, -DifferenceReach);
            double distance = 2 * DifferenceReach * cells.Width(axis);
            squaredGradient += Math.Pow(difference / distance, 2);
        }
        return Math.Sqrt(squaredGradient);
    }
}

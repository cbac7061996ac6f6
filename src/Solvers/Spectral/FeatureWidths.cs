namespace MarkovianRobots;

/// <summary>
/// How many of a smooth problem's narrowest features would fit along an axis. A feature is a stretch over which no
/// formula leaves its chord by more than <see cref="MeshPlan.BendInBox"/> of its range.
/// </summary>
internal static class FeatureWidths
{
    /// <summary>Up to this count a bound replaces the search, which would take longer than the solve.</summary>
    private const double FewFeatures = 24;

    /// <summary>A bound overstates the count. Even from this one, the second grid sees every feature.</summary>
    private const double MostFromBound = 16;

    /// <summary>The extremes only set a scale.</summary>
    private const double Precision = 0.05;

    /// <param name="problem">The problem.</param>
    /// <param name="most">The search goes no further than this count.</param>
    /// <returns>A count for each of the problem's axes: a power of two, to about that factor.</returns>
    public static double[] CountsIn(Problem problem, int most)
    {
        double[]? bounds = ByChainRule(problem);
        double CountAlong(int axis, int index)
        {
            if (bounds?[index] is not (<= FewFeatures and var bound))
                return BySearch(problem, axis, most);
            return Math.Min(MostFromBound, Math.Pow(2, Math.Ceiling(Math.Log2(bound))));
        }
        return [.. problem.Axes.Select(CountAlong)];
    }

    private static double BySearch(Problem problem, int axis, int most)
    {
        double length = problem.Arena.Domain.Lengths[axis];
        List<double> points = problem.Features.Refine(axis, [0, length], MeshPlan.BendInBox, finest: 1.0 / most);
        return length / points.Zip(points.Skip(1), (low, high) => high - low).Min();
    }

    /// <summary>
    /// A coefficient k of one field c has |∂²k| ≤ |k′|·|∂²c| + |k″|·|∂c|², and leaves its chord over a width h by at
    /// most h²/8 times that. Null where this does not apply.
    /// </summary>
    private static double[]? ByChainRule(Problem problem)
    {
        var study = problem.Equation.Study!;
        if (problem.IsAlongOneAxis || study.Fields.Count > 1 || problem.Start.Density is not null)
            return null;

        var field = study.Fields.Only;
        Interval[] values = [field.InitialRange];
        Interval[] extent = study.Domain.Extent(0);
        var coefficients = study
            .Coefficients.FieldDependent.Distinct()
            .Select(formula =>
                (
                    Bends: Derivatives(formula, field.Name, [field.Name], values),
                    Span: new Extremes(formula, field.Name).Range(values, Precision).Width
                )
            )
            .ToList();

        double CountAlong(int axis)
        {
            var (slope, curvature) = Derivatives(field.Formula, SpaceTime.AxisNames[axis], SpaceTime.Variables, extent);
            var relativeCurvatures = coefficients.Select(k =>
                (k.Bends.Slope * curvature + k.Bends.Curvature * slope * slope) / k.Span
            );

            // A NaN, as from a coefficient without a span, must lead to the search.
            double worst = relativeCurvatures.Aggregate(0.0, Math.Max);
            return study.Domain.Lengths[axis] * Math.Sqrt(worst / (8 * MeshPlan.BendInBox));
        }
        return Array.ConvertAll(problem.Axes, CountAlong);
    }

    /// <summary>Bounds on the magnitudes of a formula's first two derivatives.</summary>
    private static (double Slope, double Curvature) Derivatives(
        Formula formula,
        string variable,
        string[] variables,
        Interval[] box
    )
    {
        double Magnitude(Formula derivative)
        {
            var extremes = new Extremes(derivative, variables);
            return Math.Max(extremes.Largest(box, Precision).Bound, -extremes.Smallest(box, Precision).Bound);
        }

        var slope = formula.Derivative(variable);
        return (Magnitude(slope), Magnitude(slope.Derivative(variable)));
    }
}

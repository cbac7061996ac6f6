namespace MarkovianRobots;

/// <summary>
/// A partial derivative by central differences of fourth order: f′ ≈ (8·(f(h) − f(−h)) − (f(2h) − f(−2h)))/(12h).
/// The function's scale is unknown, so the step h shrinks through a fixed series, and the estimate that agrees best
/// with the one before it is taken.
/// </summary>
/// <param name="function">The function f.</param>
/// <param name="argument">The index of the argument that varies.</param>
internal sealed class NumericalSlope(External function, int argument) : External
{
    // The series of steps is empirical. The first is this share of the argument, or this itself at zero.
    private const double FirstStep = 0.01;
    private const double StepRatio = 4;
    private const int Steps = 16;

    /// <summary>The relative error taken for f, which keeps tiny steps from winning by chance.</summary>
    private const double ValueError = 1e-15;

    public override string Name => function.Name + "'";

    public override bool IsSampled => function.IsSampled;

    public override Interval Bounds(ReadOnlySpan<Interval> arguments) => Interval.Entire;

    public override double Evaluate(ReadOnlySpan<double> arguments)
    {
        double[] point = arguments.ToArray();
        double centre = point[argument];
        double atCentre = function.Evaluate(point);

        double best = double.NaN;
        double bestError = double.PositiveInfinity;
        double previous = double.NaN;
        double step = centre == 0 ? FirstStep : FirstStep * Math.Abs(centre);
        for (int attempt = 0; attempt < Steps; attempt++)
        {
            double slope = Difference(step);
            double error = Math.Abs(slope - previous) + ValueError * Math.Abs(atCentre) / step;
            if (error < bestError)
            {
                best = slope;
                bestError = error;
            }
            previous = slope;
            step /= StepRatio;
        }
        return best;

        double Difference(double h)
        {
            double central = (8 * (At(h) - At(-h)) - (At(2 * h) - At(-2 * h))) / (12 * h);
            if (double.IsFinite(central))
                return central;

            // At the edge of the function's domain only one side exists. These are of second order.
            double forward = (4 * At(h) - At(2 * h) - 3 * atCentre) / (2 * h);
            if (double.IsFinite(forward))
                return forward;
            return (3 * atCentre - 4 * At(-h) + At(-2 * h)) / (2 * h);
        }

        double At(double offset)
        {
            point[argument] = centre + offset;
            return function.Evaluate(point);
        }
    }
}

using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>A point of a <see cref="ParameterSpace"/>, and the mismatch there.</summary>
internal sealed record Candidate(double[] Point, double[] Residuals)
{
    public double Cost { get; } = Residuals.Sum(entry => entry * entry);

    /// <summary>Whether the search that ended here could go no further, rather than running out of steps.</summary>
    public bool HasConverged { get; init; }

    public static Candidate? At(Mismatch mismatch, double[] point) =>
        mismatch.At(point) is { } residuals ? new(point, residuals) : null;

    /// <summary>The largest difference in any share.</summary>
    public double DistanceTo(double[] other) => Point.Zip(other, (own, its) => Math.Abs(own - its)).Max();
}

/// <summary>
/// Levenberg and Marquardt's descent within the unit cube: (JᵀJ + λ·diag JᵀJ + ε)·step = −Jᵀz. A share that presses
/// against its bound is held there. Math.NET's version cannot step back from values that give no study, and sticks to
/// a bound that it has touched.
/// </summary>
/// <param name="mismatch">What is made small.</param>
/// <param name="tolerance">The descent ends when it can lower the cost by less than this.</param>
/// <param name="workforce">The threads.</param>
internal sealed class LeastSquares(Mismatch mismatch, double tolerance, Workforce workforce)
{
    // The constants are empirical.
    private const int MostSteps = 80;
    private const double FirstDamping = 1e-4;
    private const double MostDamping = 1e5;
    private const double DampingFactor = 6;
    private const double LongestStep = 0.2;

    /// <summary>ε, which keeps a share that has no effect where it is.</summary>
    private const double Inertia = 0.1;

    /// <summary>A large cost is also known less well.</summary>
    private const double ToleranceOfCost = 1e-4;

    /// <summary>The nearest minimum; null if the start gives no study.</summary>
    /// <param name="start">Where to begin.</param>
    /// <param name="held">A share that must not change.</param>
    public Candidate? From(double[] start, int? held = null)
    {
        var best = Candidate.At(mismatch, start);
        double damping = FirstDamping;
        for (int step = 0; best is not null && step < MostSteps; step++)
        {
            var model = new Quadratic(best, mismatch.Jacobian(best, isCentral: false, workforce, held));
            double enough = tolerance * (1 + ToleranceOfCost * best.Cost);
            if (model.Promise() < enough)
                return best with { HasConverged = true };

            var next = Descend(best, model, ref damping);
            if (best.Cost - next.Cost < enough / DampingFactor)
                return next with { HasConverged = true };
            best = next;
        }
        return best;
    }

    /// <summary>A better candidate, with as much damping as that takes; or else the same.</summary>
    private Candidate Descend(Candidate from, Quadratic model, ref double damping)
    {
        while (damping < MostDamping)
        {
            workforce.Cancellation.ThrowIfCancellationRequested();
            if (Candidate.At(mismatch, model.Destination(damping)) is { } next && next.Cost < from.Cost)
            {
                damping /= DampingFactor;
                return next;
            }
            damping = Math.Max(FirstDamping, damping * DampingFactor);
        }
        return from;
    }

    /// <summary>The cost near a candidate, in the shares that are free to move.</summary>
    private sealed class Quadratic
    {
        private readonly double[] point;
        private readonly Matrix<double> curvature;
        private readonly Vector<double> descent;

        public Quadratic(Candidate at, Matrix<double> jacobian)
        {
            point = at.Point;
            curvature = jacobian.TransposeThisAndMultiply(jacobian);
            descent = -jacobian.TransposeThisAndMultiply(CreateVector.Dense(at.Residuals));
            for (int index = 0; index < point.Length; index++)
            {
                if (Presses(index, descent[index]))
                    Hold(index);
            }

            // A share at a bound may also be pushed there by the others.
            var step = Step(damping: 0);
            for (int index = 0; index < point.Length; index++)
            {
                if (Presses(index, step[index]))
                    Hold(index);
            }
        }

        /// <summary>How much an undamped step would lower the cost.</summary>
        public double Promise() => Step(damping: 0) * descent;

        public double[] Destination(double damping)
        {
            var step = Step(damping);
            double factor = Math.Min(1, LongestStep / step.AbsoluteMaximum());
            return [.. point.Select((share, index) => Math.Clamp(share + factor * step[index], 0, 1))];
        }

        private bool Presses(int index, double direction) => direction < 0 ? point[index] <= 0 : point[index] >= 1;

        private void Hold(int index)
        {
            curvature.ClearRow(index);
            curvature.ClearColumn(index);
            descent[index] = 0;
        }

        private Vector<double> Step(double damping)
        {
            var damped = curvature.Clone();
            damped.SetDiagonal((1 + damping) * curvature.Diagonal() + Inertia);
            return damped.LU().Solve(descent);
        }
    }
}

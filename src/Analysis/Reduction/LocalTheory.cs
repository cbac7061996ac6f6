using MathNet.Numerics.Providers.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// The reduction in numbers. With u = M⁻ᵀv and w_i = v_i·V_i: D = D0 + u·w/d, χ = u′·w/d, and χ − D′ = −u·w′/d.
/// A set of "weights" lists each transition's rate k, then each one's k·g_1.
/// </summary>
internal sealed class LocalTheory
{
    private readonly Coefficients coefficients;
    private readonly Chain chain;
    private readonly Formula[] formulas;
    private readonly Tape weightTape;
    private Tape? slopeTape;

    public LocalTheory(Coefficients coefficients)
    {
        (this.coefficients, chain) = (coefficients, coefficients.Chain);
        formulas =
        [
            .. chain.Transitions.Select(transition => transition.Rate),
            .. chain.Transitions.Select(transition => transition.Moment(1, coefficients.Dimension)),
        ];
        weightTape = new Tape(formulas, "c");
    }

    public double[] Weights(double c)
    {
        var weights = new double[formulas.Length];
        weightTape.Evaluate([c], weights);
        for (int k = 0; k < chain.Count; k++)
        {
            weights[k] = Math.Max(0, weights[k]);
            weights[chain.Count + k] = Math.Max(-weights[k], Math.Min(weights[k], weights[chain.Count + k]));
        }
        return weights;
    }

    /// <summary>Q for order 0, M for order 1.</summary>
    public double[,] Matrix(double[] weights, int order)
    {
        var matrix = new double[chain.States, chain.States];
        for (int i = 0; i < chain.States; i++)
            matrix[i, i] = coefficients.ConstantDecay(i, order);
        for (int k = 0; k < chain.Count; k++)
        {
            double kept = weights[order * chain.Count + k];
            matrix[chain.From[k], chain.From[k]] += chain.From[k] == chain.To[k] ? weights[k] - kept : weights[k];
            if (chain.From[k] != chain.To[k])
                matrix[chain.To[k], chain.From[k]] -= kept;
        }
        return matrix;
    }

    /// <summary>u, w and D; null where there is no one V. D is not finite where M is singular.</summary>
    public (double[] U, double[] W, double Diffusion)? Transport(double[] weights)
    {
        if (chain.Occupancy(weights) is not { } occupancy)
            return null;
        double[] w = TimesSpeed(occupancy);
        var u = Solve(weights, coefficients.ConstantSpeeds, transposed: true);
        return (
            Array.ConvertAll(u, entry => entry.Value),
            w,
            coefficients.Diffusivity + Dot(u, w) / coefficients.Dimension
        );
    }

    /// <summary>V, D, χ and χ − D′ at c, with exact derivatives.</summary>
    public (double[] Occupancy, double Diffusion, double Drift, double Gathering) At(double c)
    {
        double[] weights = Weights(c),
            slopes = new double[formulas.Length];
        (slopeTape ??= new Tape(Array.ConvertAll(formulas, formula => formula.Derivative("c")), "c")).Evaluate(
            [c],
            slopes
        );
        var (occupancy, changes) = chain.Occupancy(weights, slopes) ?? throw Chain.NoOccupancy(c);
        double[] w = TimesSpeed(occupancy);
        Precise[] u = Solve(weights, coefficients.ConstantSpeeds, transposed: true),
            y = Solve(weights, w, transposed: false);
        // u′·w = −uᵀM′y with y = M⁻¹w, summed transition by transition.
        Precise drift = default;
        for (int k = 0; k < chain.Count; k++)
            drift = drift.Plus(
                y[chain.From[k]],
                default(Precise).Plus(u[chain.To[k]], slopes[chain.Count + k]).Plus(u[chain.From[k]], -slopes[k]).Value
            );
        int d = coefficients.Dimension;
        return (occupancy, coefficients.Diffusivity + Dot(u, w) / d, drift.Value / d, -Dot(u, TimesSpeed(changes)) / d);
    }

    private static double Dot(Precise[] a, double[] b)
    {
        Precise sum = default;
        for (int i = 0; i < a.Length; i++)
            sum = sum.Plus(a[i], b[i]);
        return sum.Value;
    }

    private double[] TimesSpeed(double[] values)
    {
        var product = new double[values.Length];
        for (int i = 0; i < product.Length; i++)
            product[i] = coefficients.ConstantSpeeds[i] * values[i];
        return product;
    }

    // Forming M rounds a slow turn away beside a fast exchange, so the solution is refined against the transitions themselves.
    private Precise[] Solve(double[] weights, double[] right, bool transposed)
    {
        int n = chain.States;
        var solution = new Precise[n];
        if (Array.TrueForAll(right, value => value == 0))
            return solution;
        double[,] m = Matrix(weights, 1);
        double[] factors = new double[n * n],
            correction = [.. right];
        for (int i = 0; i < n * n; i++)
            factors[i] = transposed ? m[i / n, i % n] : m[i % n, i / n];
        int[] pivots = new int[n];
        LinearAlgebraControl.Provider.LUFactor(factors, n, pivots);
        for (int pass = 0; pass < 12; pass++)
        {
            LinearAlgebraControl.Provider.LUSolveFactored(1, factors, n, pivots, correction);
            var residual = new Precise[n];
            double change = 0,
                size = 0;
            for (int i = 0; i < n; i++)
            {
                solution[i] = solution[i].Plus(new(correction[i], 0), 1);
                residual[i] = new Precise(right[i], 0).Plus(solution[i], -coefficients.ConstantDecay(i, 1));
                (change, size) = (change + Math.Abs(correction[i]), size + Math.Abs(solution[i].Value));
            }
            if (!(change > 1e-13 * size))
                return solution;
            for (int k = 0; k < chain.Count; k++)
            {
                int from = chain.From[k],
                    row = transposed ? from : chain.To[k],
                    column = transposed ? chain.To[k] : from;
                residual[from] = residual[from].Plus(solution[from], -weights[k]);
                residual[row] = residual[row].Plus(solution[column], weights[chain.Count + k]);
            }
            correction = Array.ConvertAll(residual, entry => entry.Value);
        }
        return Array.ConvertAll(solution, _ => new Precise(double.NaN, 0));
    }

    /// <summary>A sum that keeps its rounding errors in a second double.</summary>
    private readonly record struct Precise(double High, double Low)
    {
        public double Value => High + Low;

        public Precise Plus(Precise a, double factor)
        {
            double product = a.High * factor,
                sum = High + product,
                part = sum - High;
            return new(
                sum,
                Low
                    + (High - (sum - part) + (product - part))
                    + Math.FusedMultiplyAdd(a.High, factor, -product)
                    + a.Low * factor
            );
        }
    }
}

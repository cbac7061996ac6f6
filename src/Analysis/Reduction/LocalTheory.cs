using MathNet.Numerics.Providers.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// The reduction in numbers. With u = M⁻ᵀv and w_i = v_i·V_i,
/// <code>D = D0 + u·w/d,   χ = u′·w/d,   χ − D′ = −u·w′/d.</code>
/// Here v holds the speeds, V is the occupancy of the states (QV = 0), M is the decay of the mean heading, d is the
/// dimension, and a prime is d/dc. See "The reduction" in docs/theory.md.
/// </summary>
internal sealed class LocalTheory
{
    /// <summary>A solve with M that has not settled after this many passes counts as singular. Empirical.</summary>
    private const int MostRefinements = 12;

    /// <summary>A solve with M has settled once a pass changes it by no more than this share.</summary>
    private const double SettledShare = 1e-13;

    private readonly Chain chain;
    private readonly Formula[] weightFormulas;
    private readonly Tape weightTape;
    private Tape? slopeTape;

    public LocalTheory(Coefficients coefficients)
    {
        Coefficients = coefficients;
        chain = coefficients.Chain;
        weightFormulas = TransitionWeights.Formulas(coefficients);
        weightTape = new Tape(weightFormulas, "c");
    }

    public Coefficients Coefficients { get; }

    /// <summary>v. The derivatives in <see cref="At"/> presume that it does not depend on c.</summary>
    private double[] Speeds => Coefficients.ConstantSpeeds;

    public TransitionWeights WeightsAt(double c)
    {
        var weights = Evaluate(weightTape, c);
        weights.RemoveRounding();
        return weights;
    }

    /// <summary>Q, by which the states relax.</summary>
    public double[,] Q(TransitionWeights weights) => Relaxation(weights, order: 0);

    /// <summary>M, by which the mean heading relaxes.</summary>
    public double[,] M(TransitionWeights weights) => Relaxation(weights, order: 1);

    /// <summary>u, w and D; null where there is no one V.</summary>
    public LocalTransport? Transport(TransitionWeights weights)
    {
        if (chain.Occupancy(weights.Rates) is not { } occupancy)
            return null;

        double[] w = TimesSpeed(occupancy);
        TwofoldSum[] u = SolveWithM(weights, Speeds, transposed: true);
        return new(Array.ConvertAll(u, entry => entry.Value), w, Diffusion(u, w));
    }

    /// <summary>V, D, χ and χ − D′ at c, with exact derivatives.</summary>
    /// <exception cref="StudyException">There is no one V at this c.</exception>
    public ReducedCoefficients At(double c)
    {
        var weights = WeightsAt(c);
        var slopes = SlopesAt(c);
        if (chain.Occupancy(weights.Rates, slopes.Rates) is not { } occupancy)
            throw Chain.NoOccupancy(c);

        double[] w = TimesSpeed(occupancy.Values);
        TwofoldSum[] u = SolveWithM(weights, Speeds, transposed: true);
        TwofoldSum[] y = SolveWithM(weights, w, transposed: false);
        double netDrift = -TwofoldSum.Dot(u, TimesSpeed(occupancy.Slopes)) / Coefficients.Dimension;
        return new(occupancy.Values, Diffusion(u, w), DriftCoefficient(slopes, u, y), netDrift);
    }

    /// <summary>The durations of runs at some weights, whose V is given.</summary>
    public RunTimeDistribution RunTimes(TransitionWeights weights, double[] occupancy) =>
        new(chain, Coefficients.Dimension, weights, occupancy, Speeds);

    /// <summary>The derivative of each weight with respect to c.</summary>
    private TransitionWeights SlopesAt(double c)
    {
        slopeTape ??= new Tape(Array.ConvertAll(weightFormulas, formula => formula.Derivative("c")), "c");
        return Evaluate(slopeTape, c);
    }

    private TransitionWeights Evaluate(Tape tape, double c)
    {
        var packed = new double[weightFormulas.Length];
        tape.Evaluate([c], packed);
        return new(packed);
    }

    /// <summary>K_l = diag(decay by Dr + rate out) − [k·g_l], for l = 0 or 1.</summary>
    private double[,] Relaxation(TransitionWeights weights, int order)
    {
        var matrix = new double[chain.States, chain.States];
        for (int i = 0; i < chain.States; i++)
            matrix[i, i] = Coefficients.ConstantDecay(i, order);
        for (int k = 0; k < chain.Count; k++)
        {
            int from = chain.From[k];
            int to = chain.To[k];
            double leaving = weights.Rate(k);
            double arriving = order == 0 ? leaving : weights.Moment(k);
            if (from == to)
            {
                matrix[from, from] += leaving - arriving;
            }
            else
            {
                matrix[from, from] += leaving;
                matrix[to, from] -= arriving;
            }
        }
        return matrix;
    }

    private double Diffusion(TwofoldSum[] u, double[] w) =>
        Coefficients.Diffusivity + TwofoldSum.Dot(u, w) / Coefficients.Dimension;

    /// <summary>χ = u′·w/d = −uᵀM′y/d with y = M⁻¹w, summed transition by transition.</summary>
    private double DriftCoefficient(TransitionWeights slopes, TwofoldSum[] u, TwofoldSum[] y)
    {
        TwofoldSum sum = default;
        for (int k = 0; k < chain.Count; k++)
        {
            int from = chain.From[k];
            var gained = default(TwofoldSum).Plus(u[chain.To[k]], slopes.Moment(k));
            var net = gained.Plus(u[from], -slopes.Rate(k));
            sum = sum.Plus(y[from], net.Value);
        }
        return sum.Value / Coefficients.Dimension;
    }

    private double[] TimesSpeed(double[] values)
    {
        var product = new double[values.Length];
        for (int i = 0; i < product.Length; i++)
            product[i] = Speeds[i] * values[i];
        return product;
    }

    /// <summary>
    /// Solves M·x = right, or Mᵀ·x = right; x is NaN if it does not settle. Forming M rounds a slow turn away beside a
    /// fast exchange, so the solution is refined iteratively against the transitions themselves.
    /// </summary>
    private TwofoldSum[] SolveWithM(TransitionWeights weights, double[] right, bool transposed)
    {
        int n = chain.States;
        var solution = new TwofoldSum[n];
        if (Array.TrueForAll(right, value => value == 0))
            return solution;

        double[] factors = ByColumns(M(weights), transposed);
        var pivots = new int[n];
        LinearAlgebraControl.Provider.LUFactor(factors, n, pivots);

        double[] residual = [.. right];
        for (int pass = 0; pass < MostRefinements; pass++)
        {
            // The solve works in place.
            double[] correction = residual;
            LinearAlgebraControl.Provider.LUSolveFactored(1, factors, n, pivots, correction);
            for (int i = 0; i < n; i++)
                solution[i] = solution[i].Plus(TwofoldSum.Of(correction[i]), 1);
            if (!IsStillChanging(solution, correction))
                return solution;
            residual = Residual(weights, solution, right, transposed);
        }
        Array.Fill(solution, TwofoldSum.Of(double.NaN));
        return solution;
    }

    /// <summary>right − M·x, or right − Mᵀ·x, without forming M.</summary>
    private double[] Residual(TransitionWeights weights, TwofoldSum[] x, double[] right, bool transposed)
    {
        var residual = new TwofoldSum[x.Length];
        for (int i = 0; i < x.Length; i++)
            residual[i] = TwofoldSum.Of(right[i]).Plus(x[i], -Coefficients.ConstantDecay(i, 1));
        for (int k = 0; k < chain.Count; k++)
        {
            int from = chain.From[k];
            int to = chain.To[k];
            int row = transposed ? from : to;
            int column = transposed ? to : from;
            residual[from] = residual[from].Plus(x[from], -weights.Rate(k));
            residual[row] = residual[row].Plus(x[column], weights.Moment(k));
        }
        return Array.ConvertAll(residual, entry => entry.Value);
    }

    private static bool IsStillChanging(TwofoldSum[] solution, double[] correction)
    {
        double change = 0;
        double size = 0;
        for (int i = 0; i < solution.Length; i++)
        {
            change += Math.Abs(correction[i]);
            size += Math.Abs(solution[i].Value);
        }
        return change > SettledShare * size;
    }

    /// <summary>A square matrix, or its transpose, column after column.</summary>
    private static double[] ByColumns(double[,] matrix, bool transposed)
    {
        int n = matrix.GetLength(0);
        var entries = new double[n * n];
        for (int column = 0; column < n; column++)
        {
            for (int row = 0; row < n; row++)
                entries[column * n + row] = transposed ? matrix[column, row] : matrix[row, column];
        }
        return entries;
    }
}

using MathNet.Numerics.Providers.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// The reduction in numbers. With u = M⁻ᵀv and w_i = v_i·V_i,
/// <code>D = D0 + u·w/d,   χ = u′·w/d,   χ − D′ = −u·w′/d.</code>
/// Here v holds the speeds, V is the occupancy of the states (QV = 0), M is the decay of the mean heading, d is the
/// dimension, and a prime is the derivative by one field. See "The reduction" in docs/theory.md.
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

    /// <summary>For each field, the weights' derivatives by it; made when first needed.</summary>
    private readonly Tape?[] slopeTapes;

    public LocalTheory(Coefficients coefficients)
    {
        Coefficients = coefficients;
        chain = coefficients.Chain;
        weightFormulas = LocalWeights.Formulas(coefficients);
        weightTape = new Tape(weightFormulas, coefficients.FieldNames);
        slopeTapes = new Tape?[coefficients.FieldNames.Length];
    }

    public Coefficients Coefficients { get; }

    /// <summary>The weights at one value of each field.</summary>
    public LocalWeights WeightsAt(params ReadOnlySpan<double> fields)
    {
        var weights = Evaluate(weightTape, fields);
        weights.RemoveRounding();
        return weights;
    }

    /// <summary>Q, by which the states relax.</summary>
    public double[,] Q(LocalWeights weights) => Relaxation(weights, order: 0);

    /// <summary>M, by which the mean heading relaxes.</summary>
    public double[,] M(LocalWeights weights) => Relaxation(weights, order: 1);

    /// <summary>u, w and D; null where there is no one V.</summary>
    public LocalTransport? Transport(LocalWeights weights)
    {
        if (chain.Occupancy(weights.Rates) is not { } occupancy)
            return null;

        double[] speeds = weights.Speeds;
        double[] w = Products(speeds, occupancy);
        TwofoldSum[] u = SolveWithM(weights, speeds, transposed: true);
        return new(Array.ConvertAll(u, entry => entry.Value), w, Diffusion(u, w));
    }

    /// <summary>V, D, χ and χ − D′ at a value of the only field, with exact derivatives.</summary>
    /// <exception cref="StudyException">There is no one V there.</exception>
    public ReducedCoefficients At(double c) => At([c], field: 0);

    /// <summary>V and D, and χ and χ − D′ for one of the fields, with exact derivatives.</summary>
    /// <param name="fields">The value of each field.</param>
    /// <param name="field">The index of the field by which derivatives are taken.</param>
    /// <exception cref="StudyException">There is no one V there.</exception>
    public ReducedCoefficients At(ReadOnlySpan<double> fields, int field)
    {
        var weights = WeightsAt(fields);
        var slopes = SlopesAt(fields, field);
        if (chain.Occupancy(weights.Rates, slopes.Rates) is not { } occupancy)
            throw chain.NoOccupancy(fields);

        double[] speeds = weights.Speeds;
        double[] w = Products(speeds, occupancy.Values);
        TwofoldSum[] u = SolveWithM(weights, speeds, transposed: true);
        TwofoldSum[] y = SolveWithM(weights, w, transposed: false);

        // w′ = v·V′ + v′·V
        double byOccupancy = TwofoldSum.Dot(u, Products(speeds, occupancy.Slopes));
        double bySpeed = TwofoldSum.Dot(u, Products(slopes.Speeds, occupancy.Values));
        double netDrift = -(byOccupancy + bySpeed) / Coefficients.Dimension;
        return new(occupancy.Values, Diffusion(u, w), DriftCoefficient(slopes, u, y), netDrift)
        {
            NetDriftBySpeed = -bySpeed / Coefficients.Dimension,
        };
    }

    /// <summary>The durations of runs at some weights, whose V is given.</summary>
    public RunTimeDistribution RunTimes(LocalWeights weights, double[] occupancy) =>
        new(chain, Coefficients.Dimension, weights, occupancy);

    /// <summary>The durations of runs at values of the fields that have one V.</summary>
    public RunTimeDistribution RunTimesAt(double[] fields)
    {
        var weights = WeightsAt(fields);
        return RunTimes(weights, chain.Occupancy(weights.Rates) ?? throw chain.NoOccupancy(fields));
    }

    /// <summary>The derivative of each weight by one field.</summary>
    private LocalWeights SlopesAt(ReadOnlySpan<double> fields, int field)
    {
        string[] names = Coefficients.FieldNames;
        slopeTapes[field] ??= new(Array.ConvertAll(weightFormulas, weight => weight.Derivative(names[field])), names);
        return Evaluate(slopeTapes[field]!, fields);
    }

    private LocalWeights Evaluate(Tape tape, ReadOnlySpan<double> fields)
    {
        var packed = new double[weightFormulas.Length];
        tape.Evaluate(fields, packed);
        return new(packed, chain.Count);
    }

    /// <summary>The rate at which rotational diffusion damps order l in a state.</summary>
    private double Decay(LocalWeights weights, int state, int order) =>
        weights.RotationalDiffusivity(state) * Coefficients.DecayPerRotation(order);

    /// <summary>K_l = diag(decay by Dr + rate out) − [k·g_l], for l = 0 or 1.</summary>
    private double[,] Relaxation(LocalWeights weights, int order)
    {
        var matrix = new double[chain.States, chain.States];
        for (int i = 0; i < chain.States; i++)
            matrix[i, i] = Decay(weights, i, order);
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

    /// <summary>χ = u′·w/d = (v′·y − uᵀM′y)/d with y = M⁻¹w, summed transition by transition.</summary>
    private double DriftCoefficient(LocalWeights slopes, TwofoldSum[] u, TwofoldSum[] y)
    {
        TwofoldSum sum = default;
        for (int k = 0; k < chain.Count; k++)
        {
            int from = chain.From[k];
            var gained = default(TwofoldSum).Plus(u[chain.To[k]], slopes.Moment(k));
            var net = gained.Plus(u[from], -slopes.Rate(k));
            sum = sum.Plus(y[from], net.Value);
        }
        for (int i = 0; i < chain.States; i++)
            sum = sum.Plus(y[i], slopes.Speed(i) - Decay(slopes, i, order: 1) * u[i].Value);
        return sum.Value / Coefficients.Dimension;
    }

    private static double[] Products(double[] speeds, double[] values)
    {
        var product = new double[values.Length];
        for (int i = 0; i < product.Length; i++)
            product[i] = speeds[i] * values[i];
        return product;
    }

    /// <summary>
    /// Solves M·x = right, or Mᵀ·x = right; x is NaN if it does not settle. Forming M rounds a slow turn away beside a
    /// fast exchange, so the solution is refined iteratively against the transitions themselves.
    /// </summary>
    private TwofoldSum[] SolveWithM(LocalWeights weights, double[] right, bool transposed)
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
    private double[] Residual(LocalWeights weights, TwofoldSum[] x, double[] right, bool transposed)
    {
        var residual = new TwofoldSum[x.Length];
        for (int i = 0; i < x.Length; i++)
            residual[i] = TwofoldSum.Of(right[i]).Plus(x[i], -Decay(weights, i, order: 1));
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

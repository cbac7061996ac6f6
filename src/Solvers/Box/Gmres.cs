namespace MarkovianRobots;

/// <summary>
/// Restarted GMRES (Saad, Iterative Methods for Sparse Linear Systems, section 6.5). Each cycle builds an orthonormal
/// basis from the residual by Arnoldi's process, and adds the combination of it that leaves the least residual. The
/// result is the same on any number of threads.
/// </summary>
/// <param name="size">The number of unknowns.</param>
/// <param name="memory">The bytes that the whole solve may use.</param>
/// <param name="threads">The threads for operations on vectors.</param>
/// <param name="cancellation">Checked in every iteration.</param>
internal sealed class Gmres(int size, double memory, int threads, CancellationToken cancellation)
{
    /// <summary>
    /// The vectors kept at first. Where that converges slowly, as it does when the rates vary widely, more are kept as
    /// far as the memory allows.
    /// </summary>
    public const int Kept = 17;

    private const int ShortestCycle = Kept - 1;
    private const int LongestCycle = 256;

    /// <summary>The basis may take a third of the memory.</summary>
    private const int MemoryPerBasisEntry = 3 * sizeof(double);

    // Empirical. A cycle is slow, and the next is twice as long, if it leaves this share of its residual or more.
    private const double SlowCycle = 0.05;

    // Empirical. A cycle that leaves this share or more is idle, and a solve stalls after too many in a row.
    private const double IdleCycle = 0.8;
    private const int MostIdleCycles = 4;
    private const int MostIterations = 5000;

    /// <summary>A cycle only estimates its residual, so it aims at this share of the goal. Empirical.</summary>
    private const double CycleGoal = 0.7;

    /// <summary>A vector that keeps less than this share of its squared norm is orthogonalised twice.</summary>
    private const double SevereCancellation = 1e-6;

    private readonly KrylovBasis basis = new(size, threads);
    private readonly int longestAffordable = LongestCycleIn(memory, size);
    private int cycleLength = ShortestCycle;

    /// <summary>The iterations of all solves so far.</summary>
    public int Iterations { get; private set; }

    /// <summary>Where to ask for the memory of vectors beyond those kept at first.</summary>
    public IMemoryShare? Share { get; init; }

    /// <summary>Improves x until the residual's norm is below the goal.</summary>
    /// <param name="residual">Writes the preconditioned residual of its first argument to its second.</param>
    /// <param name="apply">Writes the preconditioned operator times its first argument to its second.</param>
    /// <param name="x">The guess, and then the solution.</param>
    /// <param name="goal">Gives the goal for the present x.</param>
    /// <param name="patience">If given, the solve is broken off after so many iterations, or when it stalls.</param>
    /// <returns>False if it was broken off.</returns>
    public bool Solve(
        Action<double[], double[]> residual,
        Action<double[], double[]> apply,
        double[] x,
        Func<double> goal,
        int? patience = null
    )
    {
        int iterationsBefore = Iterations;
        int idleCycles = 0;
        double lastNorm = double.PositiveInfinity;
        while (true)
        {
            double[] firstVector = BasisVector(0);
            residual(x, firstVector);
            double norm = Math.Sqrt(basis.Project(firstVector, count: 1)[0]);
            double target = goal();
            if (norm <= target)
                return true;

            bool wasQuick = norm < SlowCycle * lastNorm;
            if (!wasQuick)
                cycleLength = Math.Min(longestAffordable, 2 * cycleLength);
            idleCycles = norm < IdleCycle * lastNorm ? 0 : idleCycles + 1;
            int iterations = Iterations - iterationsBefore;
            bool hasStalled = !double.IsFinite(norm) || idleCycles > MostIdleCycles || iterations > MostIterations;
            if (patience is not null && (hasStalled || iterations > patience))
            {
                cycleLength = ShortestCycle;
                return false;
            }
            if (hasStalled)
                throw Stalled(norm / target);

            lastNorm = norm;

            basis.Scale(firstVector, 1 / norm);
            basis.AddCombination(x, Cycle(apply, norm, CycleGoal * target));
        }
    }

    private static int LongestCycleIn(double memory, int size) =>
        (int)Math.Clamp(memory / MemoryPerBasisEntry / size, ShortestCycle, LongestCycle);

    private static double[] Negated(double[] values) => Array.ConvertAll(values, value => -value);

    /// <summary>Extends the basis from its first vector, and gives its weights in the best correction.</summary>
    private double[] Cycle(Action<double[], double[]> apply, double residualNorm, double target)
    {
        var leastSquares = new HessenbergLeastSquares(cycleLength, residualNorm);
        for (int k = 0; k < cycleLength && leastSquares.Residual > target; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            apply(BasisVector(k), BasisVector(k + 1));
            leastSquares.AddColumn(Orthonormalise(k + 1));
            Iterations++;
        }
        return leastSquares.Solve();
    }

    /// <summary>
    /// Makes a basis vector orthonormal to those before it, by classical Gram–Schmidt. Returns its components along
    /// them, and then the norm of what was left: a column of the Hessenberg matrix.
    /// </summary>
    private double[] Orthonormalise(int index)
    {
        double[] vector = BasisVector(index);
        double[] column = basis.Project(vector, count: index + 1);
        double squaredNormBefore = column[index];

        // The operator is close to the identity, so most of the vector cancels: its norm is measured, not inferred.
        double norm = Math.Sqrt(basis.AddCombination(vector, Negated(column[..index])));
        if (norm * norm < SevereCancellation * squaredNormBefore)
        {
            double[] leftOver = basis.Project(vector, count: index);
            norm = Math.Sqrt(basis.AddCombination(vector, Negated(leftOver)));
            Vectors.AddScaled(column, 1, leftOver);
        }
        if (norm > 0)
            basis.Scale(vector, 1 / norm);
        column[index] = norm;
        return column;
    }

    /// <summary>A vector of the basis, which is made if it is the next.</summary>
    private double[] BasisVector(int index)
    {
        if (index == basis.Count)
        {
            if (index >= Kept)
                Share?.Grow(sizeof(double) * (double)size);
            basis.Grow();
        }
        return basis[index];
    }

    private ConvergenceException Stalled(double timesGoal) =>
        new(
            $"The linear solver stalled with a residual {timesGoal.Text(2)} times its goal, so there is no result. "
                + "Rates or drifts that vary over many decades cause this; use a looser tolerance, or robots."
        )
        {
            LackedResources = longestAffordable < LongestCycle,
        };
}

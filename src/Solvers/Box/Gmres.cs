namespace MarkovianRobots;

/// <summary>Restarted GMRES. Sums run over fixed chunks in a fixed order, so the result is the same on any number of threads.</summary>
internal sealed class Gmres(int size, double memory, int threads, CancellationToken cancellation)
{
    /// <summary>The vectors kept at first. Where that converges slowly, as it does when the rates vary widely, more are kept as far as the memory allows.</summary>
    public const int Kept = 17;

    private const int Chunk = 4096;
    private const int MostKept = 256;
    private readonly List<double[]> basis = [];
    private readonly int longest = (int)Math.Clamp(memory / 24 / size, Kept - 1, MostKept),
        chunks = (size + Chunk - 1) / Chunk;
    private int restart = Kept - 1;

    public int Iterations { get; private set; }

    /// <summary>Where to ask for the memory of vectors beyond those kept at first.</summary>
    public IMemoryShare? Share { get; init; }

    /// <summary>
    /// Improves x until the residual's norm is below the goal. <paramref name="residual"/> writes the residual of an x, and
    /// <paramref name="apply"/> the operator times a vector; both include the preconditioner.
    /// </summary>
    public void Solve(
        Action<double[], double[]> residual,
        Action<double[], double[]> apply,
        double[] x,
        Func<double> goal
    )
    {
        double before = double.PositiveInfinity;
        for (int first = Iterations, idle = 0; ; )
        {
            residual(x, Basis(0));
            double norm = Math.Sqrt(Project(basis[0], 1)[0]),
                target = goal();
            if (norm <= target)
                return;
            idle = norm < 0.8 * before ? 0 : idle + 1;
            if (!(norm < 0.05 * before))
                restart = Math.Min(longest, 2 * restart);
            if (!double.IsFinite(norm) || idle > 4 || Iterations - first > 5000)
            {
                throw new ConvergenceException(
                    $"The linear solver stalled with a residual {(norm / target).Text(2)} times its goal, so there is no result. "
                        + "Rates or drifts that vary over many decades cause this; use a looser tolerance, or robots."
                )
                {
                    LackedResources = longest < MostKept,
                };
            }
            before = norm;
            Combine(basis[0], 1 / norm, []);
            Combine(x, 1, Cycle(apply, norm, 0.7 * target));
        }
    }

    // Arnoldi's process with Givens rotations; returns the weights of the basis vectors in the best correction.
    private double[] Cycle(Action<double[], double[]> apply, double norm, double target)
    {
        List<double[]> columns = [];
        double[] cosines = new double[restart],
            sines = new double[restart],
            right = new double[restart + 1];
        right[0] = norm;
        for (int k = 0; k < restart && Math.Abs(right[k]) > target; k++, Iterations++)
        {
            cancellation.ThrowIfCancellationRequested();
            apply(basis[k], Basis(k + 1));
            double[] column = Project(basis[k + 1], k + 2);
            double before = column[k + 1];
            // The operator is close to the identity, so most of the new vector cancels: its norm must be measured, not inferred.
            column[k + 1] = Math.Sqrt(Combine(basis[k + 1], 1, [.. column.Take(k + 1).Select(value => -value)]));
            if (column[k + 1] * column[k + 1] < 1e-6 * before)
            {
                double[] again = Project(basis[k + 1], k + 1);
                column[k + 1] = Math.Sqrt(Combine(basis[k + 1], 1, [.. again.Select(value => -value)]));
                Vectors.AddScaled(column, 1, again);
            }
            if (column[k + 1] > 0)
                Combine(basis[k + 1], 1 / column[k + 1], []);
            for (int i = 0; i <= k; i++)
            {
                if (i == k)
                    (cosines[k], sines[k]) = (
                        column[k] / double.Hypot(column[k], column[k + 1]),
                        column[k + 1] / double.Hypot(column[k], column[k + 1])
                    );
                (column[i], column[i + 1]) = (
                    cosines[i] * column[i] + sines[i] * column[i + 1],
                    cosines[i] * column[i + 1] - sines[i] * column[i]
                );
            }
            (right[k], right[k + 1]) = (cosines[k] * right[k], -sines[k] * right[k]);
            columns.Add(column);
        }
        for (int k = columns.Count - 1; k >= 0; k--)
        {
            right[k] /= columns[k][k];
            for (int i = 0; i < k; i++)
                right[i] -= columns[k][i] * right[k];
        }
        return right[..columns.Count];
    }

    private double[] Basis(int index)
    {
        if (index == basis.Count && index >= Kept)
            Share?.Grow(sizeof(double) * (double)size);
        if (index == basis.Count)
            basis.Add(GC.AllocateUninitializedArray<double>(size));
        return basis[index];
    }

    private double[] Project(double[] vector, int count) => Sums(count, (first, length, sums) =>
        {
            for (int i = 0; i < count; i++)
                sums[i] += Vectors.Dot(vector.AsSpan(first, length), basis[i].AsSpan(first, length));
        });

    // vector = scale·vector + Σ weights·basis; returns its squared norm.
    private double Combine(double[] vector, double scale, double[] weights) => Sums(1, (first, length, sums) =>
        {
            var part = vector.AsSpan(first, length);
            if (scale != 1)
                Vectors.Scale(part, scale, part);
            for (int i = 0; i < weights.Length; i++)
                Vectors.AddScaled(part, weights[i], basis[i].AsSpan(first, length));
            sums[0] += Vectors.Dot(part, part);
        })[0];

    private double[] Sums(int count, Action<int, int, double[]> add)
    {
        var parts = new double[Math.Min(chunks, 32)][];
        Workers.For(parts.Length, threads, part =>
        {
            parts[part] = new double[count];
            for (int chunk = part * chunks / parts.Length; chunk < (part + 1) * chunks / parts.Length; chunk++)
                add(chunk * Chunk, Math.Min(Chunk, size - chunk * Chunk), parts[part]);
        });
        foreach (double[] part in parts.Skip(1))
            Vectors.AddScaled(parts[0], 1, part);
        return parts[0];
    }
}

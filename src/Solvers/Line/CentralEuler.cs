using System.Diagnostics;
using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>The paper's scheme: P_i and m_i at the same centres, central differences, and forward Euler. Second order in space, first in time.</summary>
internal static class CentralEuler
{
    public static Evolution Evolve(
        Study study,
        IEnumerable<double> times,
        double? tolerance,
        IReadOnlyList<int>? bins,
        SolverOptions options,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        long started = Stopwatch.GetTimestamp(),
            steps = 0;
        Capabilities.Require(study, Technique.CentralEuler, Question.InTime);
        var binning = Binning.For(study.Arena, bins);
        var equation = new StudyEquation(study, Method.Master);
        var problem = new Problem(
            equation,
            Question.InTime,
            binning,
            Binning.SortedTimes(times, binning.Total),
            options with
            {
                Cells = options.Cells ?? [binning.Total * ((99 + binning.Total) / binning.Total)],
            },
            cancellation
        );
        int cells = LineGrids.FixedCells(problem)[0],
            n = study.Coefficients.States;
        double step = Limits.Positive(options.TimeStep ?? 1e-3, "time step"),
            width = study.Domain.Lengths[0] / cells,
            stable = StableStep(study, equation.Diagnosis.Exposure.Range, width);
        if (step > stable)
        {
            throw new StudyException(
                $"The time step {step.Text()} is unstable for central differences with forward Euler on {cells} cells.",
                stable > 1e-9 * step
                    ? $"Use a step below {(0.99 * stable).Text(2)}, or the adaptive scheme."
                    : "No step is stable for this study; use the adaptive scheme."
            );
        }
        Limits.AtMost(
            problem.Horizon / step * cells * n,
            1_000_000_000_000,
            "cell updates",
            "Use the adaptive scheme."
        );
        var reference = MasterEquation.Evolve(
            study,
            problem.Times,
            tolerance,
            bins,
            null,
            ProgressRelay.Part(progress, 0, 0.1),
            cancellation
        );

        // The staggered grid's start has the densities in the second half of each block.
        double[] start = new LineGrids(problem).Build(0, 1).Initial(),
            state = new double[2 * n * cells],
            next = new double[state.Length];
        for (int j = 0; j < cells; j++)
            start
                .AsSpan(
                    n
                        + 2
                            * n
                            * (
                                !study.Domain.IsPeriodic(0) ? j
                                : 2 * j < cells ? 2 * j
                                : 2 * (cells - j) - 1
                            ),
                    n
                )
                .CopyTo(state.AsSpan(2 * n * j));
        var theory = new LocalTheory(study.Coefficients);
        double[][] weights = [];
        List<double[]> frames = [];
        double time = 0;
        foreach (double target in problem.Times)
        {
            for (double taken; (taken = Math.Min(step, target - time)) > 1e-9 * step; time += taken)
            {
                if (steps == 0 || study.Arena.Changes || study.Arena.Travels)
                    weights =
                    [
                        .. Enumerable
                            .Range(0, cells)
                            .Select(j => theory.Weights(study.Arena.FieldAt([(j + 0.5) * width], time))),
                    ];
                Step(study, weights, width, taken, state, next);
                (state, next) = (next, state);
                if (++steps % 1024 > 0)
                    continue;
                cancellation.ThrowIfCancellationRequested();
                progress?.Report(0.1 + 0.9 * time / problem.Horizon);
            }
            frames.Add([
                .. state
                    .Chunk(2 * n)
                    .Select(cell => cell.Take(n).Sum())
                    .Chunk(cells / binning.Total)
                    .Select(bin => bin.Average()),
            ]);
        }
        double[] errors =
        [
            .. frames.Zip(reference.Densities, (values, exact) =>
                exact.ErrorEstimate!.Value
                + values.Zip(exact.Means, (a, b) => Math.Abs(a - b)).Sum() * binning.BinVolume
            ),
        ];
        double error = errors.Max();
        var run = reference.Run with
        {
            ErrorEstimate = error,
            Cells = [cells],
            Steps = steps,
            Elapsed = Stopwatch.GetElapsedTime(started),
        };
        if (!run.Converged)
            run = run.Warned([
                $"The central Euler scheme is {error.Text(2)} from the adaptive solution, more than the tolerance.",
            ]);
        return new(
            frames.Select(
                (values, i) =>
                    new Density(study, binning, values, run) { Time = problem.Times[i], ErrorEstimate = errors[i] }
            )
        );
    }

    private static void Step(Study study, double[][] weights, double width, double step, double[] state, double[] next)
    {
        var (coefficients, chain) = (study.Coefficients, study.Chain);
        int n = coefficients.States,
            cells = weights.Length;
        bool ring = study.Domain.IsPeriodic(0);
        // Beyond a reflecting wall, P is mirrored and m changes sign.
        double At(int cell, int i) =>
            cell >= 0 && cell < cells ? state[2 * n * cell + i]
            : ring ? state[2 * n * ((cell + cells) % cells) + i]
            : (i < n ? 1 : -1) * state[2 * n * Math.Clamp(cell, 0, cells - 1) + i];
        for (int j = 0; j < cells; j++)
        {
            var cell = next.AsSpan(2 * n * j, 2 * n);
            for (int i = 0; i < 2 * n; i++)
            {
                int partner = (i + n) % (2 * n);
                cell[i] =
                    At(j, i)
                    + step
                        / width
                        * (
                            coefficients.Diffusivity * (At(j + 1, i) - 2 * At(j, i) + At(j - 1, i)) / width
                            - coefficients.ConstantSpeeds[i % n] * (At(j + 1, partner) - At(j - 1, partner)) / 2
                        );
            }
            for (int k = 0; k < 2 * chain.Count; k++)
            {
                int arrow = k / 2,
                    shift = k % 2 * n;
                cell[shift + chain.From[arrow]] -= step * weights[j][arrow] * At(j, shift + chain.From[arrow]);
                cell[shift + chain.To[arrow]] +=
                    step * weights[j][k % 2 * chain.Count + arrow] * At(j, shift + chain.From[arrow]);
            }
        }
    }

    // Von Neumann's condition |1 − step·λ| ≤ 1 for every wave number, with the rates frozen at values across the field's range.
    private static double StableStep(Study study, Interval range, double width)
    {
        var (coefficients, theory) = (study.Coefficients, new LocalTheory(study.Coefficients));
        int n = coefficients.States;
        var fields = Enumerable
            .Range(0, 17)
            .Select(i => range.At(i / 16.0))
            .Concat(
                study.Chain.Transitions.Select(transition =>
                    new Extremes(transition.Rate, "c").Largest([range]).Point[0]
                )
            );
        double stable = double.PositiveInfinity;
        foreach (double[] weights in fields.Distinct().Select(theory.Weights))
        {
            double[,] q = theory.Matrix(weights, 0),
                m = theory.Matrix(weights, 1);
            for (int wave = 1; wave <= 32; wave++)
            {
                double phase = Math.PI * wave / 32,
                    drift = Math.Sin(phase) / width,
                    spread = coefficients.Diffusivity * (2 - 2 * Math.Cos(phase)) / (width * width);
                var symbol = CreateMatrix.Dense<double>(2 * n, 2 * n, (i, j) => (i == j ? spread : 0)
                    + (
                        i / n == j / n ? (i < n ? q : m)[i % n, j % n]
                        : i % n == j % n ? Math.Sign(j - i) * drift * coefficients.ConstantSpeeds[i % n]
                        : 0
                    ));
                foreach (
                    Complex rate in symbol.Evd().EigenValues.Where(rate => rate.Magnitude > 1e-9 * symbol.L1Norm())
                )
                    stable = Math.Min(stable, 2 * rate.Real / (rate.Magnitude * rate.Magnitude));
            }
        }
        return stable;
    }
}

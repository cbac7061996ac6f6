using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>Estimates the slowest relaxation time of a study, from which a simulation's burn-in is set.</summary>
internal static class Relaxation
{
    public static double Time(Study study, CancellationToken cancellation)
    {
        var arena = new Arena(study.Domain, study.Arena.Field);
        var diagnosis = Diagnosis.Of(study);
        double fastest = study.Coefficients.TopSpeed,
            crossing = fastest > 0
                ? Math.Min(
                    arena.Domain.Lengths.Max() / fastest,
                    arena.Domain.Lengths.Max() * arena.Domain.Lengths.Max() / study.Coefficients.Diffusivity
                )
                : 0;
        var equation = new StudyEquation(
            study.Arena.Travels && diagnosis.HasReduction ? new Study(study.Robot, arena, study.Start) : study,
            diagnosis.HasReduction ? Method.FokkerPlanck : Method.Master
        );
        var problem = new Problem(
            equation,
            Question.InTime,
            Binning.For(arena, [2]),
            [],
            new() { Threads = 1 },
            cancellation
        );
        double spatial;
        try
        {
            spatial = InverseIteration(problem);
        }
        catch (ConvergenceException)
        {
            spatial = problem.Scales.SlowTime;
        }
        // Without a reduction the slow modes oscillate, and the smallest modulus overstates their damping.
        return Math.Max(
            (diagnosis.HasReduction ? 1 : 3) * spatial + crossing / 2,
            Internal(study, diagnosis.Exposure.Range)
        );
    }

    // A perturbation without mass shrinks by 1/(1 + step·λ) in each implicit step, once the slowest mode is all that is left.
    private static double InverseIteration(Problem problem)
    {
        var grid = problem.Axes.Length == 1 ? new LineGrids(problem).Build(0, 1) : BoxGrids.Coarse(problem);
        grid.Accuracy = 1e-5;
        double step = problem.Scales.SlowTime,
            time = step;
        double[] flat = grid.NewState(),
            state = grid.NewState(),
            next = grid.NewState();
        var random = new Random(1);
        for (int i = 0; i < grid.Unknowns; i++)
            (flat[i], state[i]) = grid.HoldsMass(i) ? (1.0, random.NextDouble()) : (0, 0);
        grid.Normalised(flat);
        for (int pass = 0; pass < 7; pass++)
        {
            Vectors.AddScaled(state, -grid.Mass(state), flat);
            Vectors.Scale(state, 1 / grid.Norm(state), state);
            grid.Solve(0, step, state, next);
            time = step / Math.Max(1e-6, 1 / grid.Norm(next) - 1);
            (state, next, step) = (next, state, 10 * time);
        }
        return time;
    }

    // The slowest decay of the states, and of the mean heading, at a few values of the field.
    private static double Internal(Study study, Interval range)
    {
        var theory = new LocalTheory(study.Coefficients);
        double[][] samples =
        [
            .. Enumerable
                .Range(0, 9)
                .Select(i => theory.Weights(range.At((i + 0.5) / 9)))
                .Where(weights => weights.All(double.IsFinite)),
        ];
        IEnumerable<double> Times(double[] weights, int order)
        {
            var matrix = CreateMatrix.DenseOfArray(theory.Matrix(weights, order));
            return matrix
                .Evd()
                .EigenValues.Where(value => value.Real > 1e-11 * matrix.L1Norm())
                .Select(value => 1 / value.Real);
        }

        if (samples.Length == 0)
            return 0;
        double[] mean = [.. samples[0].Select((_, k) => samples.Average(weights => weights[k]))];
        // Where rates all but vanish a robot swims on to where they do not, so the worst place counts only up to a point.
        double typical = Times(mean, 0).Concat(Times(mean, 1)).DefaultIfEmpty().Max();
        return Math.Max(
            typical,
            Math.Min(30 * typical, samples.SelectMany(weights => Times(weights, 0)).DefaultIfEmpty().Max())
        );
    }
}

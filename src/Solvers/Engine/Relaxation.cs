using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// Estimates the slowest relaxation time of a study, from which a simulation's burn-in is set (see "Robots" in
/// docs/methods.md). It is the longer of two: that of the density in space, by inverse iteration on a coarse grid; and
/// that of the states and the mean heading, from the eigenvalues of Q and M. The factors are empirical.
/// </summary>
internal static class Relaxation
{
    /// <summary>
    /// Without a reduction the slow modes oscillate, and the smallest modulus overstates their damping. Their time is
    /// multiplied by this.
    /// </summary>
    private const double OscillationMargin = 3;

    /// <summary>More than one bin keeps an axis in the problem along which a point start spreads.</summary>
    private const int BinsAlongAxis = 2;

    private const int InverseIterations = 7;

    /// <summary>A rough estimate needs no more of an iterative solve.</summary>
    private const double SolveAccuracy = 1e-5;

    /// <summary>Each step is this many times the last estimate, so that the slowest mode soon stands out.</summary>
    private const double StepOverEstimate = 10;

    /// <summary>The least step·λ that is believed, which keeps the estimate finite and positive.</summary>
    private const double LeastDecayInStep = 1e-6;

    /// <summary>Fixed, so that a study always gets the same burn-in.</summary>
    private const int PerturbationSeed = 1;

    /// <summary>An eigenvalue below this share of its matrix's norm is a rounded zero, and does not decay.</summary>
    private const double ZeroEigenvalue = 1e-11;

    /// <summary>
    /// Where rates all but vanish a robot swims on to where they do not. So the slowest place counts only up to this
    /// multiple of the time at the mean rates.
    /// </summary>
    private const double MostLocalSlowdown = 30;

    public static double Time(Study study, CancellationToken cancellation)
    {
        var diagnosis = Diagnosis.Of(study);
        double margin = diagnosis.HasReduction ? 1 : OscillationMargin;
        var problem = SpatialProblem(study, diagnosis.HasReduction, cancellation);
        double inSpace = margin * SlowestTimeInSpace(problem) + CrossingTime(study) / 2;
        return Math.Max(inSpace, SlowestInternalTime(study));
    }

    /// <summary>The time to swim across the arena, or to diffuse if that is faster; zero if none swims.</summary>
    private static double CrossingTime(Study study)
    {
        double topSpeed = study.Until(0).TopSpeed;
        double length = study.Domain.Lengths.Max();
        return topSpeed > 0 ? Math.Min(length / topSpeed, length * length / study.Coefficients.Diffusivity) : 0;
    }

    /// <summary>The reduced equation, with the field held still; without one, the master equation.</summary>
    private static Problem SpatialProblem(Study study, bool hasReduction, CancellationToken cancellation)
    {
        var stillArena = new Arena(study.Domain, study.Fields.Definitions);
        var solved = hasReduction && study.Arena.Travels ? new Study(study.Robot, stillArena, study.Start) : study;
        var equation = new StudyEquation(solved, hasReduction ? Method.FokkerPlanck : Method.Master);
        var binning = Binning.For(stillArena, [BinsAlongAxis]);
        return new(equation, Question.InTime, binning, times: [], new() { Threads = 1 }, cancellation);
    }

    private static double SlowestTimeInSpace(Problem problem)
    {
        try
        {
            return InverseIteration(problem);
        }
        catch (ConvergenceException)
        {
            return problem.Scales.SlowTime;
        }
    }

    // Once only the slowest mode is left, each implicit step shrinks a perturbation without mass by 1/(1 + step·λ).
    private static double InverseIteration(Problem problem)
    {
        var grid = problem.IsAlongOneAxis ? new LineGrids(problem).Build(0, 1) : BoxGrids.Coarse(problem);
        grid.Accuracy = SolveAccuracy;
        var random = new Random(PerturbationSeed);
        double[] flat = grid.Normalised(StateWithDensities(grid, () => 1));
        double[] perturbation = StateWithDensities(grid, random.NextDouble);
        double[] next = grid.NewState();

        double step = problem.Scales.SlowTime;
        double relaxationTime = step;
        for (int iteration = 0; iteration < InverseIterations; iteration++)
        {
            Vectors.AddScaled(perturbation, -grid.Mass(perturbation), flat);
            Vectors.Scale(perturbation, 1 / grid.Norm(perturbation), perturbation);
            grid.Solve(time: 0, step, perturbation, next);

            double decayInStep = 1 / grid.Norm(next) - 1;
            relaxationTime = step / Math.Max(LeastDecayInStep, decayInStep);
            step = StepOverEstimate * relaxationTime;
            (perturbation, next) = (next, perturbation);
        }
        return relaxationTime;
    }

    /// <summary>A state with given values for its densities, in order, and zero for its higher moments.</summary>
    private static double[] StateWithDensities(Discretisation grid, Func<double> nextValue)
    {
        double[] state = grid.NewState();
        for (int unknown = 0; unknown < grid.Unknowns; unknown++)
        {
            if (grid.HoldsMass(unknown))
                state[unknown] = nextValue();
        }
        return state;
    }

    /// <summary>The slowest decay of the states, and of the mean heading, over a few values of the fields.</summary>
    private static double SlowestInternalTime(Study study)
    {
        var theory = new LocalTheory(study.Coefficients);
        List<LocalWeights> samples =
        [
            .. FieldProbes
                .Of(study, horizon: 0)
                .Select(fields => theory.WeightsAt(fields))
                .Where(weights => weights.AreFinite),
        ];
        if (samples.Count == 0)
            return 0;

        var mean = LocalWeights.Mean(samples);
        double typical = Math.Max(SlowestDecayTime(theory.Q(mean)), SlowestDecayTime(theory.M(mean)));
        double atSlowestPlace = samples.Max(weights => SlowestDecayTime(theory.Q(weights)));
        return Math.Max(typical, Math.Min(MostLocalSlowdown * typical, atSlowestPlace));
    }

    /// <summary>The largest 1/Re λ over the decaying modes of Q or M; zero if there are none.</summary>
    private static double SlowestDecayTime(double[,] relaxation)
    {
        var matrix = CreateMatrix.DenseOfArray(relaxation);
        double leastRate = ZeroEigenvalue * matrix.L1Norm();
        double slowest = 0;
        foreach (var eigenvalue in matrix.Evd().EigenValues)
        {
            if (eigenvalue.Real > leastRate)
                slowest = Math.Max(slowest, 1 / eigenvalue.Real);
        }
        return slowest;
    }
}

using System.Diagnostics;

namespace MarkovianRobots;

/// <summary>
/// Runs the paper's scheme, <see cref="CentralEulerGrid"/>, with a fixed step. It has no error estimate of its own, so
/// it is measured against the adaptive solution. See "The master equation" in docs/methods.md.
/// </summary>
internal static class CentralEuler
{
    private const double DefaultStep = 1e-3;

    /// <summary>By default, the cells are the first multiple of the bins from this number on.</summary>
    private const int FewestDefaultCells = 100;

    /// <summary>A time below this share of the step counts as none.</summary>
    private const double NegligibleStep = 1e-9;

    /// <summary>The step that a refusal suggests, as a share of the longest stable one.</summary>
    private const double SuggestedStep = 0.99;

    private const long MostCellUpdates = 1_000_000_000_000;
    private const int StepsBetweenReports = 1024;

    // The shares of the progress for the adaptive solution, and for the steps after it.
    private const double ReferenceShare = 0.1;
    private const double SteppingShare = 0.9;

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
        long started = Stopwatch.GetTimestamp();
        Capabilities.Require(study, Technique.CentralEuler, Question.InTime);
        var binning = Binning.For(study.Arena, bins);
        var equation = new StudyEquation(study, Method.Master);
        double[] sortedTimes = Binning.SortedTimes(times, binning.Total);
        var withCells = options with { Cells = options.Cells ?? [DefaultCells(binning.Total)] };
        var problem = new Problem(equation, Question.InTime, binning, sortedTimes, withCells, cancellation);

        int cells = LineGrids.FixedCells(problem)[0];
        double step = Limits.Positive(options.TimeStep ?? DefaultStep, "time step");
        RequireStable(study, problem.Horizon, cells, step);
        double cellUpdates = problem.Horizon / step * cells * study.Coefficients.States;
        Limits.AtMost(cellUpdates, MostCellUpdates, "cell updates", "Use the adaptive scheme.");

        var referenceProgress = ProgressRelay.Part(progress, 0, ReferenceShare);
        var reference = MasterEquation.Evolve(
            study,
            problem.Times,
            tolerance,
            bins,
            null,
            referenceProgress,
            cancellation
        );

        var grid = new CentralEulerGrid(problem, cells);
        List<double[]> frames = StepThroughTimes(grid, problem, step, progress);
        double[] errors = [.. frames.Zip(reference.Densities, (means, exact) => ErrorOf(means, exact, binning))];
        var run = Record(reference.Run, errors.Max(), grid, Stopwatch.GetElapsedTime(started));

        Density DensityOf(double[] means, int frame) =>
            new(study, binning, means, run) { Time = problem.Times[frame], ErrorEstimate = errors[frame] };
        return new(frames.Select(DensityOf));
    }

    private static int DefaultCells(int bins) => bins * ((FewestDefaultCells - 1 + bins) / bins);

    private static void RequireStable(Study study, double horizon, int cells, double step)
    {
        double width = study.Domain.Lengths[0] / cells;
        double stable = CentralEulerStability.LongestStep(study, horizon, width);
        if (step > stable)
        {
            string suggestion = (SuggestedStep * stable).Text(2);
            throw new StudyException(
                $"The time step {step.Text()} is unstable for central differences with forward Euler on {cells} cells.",
                stable > NegligibleStep * step
                    ? $"Use a step below {suggestion}, or the adaptive scheme."
                    : "No step is stable for this study; use the adaptive scheme."
            );
        }
    }

    /// <summary>The mean density in each bin at each of the problem's times, on which shorter steps land.</summary>
    private static List<double[]> StepThroughTimes(
        CentralEulerGrid grid,
        Problem problem,
        double step,
        IProgress<double>? progress
    )
    {
        List<double[]> frames = [];
        double time = 0;
        foreach (double target in problem.Times)
        {
            while (target - time > NegligibleStep * step)
            {
                double taken = Math.Min(step, target - time);
                grid.Step(time, taken);
                if (grid.Steps % StepsBetweenReports == 0)
                {
                    problem.Cancellation.ThrowIfCancellationRequested();
                    progress?.Report(ReferenceShare + SteppingShare * time / problem.Horizon);
                }
                time += taken;
            }
            frames.Add(grid.BinMeans(problem.Bins.Total));
        }
        return frames;
    }

    /// <summary>The L1 distance from the adaptive solution, plus that solution's own error.</summary>
    private static double ErrorOf(double[] means, Density reference, Binning binning)
    {
        double distance = means.Zip(reference.Means, (a, b) => Math.Abs(a - b)).Sum() * binning.BinVolume;
        return reference.ErrorEstimate!.Value + distance;
    }

    private static RunRecord Record(RunRecord reference, double error, CentralEulerGrid grid, TimeSpan elapsed)
    {
        var run = reference with { ErrorEstimate = error, Cells = [grid.Cells], Steps = grid.Steps, Elapsed = elapsed };
        if (run.Converged)
            return run;
        string warning =
            $"The central Euler scheme is {error.Text(2)} from the adaptive solution, more than the tolerance.";
        return run.Warned([warning]);
    }
}

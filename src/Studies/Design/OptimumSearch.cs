using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace MarkovianRobots;

/// <summary>
/// One search for the lowest cost in a <see cref="SearchBox"/>: a scan along Halton's sequence, and then Nelder and
/// Mead's simplex from the best few points. The cost is the objective, negated if that is to be made large, and is
/// infinite where the objective has no finite value.
/// </summary>
/// <remarks>
/// The simplex moves in angles θ with share = sin²θ, which keeps it inside the bounds. See Nelder and Mead, "A simplex
/// method for function minimization" (1965). The counts, steps and tolerances are empirical.
/// </remarks>
internal sealed class OptimumSearch(
    Func<IReadOnlyDictionary<string, double>, Study> build,
    SearchBox box,
    Objective objective,
    Method method,
    CancellationToken cancellation
)
{
    private const int ScanPointsPerParameter = 16;
    private const int SimplexStarts = 3;
    private const int SimplexIterationsPerParameter = 300;

    /// <summary>The size of the first simplex, in radians.</summary>
    private const double FirstStep = 0.1;

    private const double SimplexTolerance = 1e-9;

    /// <summary>The simplex is shown this in place of any larger scaled cost, an infinite one too.</summary>
    private const double LargestScaledCost = 1e6;

    // The share of the whole call that is reported as done.
    private const double ProgressOfScan = 0.3;
    private const double ProgressAfterFirstSimplex = 0.5;
    private const double ProgressOfEachSimplex = 0.2;

    private Trial best = new([], double.PositiveInfinity);
    private Exception? firstFailure;
    private int evaluations;

    /// <summary>Turns the objective into the cost, and back.</summary>
    private int Sign => objective.IsMaximised ? -1 : 1;

    /// <summary>Searches. If no point of the scan has a finite cost, it throws the first error that it met.</summary>
    public SearchOutcome Run(IProgress<double>? progress)
    {
        var scan = Scan(progress);
        if (scan.Count == 0)
            throw firstFailure ?? NowhereFinite();

        var scaledCost = ScaledCost(lowest: scan[0].Cost, highest: scan[^1].Cost);
        bool hasSettled = true;
        foreach (var (i, start) in scan.Take(SimplexStarts).Index())
        {
            double costBefore = best.Cost;
            bool hasConverged = Descend(scaledCost, start.Shares);

            // What counts is the simplex that found the best point.
            if (best.Cost < costBefore)
                hasSettled = hasConverged;
            progress?.Report(ProgressAfterFirstSimplex + ProgressOfEachSimplex * i);
        }
        return new(box.ValuesAt(best.Shares), Sign * best.Cost, evaluations, [.. Warnings(hasSettled)]);
    }

    private static double ShareOf(double angle) => Math.Pow(Math.Sin(angle), 2);

    private static double AngleOf(double share) => Math.Asin(Math.Sqrt(share));

    /// <summary>The points of the scan that have a finite cost, best first.</summary>
    private List<Trial> Scan(IProgress<double>? progress)
    {
        int points = ScanPointsPerParameter * box.Count;
        List<Trial> trials = [];
        for (int i = 0; i < points; i++)
        {
            progress?.Report(ProgressOfScan * i / points);
            trials.Add(Try(box.HaltonPoint(i + 1)));
        }
        return [.. trials.Where(trial => double.IsFinite(trial.Cost)).OrderBy(trial => trial.Cost)];
    }

    /// <summary>The cost at some angles, scaled to about one, because the simplex stops on relative changes.</summary>
    private IObjectiveFunction ScaledCost(double lowest, double highest)
    {
        // These keep the scale above zero where the scan found one cost throughout.
        const double LeastShareOfCost = 1e-6;
        const double LeastScale = 1e-300;
        double scale = Math.Max(highest - lowest, LeastShareOfCost * Math.Abs(lowest) + LeastScale);
        return ObjectiveFunction.Value(angles =>
        {
            var trial = Try([.. angles.Select(ShareOf)]);
            return Math.Min(LargestScaledCost, (trial.Cost - lowest) / scale);
        });
    }

    /// <summary>Runs one simplex, and returns whether it converged before its iterations ran out.</summary>
    private bool Descend(IObjectiveFunction scaledCost, double[] start)
    {
        var angles = CreateVector.Dense(Array.ConvertAll(start, AngleOf));
        var steps = CreateVector.Dense(box.Count, FirstStep);
        int mostIterations = SimplexIterationsPerParameter * box.Count;
        try
        {
            NelderMeadSimplex.Minimum(scaledCost, angles, steps, SimplexTolerance, mostIterations);
            return true;
        }
        catch (MaximumIterationsException)
        {
            return false;
        }
    }

    /// <summary>Evaluates a point, counts it, and keeps it if it is the best so far.</summary>
    private Trial Try(double[] shares)
    {
        cancellation.ThrowIfCancellationRequested();
        evaluations++;
        double cost = double.PositiveInfinity;
        try
        {
            double value = objective.Evaluate(build(box.ValuesAt(shares)), method, cancellation);
            if (double.IsFinite(value))
                cost = Sign * value;
        }
        catch (Exception error) when (error is StudyException or ConvergenceException)
        {
            firstFailure ??= error;
        }

        var trial = new Trial(shares, cost);
        if (cost < best.Cost)
            best = trial;
        return trial;
    }

    private IEnumerable<string> Warnings(bool hasSettled)
    {
        foreach (string name in box.NamesAtBounds(best.Shares))
            yield return $"{name} is at one of its bounds, so a wider range may do better.";
        if (!hasSettled)
            yield return "The search had not settled when it was stopped.";
    }

    private StudyException NowhereFinite() =>
        new($"The {objective.Name} is not finite anywhere within the bounds.", "Check the objective and the study.");

    private readonly record struct Trial(double[] Shares, double Cost);
}

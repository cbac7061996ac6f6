using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace MarkovianRobots;

/// <summary>Finds the best values of a study's parameters within bounds, and confirms them with the master equation.</summary>
public static class Optimiser
{
    private static readonly int[] Primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

    /// <summary>Optimises parameters of a study file. See the other overload.</summary>
    public static Optimum Run(
        StudyFile file,
        IReadOnlyDictionary<string, Interval> bounds,
        Objective objective,
        Method method = Method.FokkerPlanck,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        foreach (string name in bounds.Keys)
            file.Locating(() => file.Definitions.Known(name));
        return Run(file.With, bounds, objective, method, progress, cancellation);
    }

    /// <summary>
    /// Scans the box of bounds, then runs Nelder and Mead's simplex from the best three points. Values that give no valid study
    /// are avoided. Like any such search it may miss a narrow optimum.
    /// </summary>
    /// <param name="build">Builds the study from the parameters' values.</param>
    /// <param name="bounds">The range of each of up to 12 parameters.</param>
    /// <param name="objective">What is to be made large or small.</param>
    /// <param name="method">The equation that the search uses; by default the quick, reduced one.</param>
    /// <param name="progress">Receives the share done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the call.</param>
    public static Optimum Run(
        Func<IReadOnlyDictionary<string, double>, Study> build,
        IReadOnlyDictionary<string, Interval> bounds,
        Objective objective,
        Method method = Method.FokkerPlanck,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var ranges = bounds.ToList();
        if (
            ranges.Count is 0 or > 12
            || !ranges.TrueForAll(range => range.Value.Width is > 0 and < double.PositiveInfinity)
        )
            throw new StudyException(
                "The bounds are missing, more than 12, or not two finite numbers in increasing order.",
                "Give a low and a high value for each of 1 to 12 parameters."
            );
        // A range of several decades is searched in the logarithm.
        Dictionary<string, double> Values(double[] shares) =>
            ranges
                .Zip(shares)
                .ToDictionary(
                    pair => pair.First.Key,
                    pair =>
                        pair.First.Value is var (low, high) && low > 0 && high > 30 * low
                            ? Math.Clamp(low * Math.Pow(high / low, pair.Second), low, high)
                            : pair.First.Value.At(pair.Second)
                );
        (double Cost, double[] Shares) best = (double.PositiveInfinity, []);
        Exception? firstFailure = null;
        int evaluations = 0;
        double Cost(double[] shares)
        {
            cancellation.ThrowIfCancellationRequested();
            evaluations++;
            try
            {
                double cost =
                    (objective.IsMaximised ? -1 : 1) * objective.Evaluate(build(Values(shares)), method, cancellation);
                if (double.IsFinite(cost) && cost < best.Cost)
                    best = (cost, shares);
                return double.IsFinite(cost) ? cost : double.PositiveInfinity;
            }
            catch (Exception error) when (error is StudyException or ConvergenceException)
            {
                firstFailure ??= error;
                return double.PositiveInfinity;
            }
        }

        var scan = Enumerable
            .Range(1, 16 * ranges.Count)
            .Select(i => ranges.Select((_, axis) => Halton(i, Primes[axis])).ToArray())
            .Select(
                (shares, i) =>
                {
                    progress?.Report(0.3 * i / (16 * ranges.Count));
                    return (Shares: shares, Cost: Cost(shares));
                }
            )
            .Where(point => double.IsFinite(point.Cost))
            .OrderBy(point => point.Cost)
            .ToList();
        if (scan.Count == 0)
            throw firstFailure
                ?? new StudyException(
                    $"The {objective.Name} is not finite anywhere within the bounds.",
                    "Check the objective and the study."
                );

        // The cost is scaled to about one, because the simplex stops on relative changes; sin² keeps it inside the bounds.
        double scale = Math.Max(scan[^1].Cost - scan[0].Cost, 1e-6 * Math.Abs(scan[0].Cost) + 1e-300);
        var scaled = ObjectiveFunction.Value(angles =>
            Math.Min(1e6, (Cost([.. angles.Select(angle => Math.Pow(Math.Sin(angle), 2))]) - scan[0].Cost) / scale)
        );
        bool settled = true;
        foreach (var (i, start) in scan.Take(3).Index())
        {
            double before = best.Cost;
            try
            {
                NelderMeadSimplex.Minimum(
                    scaled,
                    CreateVector.Dense([.. start.Shares.Select(share => Math.Asin(Math.Sqrt(share)))]),
                    CreateVector.Dense(ranges.Count, 0.1),
                    1e-9,
                    300 * ranges.Count
                );
                settled |= best.Cost < before;
            }
            catch (MaximumIterationsException)
            {
                settled &= !(best.Cost < before);
            }
            progress?.Report(0.5 + 0.2 * i);
        }
        var values = Values(best.Shares);
        var optimum = new Optimum(
            build(values),
            values,
            objective,
            method,
            (objective.IsMaximised ? -1 : 1) * best.Cost,
            evaluations,
            [
                .. ranges
                    .Zip(best.Shares)
                    .Where(pair => pair.Second is < 1e-4 or > 1 - 1e-4)
                    .Select(pair => $"{pair.First.Key} is at one of its bounds, so a wider range may do better."),
                .. settled ? Array.Empty<string>() : ["The search had not settled when it was stopped."],
            ],
            cancellation
        );
        progress?.Report(1);
        return optimum;
    }

    private static double Halton(int index, int prime) =>
        index == 0 ? 0 : (index % prime + Halton(index / prime, prime)) / prime;
}

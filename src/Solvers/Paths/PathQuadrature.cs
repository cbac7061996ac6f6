namespace MarkovianRobots;

/// <summary>
/// The first terms of the master equation's series in the number of turns, from a point start: the robots that have
/// turned at most so often. They hold the sharp fronts, which no grid resolves. Each term is an integral over paths,
/// and is found by a quasi-Monte Carlo rule. See "The master equation in time" in docs/methods.md.
/// </summary>
/// <remarks>
/// Half of the replicates take steps twice as fine as the others. The scatter within a half is the rule's error, and
/// what the halves differ by beyond it is the steps' error. The current leaves out −D0·∇P.
/// </remarks>
/// <param name="rules">The problem, and the turns that are followed.</param>
/// <param name="times">
/// In increasing order, and above zero. For exits in all, take one by which no path is left.
/// </param>
/// <param name="distance">The distance between two <see cref="Snapshot"/>s.</param>
internal sealed class PathQuadrature(PathRules rules, double[] times, FrameDistance distance)
{
    public const int Replicates = 8;

    private const int Half = Replicates / 2;

    /// <summary>The paths of a replicate: at first, and at most. Sobol's rule is best at powers of two.</summary>
    private const long FirstPaths = 1 << 11;
    private const long MostPaths = 1L << 31;

    private const int FirstFineness = 6;

    /// <summary>
    /// The halves differ by their steps if they are this many times as far apart as scatter explains.
    /// </summary>
    private const double Significant = 1.6;

    /// <summary>
    /// By scatter alone, the mean is half as far from the truth as the halves are apart. The rest is margin.
    /// </summary>
    private const double ErrorOverScatter = 0.75;

    /// <summary>The empirical cost of a flight, in the units of <see cref="Discretisation.Work"/>.</summary>
    private const double WorkPerFlight = 70;

    /// <summary>A rough mass of the robots that are followed and still inside, at each time.</summary>
    public static double[] RoughMasses(PathRules rules, double[] times)
    {
        var tracer = new PathTracer(rules, times, FirstFineness, replicate: 0);
        tracer.Extend(FirstPaths);
        return Array.ConvertAll(tracer.Means(), values => new Snapshot(rules.Problem, values).Mass);
    }

    /// <summary>A <see cref="Snapshot"/> for each time, with an error below the goal if the work allows.</summary>
    public RefinedFrame[] Solve(double goal, double workLimit)
    {
        int fineness = FirstFineness;
        long paths = FirstPaths;
        int timesShown = 0;
        var tracers = NewTracers(fineness);
        while (true)
        {
            Workers.For(Replicates, rules.Problem.Threads, replicate => tracers[replicate].Extend(paths));
            double[][][] means = Array.ConvertAll(tracers, tracer => tracer.Means());
            Finding[] findings = [.. times.Select((_, i) => Compare(Array.ConvertAll(means, frames => frames[i])))];
            var worst = findings.MaxBy(finding => finding.Frame.Error)!;
            double nextWork = 2 * WorkPerFlight * tracers.Sum(tracer => tracer.Flights);
            if (worst.Frame.Error <= goal || nextWork > workLimit || paths == MostPaths)
                return Array.ConvertAll(findings, finding => finding.Frame);

            // Once may be chance.
            timesShown = worst.StepsShow ? timesShown + 1 : 0;
            paths *= 2;
            if (timesShown > 1 && (rules.Varies || rules.Noises > 0))
            {
                fineness *= 2;
                timesShown = 0;
                tracers = NewTracers(fineness);
            }
        }
    }

    private static double[] Mean(double[][] snapshots)
    {
        var mean = new double[snapshots[0].Length];
        foreach (double[] snapshot in snapshots)
            Vectors.AddScaled(mean, 1.0 / snapshots.Length, snapshot);
        return mean;
    }

    private PathTracer[] NewTracers(int fineness)
    {
        PathTracer Tracer(int replicate) => new(rules, times, replicate < Half ? 2 * fineness : fineness, replicate);
        return [.. Enumerable.Range(0, Replicates).Select(Tracer)];
    }

    private Finding Compare(double[][] replicates)
    {
        double ToNextInHalf(double[] own, int i) => distance(own, replicates[i / Half * Half + (i + 1) % Half]);
        double byScatter = replicates.Select(ToNextInHalf).Average() / Math.Sqrt(Half);
        double apart = distance(Mean(replicates[Half..]), Mean(replicates[..Half]));
        bool stepsShow = apart > Significant * byScatter;
        double error = stepsShow ? apart : ErrorOverScatter * Math.Max(apart, byScatter);
        return new(new(Mean(replicates), error, Peak: null), stepsShow);
    }

    private sealed record Finding(RefinedFrame Frame, bool StepsShow);
}

namespace MarkovianRobots;

/// <summary>
/// The steps in which paths are followed. None crosses a time that is read, or a switch of the field. The noise of a
/// step acts at once, as a kick.
/// </summary>
/// <remarks>
/// To first order in the noise, its effect is an integral over the time at which it acts. So the kicks of two steps lie
/// at Gauss's two nodes. What is left is of second order in both the step and the noise.
/// </remarks>
internal sealed class PathSchedule
{
    /// <summary>The fewest steps up to a time. Empirical, like the next two.</summary>
    private const int FewestSteps = 6;

    /// <summary>Steps for each crossing of the arena, and for each time in which Dr turns a heading round.</summary>
    private const double StepsPerCrossing = 2;
    private const double StepsPerRotation = 2;

    /// <summary>On the way to the exits, the first steps grow by this factor at a time.</summary>
    private const double StepGrowth = 4;

    /// <summary>A start counts as no nearer to a wall than this share of the axis.</summary>
    private const double LeastGap = 1e-4;

    /// <summary>The first of Gauss's two nodes in two steps, as a share of one: 1 − 1/√3.</summary>
    private const double FirstNode = 0.42264973081037424;

    /// <param name="rules">The rules.</param>
    /// <param name="times">The times to read, in increasing order and above zero.</param>
    /// <param name="parts">Into how many parts each of the coarsest steps is cut.</param>
    public PathSchedule(PathRules rules, double[] times, int parts)
    {
        List<double> ends = [0];
        List<Leg> legs = [];
        SortedSet<double> stops = [.. times, .. rules.Problem.Stops.Where(stop => stop > 0 && stop < times[^1])];
        if (rules is { FindsExits: true, Noises: > 0 })
            stops.UnionWith(StopsForExits(rules).TakeWhile(stop => stop < times[^1]));
        double leastPace = LeastPace(rules);
        foreach (double stop in stops)
        {
            double from = ends[^1];
            double coarsest = Math.Max(leastPace * (stop - from), FewestSteps * ((stop - from) / stop));
            int steps = rules.NeedsSteps ? parts * (int)Math.Ceiling(coarsest) : 1;
            double TimeAt(double step) => step == steps ? stop : from + (stop - from) * step / steps;
            for (int step = 0; step < steps; step++)
            {
                if (rules.Noises > 0)
                    legs.Add(new(TimeAt(step + KickShare(step, steps)), Kick: ends.Count - 1, Frame: null));
                else if (step > 0)
                    legs.Add(new(TimeAt(step), Kick: null, Frame: null));
                ends.Add(TimeAt(step + 1));
            }
            legs.Add(new(stop, Kick: null, Array.BinarySearch(times, stop) is >= 0 and int frame ? frame : null));
        }
        Ends = [.. ends];
        Legs = [.. legs];
        Bisections = rules.FindsExits ? [] : Bisect();
    }

    /// <summary>Zero, and the end of each step.</summary>
    public double[] Ends { get; }

    public int Steps => Ends.Length - 1;

    public Leg[] Legs { get; }

    /// <summary>
    /// Brownian motion is built from its coarsest features down, so the first coordinates count most.
    /// </summary>
    public Bisection[] Bisections { get; }

    /// <summary>In steps for a unit of time. Two rows of longer steps could agree by missing the same things.</summary>
    public static double LeastPace(PathRules rules)
    {
        var exposure = ((StudyEquation)rules.Problem.Equation).Diagnosis.Exposure;
        double[] lengths = rules.Problem.Arena.Domain.Lengths;
        double Crossings(int axis) =>
            (exposure.TopSpeed + Math.Abs(rules.Problem.Arena.Velocity[axis])) / lengths[axis];
        double Diffusions(int axis) => 2 * Math.PI * Math.PI * rules.Diffusivity / (lengths[axis] * lengths[axis]);

        double crossings = rules.SensedAxes.Select(Crossings).DefaultIfEmpty().Max();
        double diffusions = rules.SensedAxes.Union(rules.AbsorbingAxes).Select(Diffusions).DefaultIfEmpty().Max();
        double rotations = rules.HeadingNoises * exposure.RotationalDiffusivities.Max(range => range.High);
        return Math.Max(StepsPerCrossing * (crossings + diffusions), StepsPerRotation * rotations);
    }

    /// <summary>
    /// Noise decides the fate of robots that graze a wall, so it must act before the first of them leave.
    /// </summary>
    private static IEnumerable<double> StopsForExits(PathRules rules)
    {
        double GapAlong(int axis)
        {
            double length = rules.Problem.Arena.Domain.Lengths[axis];
            if (rules.Problem.Start.Point is not { } point)
                return length / (StepGrowth * StepGrowth);
            var unfolded = rules.Axes[axis];
            double gap = Math.Min(point[axis] - unfolded.Low.Position, unfolded.High.Position - point[axis]);
            return Math.Max(gap, LeastGap * length);
        }

        double nearest = rules.AbsorbingAxes.Select(GapAlong).DefaultIfEmpty(double.PositiveInfinity).Min();
        double stop = nearest / ((StudyEquation)rules.Problem.Equation).Diagnosis.Exposure.TopSpeed;
        while (true)
            yield return stop *= StepGrowth;
    }

    /// <summary>A step that is left over has its kick in the middle.</summary>
    private static double KickShare(int step, int steps)
    {
        if (int.IsOddInteger(step))
            return 1 - FirstNode;
        return step == steps - 1 ? 0.5 : FirstNode;
    }

    private Bisection[] Bisect()
    {
        List<Bisection> bisections = [];
        var spans = new Queue<(int Low, int High)>([(0, Steps)]);
        while (spans.TryDequeue(out var span))
        {
            int middle = (span.Low + span.High) / 2;
            if (middle == span.Low)
                continue;
            double share = (Ends[middle] - Ends[span.Low]) / (Ends[span.High] - Ends[span.Low]);
            double deviation = Math.Sqrt(share * (Ends[span.High] - Ends[middle]));
            bisections.Add(new(span.Low, middle, span.High, share, deviation));
            spans.Enqueue((span.Low, middle));
            spans.Enqueue((middle, span.High));
        }
        return [.. bisections];
    }

    /// <summary>
    /// Paths fly up to a time. Then they get the kick of a step, or are read for a frame, or neither.
    /// </summary>
    public readonly record struct Leg(double End, int? Kick, int? Frame);

    /// <summary>
    /// The motion at one of the <see cref="Ends"/>, given that at two others: its mean and deviation.
    /// </summary>
    public readonly record struct Bisection(int Low, int Middle, int High, double Share, double Deviation);
}

namespace MarkovianRobots;

/// <summary>
/// The master equation's series in the number of turns: its first terms, which hold the sharp fronts that no grid
/// resolves, or all of it. Each term is an integral over paths, and is found by a quasi-Monte Carlo rule. See "The
/// master equation in time" in docs/methods.md.
/// </summary>
/// <remarks>
/// Half of the replicates take steps twice as fine as the others, which gives a <see cref="PathError"/>. Each call goes
/// on from the paths of the calls before.
/// </remarks>
/// <param name="rules">The problem, and the turns that are followed.</param>
/// <param name="times">In increasing order, and above zero.</param>
/// <param name="distance">The distance between two <see cref="Snapshot"/>s, or two <see cref="ExitTotals"/>.</param>
internal sealed class PathQuadrature(PathRules rules, double[] times, FrameDistance distance)
{
    private const int Replicates = 16;
    private const int Half = Replicates / 2;

    /// <summary>The paths of a replicate: at first, and at most.</summary>
    private const long FirstPaths = 1 << 10;
    private const long MostPaths = 1L << 31;

    /// <summary>
    /// The paths grow by a factor between these, so that a lucky estimate is seldom the one to stop at.
    /// </summary>
    private const double LeastGrowth = 1.2;
    private const double MostGrowth = 4;

    /// <summary>Sobol's rule is best at powers of two, so counts are whole multiples of this share of one.</summary>
    private const int CountsPerOctave = 8;

    /// <summary>The work grows about as this power of the accuracy. For simulated robots it is 2. Empirical.</summary>
    private const double WorkExponent = 1.9;

    /// <summary>What is spent on foretelling the work: a few hundredths of a second.</summary>
    private const double PilotWork = 3e7;

    /// <summary>An outcome that none of N paths has met may still have this many Nths of the mass.</summary>
    private const double UnseenPaths = 3;

    // Empirical costs in the units of Discretisation.Work: of a flight for each axis, and for each step of the tape or
    // transition; and the factor for a search for jumps.
    private const double WorkPerAxis = 5.5;
    private const double WorkPerOperation = 0.25;
    private const double WorkForJumps = 3;

    /// <summary>On the way to the exits, a bundle goes on until its last path has ended. Empirical.</summary>
    private const double WorkForIdleLanes = 2.5;

    /// <summary>The work of paths at an effort of one, in nominal nanoseconds. Empirical.</summary>
    private const double MostWork = 1.5e11;

    private PathTracer[] fine = [];
    private PathTracer[] coarse = [];
    private int coarseParts = 1;
    private int replicatesMade;
    private double discardedWork;
    private RefinedFrame[] frames = [];

    /// <summary>In how many rounds in a row the steps have shown in the largest error.</summary>
    private int stepsShown;

    public static Shortfall OutOfWork { get; } =
        new("more paths need more work than the effort allows (raise --effort)", LackedResources: true);

    private double Error => frames.Max(frame => frame.Error);

    private double Work => WorkOf(fine) + WorkOf(coarse);

    /// <summary>
    /// Steps of second order leave 5/6 of the change. Beside a wall D0 is of first order, which leaves 3/2, and so may
    /// be the effect of Dr on the exits.
    /// </summary>
    private double BiasOverChange =>
        rules switch
        {
            { NeedsSteps: false } => 0,
            { DiffusesOut: true } or { FindsExits: true, Noises: > 0 } => 1.5,
            _ => 5.0 / 6,
        };

    public static double WorkLimit(Problem problem) => problem.Options.Effort * MostWork;

    /// <summary>Names the stage in which paths give the whole answer.</summary>
    public static IProgress<double>? Stage(IProgress<double>? progress) =>
        ProgressRelay.Stage(progress, $"{RunRecord.NameOf(Method.Master)}, paths");

    /// <summary>The memory for the sums of the replicates, and for their means.</summary>
    public static double Bytes(Problem problem, int times) =>
        2.0 * Replicates * sizeof(double) * times * Snapshot.Length(problem);

    /// <summary>A rough mass of the robots that are followed and still inside, at each time.</summary>
    public static double[] RoughMasses(PathRules rules, double[] times)
    {
        var tracer = new PathTracer(rules, times, parts: 1, replicate: 0);
        tracer.Extend(2 * FirstPaths);
        return Array.ConvertAll(tracer.Means(), values => new Snapshot(rules.Problem, values).Mass);
    }

    /// <summary>About the work that a goal will take, in the units of <see cref="Discretisation.Work"/>.</summary>
    public double WorkFor(double goal)
    {
        Solve(goal, PilotWork);
        return Work * Math.Pow(Error / goal, WorkExponent);
    }

    /// <summary>A <see cref="Snapshot"/> for each time, with an error below the goal if the work allows.</summary>
    public RefinedFrame[] Solve(double goal, double workLimit, IProgress<double>? progress = null)
    {
        if (frames.Length == 0)
        {
            fine = NewHalf(2 * coarseParts);
            coarse = NewHalf(coarseParts);
            ExtendTo(FirstPaths);
        }
        double shareDone = 0;
        while (Error > goal && fine[0].Paths < MostPaths)
        {
            // Once may be chance.
            bool refines = stepsShown > 1;
            double wanted = Math.Pow(Error / goal, WorkExponent);
            double affordable = (workLimit - discardedWork) / Work;
            if (affordable < (refines ? 2 : LeastGrowth))
                break;

            shareDone = Math.Max(shareDone, 1 / Math.Min(wanted, affordable));
            progress?.Report(shareDone);
            if (refines)
                HalveSteps();
            else
                Grow(Math.Min(affordable, Math.Clamp(wanted, LeastGrowth, stepsShown > 0 ? 2 : MostGrowth)));
        }
        return frames;
    }

    private double WorkOf(PathTracer[] tracers)
    {
        double operations = rules.Tape.Slots + rules.Chain.Count;
        double perFlight = WorkPerAxis * rules.Dimension + WorkPerOperation * operations;
        double factor = (rules.MayJump ? WorkForJumps : 1) * (rules.FindsExits ? WorkForIdleLanes : 1);
        return factor * perFlight * tracers.Sum(tracer => tracer.Flights);
    }

    private PathTracer[] NewHalf(int parts) =>
        [.. Enumerable.Range(0, Half).Select(_ => new PathTracer(rules, times, parts, replicatesMade++))];

    /// <summary>The fine half becomes the coarse one.</summary>
    private void HalveSteps()
    {
        discardedWork += WorkOf(coarse);
        coarseParts *= 2;
        coarse = fine;
        fine = NewHalf(2 * coarseParts);
        stepsShown = 0;
        ExtendTo(coarse[0].Paths);
    }

    private void Grow(double factor)
    {
        double paths = Math.Min(MostPaths, factor * fine[0].Paths);
        double unit = Math.ScaleB(1.0 / CountsPerOctave, Math.ILogB(paths));
        ExtendTo((long)(unit * Math.Round(paths / unit)));
    }

    private void ExtendTo(long paths)
    {
        PathTracer[] tracers = [.. fine, .. coarse];
        Workers.For(Replicates, rules.Problem.Threads, replicate => tracers[replicate].Extend(paths));
        double[][][] means = Array.ConvertAll(tracers, tracer => tracer.Means());

        frames = new RefinedFrame[times.Length];
        var errors = new PathError[times.Length];
        double unseen = UnseenPaths / (Replicates * paths);
        for (int frame = 0; frame < times.Length; frame++)
        {
            double[][] replicates = Array.ConvertAll(means, snapshots => snapshots[frame]);
            errors[frame] = PathError.Of(replicates[..Half], replicates[Half..], distance, BiasOverChange);
            frames[frame] = new(PathError.Mean(replicates), Math.Max(unseen, errors[frame].Total), Peak: null);
        }
        stepsShown = errors.MaxBy(error => error.Total).StepsShow ? stepsShown + 1 : 0;
    }
}

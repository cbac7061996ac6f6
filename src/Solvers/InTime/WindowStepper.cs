namespace MarkovianRobots;

/// <summary>
/// Steps the master equation on a <see cref="WindowGrid"/> by Runge and Kutta's classical method. The steps are as
/// long as is stable, but shrink with the level in any case, so that the differences between levels measure them too.
/// </summary>
/// <remarks>
/// With y₁ = u + h/2·A·u, y₂ = u + h/2·A·y₁ and y₃ = u + h·A·y₂, a step gives (y₁ + 2y₂ + y₃ − u)/3 + h/6·A·y₃.
/// </remarks>
internal sealed class WindowStepper
{
    /// <summary>u, y₁, y₂ and y₃.</summary>
    public const int StageVectors = 4;

    /// <summary>On fewer unknowns, more threads do not pay. Empirical.</summary>
    private const int FewestUnknownsForThreads = 200_000;

    /// <summary>Stage times keep this share of a span from its ends, where a field may switch.</summary>
    private const double SwitchMargin = 1e-11;

    private readonly WindowGrid grid;
    private readonly BlockMemory memory = new();
    private readonly WindowOperator motion;
    private readonly WindowReader reader;
    private readonly double[] tallies;
    private readonly double stableStep;

    // Places in the memory: u; y₁, y₂ and y₃; and two blocks for each thread.
    private readonly int unknowns;
    private readonly int[] stages;
    private readonly (int Slope, int Flux)[] workspaces;

    private double time;

    public WindowStepper(WindowPlan plan, GridResolution resolution)
    {
        grid = new(plan, resolution);
        motion = new(grid, memory);
        reader = new(grid, memory, motion);
        tallies = new double[Snapshot.TallyCount(Problem)];
        stableStep = plan.StableStep(resolution);

        int length = grid.Blocks * grid.Nodes;
        unknowns = memory.Reserve(length);
        stages = [.. Enumerable.Range(1, StageVectors - 1).Select(_ => memory.Reserve(length))];
        int threads = length < FewestUnknownsForThreads ? 1 : Math.Min(Problem.Threads, grid.Blocks);
        workspaces =
        [
            .. Enumerable.Range(0, threads).Select(_ => (memory.Reserve(grid.Nodes), memory.Reserve(grid.Nodes))),
        ];
        memory.Allocate();

        foreach (var (state, density) in WindowStart.Densities(grid).Index())
            density.CopyTo(memory.At(unknowns + grid.Offset(MasterBoxLayout.ConstantHarmonic, 0, state), grid.Nodes));
    }

    public long Steps { get; private set; }

    private Problem Problem => grid.Problem;

    /// <summary>Steps up to a time, and reports the time reached as a share of the plan's last.</summary>
    public void AdvanceTo(double target, IProgress<double>? progress)
    {
        int fewestSteps = grid.Plan.LevelOf(grid.Resolution.Level).Nodes;
        List<double> stops = Problem.Stops;
        while (time < target)
        {
            int next = stops.FindIndex(stop => stop > time);
            double end = next > 0 ? Math.Min(target, stops[next]) : target;
            double scale = Math.Min(end / 2, next > 0 ? stops[next] - stops[next - 1] : end);
            double from = time;
            long steps = (long)Math.Ceiling((end - from) / Math.Min(stableStep, scale / fewestSteps));
            var allowed = new Interval(from + SwitchMargin * (end - from), end - SwitchMargin * (end - from));
            for (long step = 1; step <= steps; step++)
            {
                Step(step == steps ? end : from + (end - from) * step / steps, allowed);
                progress?.Report(time / grid.Plan.Times[^1]);
            }
        }
    }

    /// <summary>The <see cref="Snapshot"/> of the last generation.</summary>
    public double[] Read()
    {
        motion.Prepare(time);
        var values = new double[Snapshot.Length(Problem)];
        var snapshot = new Snapshot(Problem, values);
        reader.ReadBins(unknowns, snapshot.Bins);
        tallies.CopyTo(snapshot.Tallies.All);
        return values;
    }

    public double MassAtCuts() => reader.MassAtCuts(unknowns);

    public Peak FindPeak() => reader.FindPeak(unknowns, time);

    private void Step(double end, Interval allowed)
    {
        Problem.Cancellation.ThrowIfCancellationRequested();
        double step = end - time;
        void Stage(double at, int source, double weight, int target, double factor, BlockTerm[] others)
        {
            motion.Prepare(Math.Clamp(at, allowed.Low, allowed.High));
            reader.AddRates(source, weight * step, new(tallies));
            Combine(source, target, factor * step, others);
        }

        BlockTerm[] start = [new(unknowns, 1)];
        BlockTerm[] blend =
        [
            new(unknowns, -1.0 / 3),
            new(stages[0], 1.0 / 3),
            new(stages[1], 2.0 / 3),
            new(stages[2], 1.0 / 3),
        ];
        Stage(time, source: unknowns, weight: 1.0 / 6, target: stages[0], factor: 0.5, start);
        Stage(time + step / 2, source: stages[0], weight: 1.0 / 3, target: stages[1], factor: 0.5, start);
        Stage(time + step / 2, source: stages[1], weight: 1.0 / 3, target: stages[2], factor: 1, start);
        Stage(end, source: stages[2], weight: 1.0 / 6, target: unknowns, factor: 1.0 / 6, blend);
        time = end;
        Steps++;
    }

    /// <summary>target = factor·A·source + Σ others. Each block is found by one thread alone.</summary>
    private void Combine(int source, int target, double factor, BlockTerm[] others)
    {
        // Neighbouring blocks share their sources, so a thread takes a run of them.
        const int RunsPerThread = 8;
        int run = 1 + grid.Blocks / (RunsPerThread * workspaces.Length);
        int taken = 0;
        void Work(int thread)
        {
            var (slope, flux) = workspaces[thread];
            int end;
            while ((end = Interlocked.Add(ref taken, run)) - run < grid.Blocks)
            {
                for (int block = end - run; block < Math.Min(end, grid.Blocks); block++)
                {
                    int offset = block * grid.Nodes;
                    motion.Apply(block, source, slope, flux);
                    memory.Sum(target + offset, new(slope, factor), offset, others, grid.Nodes);
                }
            }
        }
        Workers.For(workspaces.Length, workspaces.Length, Work);
    }
}

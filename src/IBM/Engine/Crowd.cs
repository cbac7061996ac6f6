namespace MarkovianRobots;

/// <summary>A robot's group within its crowd, its state, its time, and the weight of this sample of it.</summary>
internal readonly record struct Sighting(int Group, int State, double Time, double Weight);

/// <summary>Receives a robot's position in the field's frame.</summary>
internal delegate void Sample(ReadOnlySpan<double> position, Sighting sighting);

/// <summary>How a time average is sampled.</summary>
/// <param name="From">The end of the burn-in.</param>
/// <param name="To">The end of the run.</param>
/// <param name="Samples">About how many samples each robot gives.</param>
/// <param name="Groups">The groups of consecutive robots in the crowd, which must stay independent.</param>
internal sealed record Sampling(double From, double To, double Samples, int Groups);

/// <summary>What a run hands to each of its crowds.</summary>
/// <param name="Rules">The study's rules.</param>
/// <param name="Launcher">The start.</param>
/// <param name="Options">The seed and the scheme.</param>
/// <param name="Observed">The axes along which positions are read. Others need no moving, unless the field or a wall uses them.</param>
/// <param name="Cancellation">Stops the run.</param>
internal sealed record Setup(
    Rules Rules,
    Launcher Launcher,
    SimulationOptions Options,
    bool[] Observed,
    CancellationToken Cancellation
)
{
    /// <summary>The paper's fixed step.</summary>
    public const double PapersStep = 0.01;

    /// <summary>In a run to the robots' fates: what captures them or leaves them stuck.</summary>
    public Traps? Traps { get; init; }

    public double? FixedStep => Options.Scheme == SimulationScheme.FixedStep ? Options.TimeStep ?? PapersStep : null;

    public Walker Walker(long robot, Action<double>? runEnded = null) =>
        new(Rules, Launcher, Options.Seed, robot, FixedStep)
        {
            RunEnded = runEnded,
            Fates = Traps is null ? null : Fate.ByState(Traps, Rules.Coefficients.States),
        };
}

/// <summary>A bound on the length of a swarm's tables, known when it is compiled, so that a small table is looked up in registers without a branch.</summary>
internal interface ITableSize
{
    static abstract int Most { get; }
}

/// <summary>A batch of robots with consecutive numbers, run on one thread.</summary>
internal abstract class Crowd : IDisposable
{
    /// <summary>A batch of this many stays in the processor's first cache.</summary>
    public const int Size = 256;

    public long Ticks { get; protected set; }

    /// <summary>Called with the <see cref="Fate"/> of each robot that is done, and its time.</summary>
    public Action<int, double>? Exited { get; set; }

    /// <summary>A crowd of up to <see cref="Size"/> robots; or of more, which then take the places of those that exit.</summary>
    public static Crowd Create(Setup setup, long first, int count) =>
        setup.Options.Scalar || setup.FixedStep is not null ? new Walkers(setup, first, count)
        : setup.Options.Wide ? OnLanes<WideLanes>(setup, first, count)
        : Lanes.HasWide && !setup.Options.Portable ? OnLanes<WideLanes>(setup, first, count)
        : OnLanes<PortableLanes>(setup, first, count);

    /// <summary>Advances every robot to a time, or to its exit, and returns whether any is still inside.</summary>
    public abstract bool AdvanceTo(double time);

    /// <summary>Runs every robot to its <see cref="Fate"/>, at the latest at the horizon.</summary>
    public abstract void RunToFates(double horizon);

    /// <summary>Reports each robot that is inside.</summary>
    public abstract void Report(Sample sample);

    /// <summary>Runs through a window of time, with weighted samples of each robot's average over it.</summary>
    public abstract void Average(Sampling sampling, Sample sample, Action<double> progress);

    public virtual void Dispose() { }

    private static Crowd OnLanes<T>(Setup setup, long first, int count)
        where T : struct, ILanes<T> =>
        setup.Rules.Outcomes switch
        {
            <= 4 => new Swarm<T, Four>(setup, first, count),
            <= 8 => new Swarm<T, Eight>(setup, first, count),
            <= 16 => new Swarm<T, Sixteen>(setup, first, count),
            _ => new Swarm<T, Many>(setup, first, count),
        };

    private struct Four : ITableSize
    {
        public static int Most => 4;
    }

    private struct Eight : ITableSize
    {
        public static int Most => 8;
    }

    private struct Sixteen : ITableSize
    {
        public static int Most => 16;
    }

    private struct Many : ITableSize
    {
        public static int Most => int.MaxValue;
    }
}

/// <summary>Robots one at a time.</summary>
internal sealed class Walkers(Setup setup, long first, int count) : Crowd
{
    private readonly List<Walker> inside = [.. Enumerable.Range(0, count).Select(i => setup.Walker(first + i))];

    public override bool AdvanceTo(double time)
    {
        foreach (var walker in inside)
        {
            Ticks -= walker.Ticks;
            walker.AdvanceTo(time, setup.Cancellation);
            Ticks += walker.Ticks;
            if (walker.Exit is { } side)
                Exited?.Invoke(side, walker.Time);
        }
        inside.RemoveAll(walker => walker.Exit is not null);
        return inside.Count > 0;
    }

    public override void RunToFates(double horizon)
    {
        double firstCheck = setup.Traps is { MayStick: true } ? 1 / setup.Rules.Clocks.Max() : horizon;
        for (double until = Math.Min(firstCheck, horizon); AdvanceTo(until); until = Math.Min(2 * until, horizon))
        {
            bool IsDone(Walker walker)
            {
                bool stuck =
                    setup.Traps is { MayStick: true } traps && traps.Stuck(walker.Position, until)[walker.State];
                if (stuck || until == horizon)
                    Exited?.Invoke(stuck ? Fate.Stuck : Fate.Unfinished, until);
                return stuck || until == horizon;
            }
            inside.RemoveAll(IsDone);
        }
    }

    public override void Report(Sample sample) => Report(sample, groups: 1);

    public override void Average(Sampling sampling, Sample sample, Action<double> progress)
    {
        var (from, to, samples, groups) = sampling;
        for (int i = 0, total = (int)Math.Ceiling(samples); i < total; i++)
        {
            double time = from + (to - from) * (i + 0.5) / total;
            AdvanceTo(time);
            Report(sample, groups);
            progress(time / to);
        }
    }

    private void Report(Sample sample, int groups)
    {
        foreach (var walker in inside)
            sample(walker.Position, new((int)((walker.Number - first) * groups / count), walker.State, walker.Time, 1));
    }
}

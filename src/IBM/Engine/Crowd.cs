using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// A batch of robots with consecutive numbers, run on one thread: a <see cref="Swarm{T, TTables}"/> on vectors, or
/// <see cref="Walkers"/> one at a time.
/// </summary>
internal abstract class Crowd : IDisposable
{
    /// <summary>A batch of this many stays in the processor's first cache.</summary>
    /// <remarks>Seeded results depend on it: see <see cref="Ensemble"/>.</remarks>
    public const int Size = 256;

    /// <summary>The ticks or steps taken so far, as a measure of the work.</summary>
    public long Ticks { get; protected set; }

    /// <summary>The work of the strides in <see cref="RunToFates"/>, in strides of one robot in a full crowd.</summary>
    public long StrideWork { get; protected set; }

    /// <summary>Called with the <see cref="Fate"/> of each robot that is done, and its time.</summary>
    public Action<int, double>? FateMet { get; set; }

    /// <summary>
    /// A crowd of up to <see cref="Size"/> robots. For <see cref="RunToFates"/> there may be more, which then take the
    /// places of those that are done.
    /// </summary>
    public static Crowd Create(Setup setup, long firstRobot, int count)
    {
        var options = setup.Options;
        if (options.RunsOneAtATime)
            return new Walkers(setup, firstRobot, count);

        bool isWide = options.Wide || (Lanes.HasWide && !options.Portable);
        return isWide ? SwarmOn<WideLanes>(setup, firstRobot, count) : SwarmOn<PortableLanes>(setup, firstRobot, count);
    }

    /// <summary>Advances every robot to a time, or to its exit, and returns whether any is still inside.</summary>
    public abstract bool AdvanceTo(double time);

    /// <summary>Runs every robot to its <see cref="Fate"/>, at the latest at the horizon.</summary>
    public abstract void RunToFates(double horizon);

    /// <summary>Shows each robot that is inside.</summary>
    public abstract void Report(Observer observer);

    /// <summary>Runs through a window of time, with weighted samples of each robot's average over it.</summary>
    /// <param name="sampling">The window, and how it is sampled.</param>
    /// <param name="observer">Receives the samples.</param>
    /// <param name="progress">Receives the share of the time that all robots have covered.</param>
    public abstract void Average(Sampling sampling, Observer observer, Action<double> progress);

    public virtual void Dispose() { }

    /// <summary>The group of the robot at a place in a crowd of so many.</summary>
    [MethodImpl(Lanes.Inline)]
    protected static int GroupOf(long place, long count, int groups) => (int)(place * groups / count);

    private static Crowd SwarmOn<T>(Setup setup, long firstRobot, int count)
        where T : struct, ILanes<T> =>
        setup.Rules.Outcomes switch
        {
            <= 4 => new Swarm<T, ITableSize.Four>(setup, firstRobot, count),
            <= 8 => new Swarm<T, ITableSize.Eight>(setup, firstRobot, count),
            <= 16 => new Swarm<T, ITableSize.Sixteen>(setup, firstRobot, count),
            _ => new Swarm<T, ITableSize.Any>(setup, firstRobot, count),
        };
}

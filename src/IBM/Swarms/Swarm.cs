using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>Robots on whole vectors, one to a lane, advanced by thinning. <see cref="Walker"/> is its twin.</summary>
/// <typeparam name="T">The vectors.</typeparam>
/// <typeparam name="TTables">A bound on the number of outcomes.</typeparam>
/// <remarks>
/// <para>
/// The rates k(x, t) vary along a robot's path. So each state has a Poisson clock of constant rate Λ, at least the
/// sum of its rates anywhere, and a tick of that clock becomes a move with probability k/Λ. This is exact in time: see
/// docs/methods.md, "Robots", and Lewis and Shedler, "Simulation of nonhomogeneous Poisson processes by thinning"
/// (1979). Every robot has its own clock and its own time, so the lanes tick together but are not at one time.
/// </para>
/// <para>A tick is a few short passes over the rows of <see cref="SwarmMemory"/>, and allocates nothing:</para>
/// <list type="number">
/// <item>Draw the wait for the tick, and a random threshold (<see cref="SwarmThinning{T, TTables}.Wait"/>).</item>
/// <item>Fly for that long, and meet the walls (<see cref="SwarmFlight{T, TTables}"/>).</item>
/// <item>Evaluate the rates where the robots now are (<see cref="SwarmThinning{T, TTables}.EvaluateRates"/>).</item>
/// <item>Let the threshold pick a move, or nothing (<see cref="SwarmThinning{T, TTables}.Choose"/>).</item>
/// <item>Turn the heading as that move says (<see cref="SwarmTurns{T, TTables}"/>).</item>
/// </list>
/// <para>
/// A lane whose robot is done takes the next robot, or is left vacant. A vacant lane runs through the passes with the
/// others, and nothing reads it. Positions are in the field's frame.
/// </para>
/// </remarks>
internal sealed partial class Swarm<T, TTables> : Crowd
    where T : struct, ILanes<T>
    where TTables : struct, ITableSize
{
    // Looking for the end of a run takes a pass, and so does setting robots aside, so neither is done at every tick.
    // Both counts are empirical. Seeded results depend on them: see Ensemble.
    private const int TicksInRound = 4;
    private const int RoundsBetweenSettingAside = 8;

    private readonly Setup setup;
    private readonly SwarmMemory memory;
    private readonly RobotRows robots;
    private readonly SwarmThinning<T, TTables> thinning;
    private readonly SwarmFlight<T, TTables> flight;

    /// <summary>Null on a line, where the choice of a move also makes its turn.</summary>
    private readonly SwarmTurns<T, TTables>? turns;

    /// <summary>The swarm's robots have the numbers from this one on.</summary>
    private readonly long firstRobot;

    /// <summary>The number after that of its last robot.</summary>
    private readonly long endRobot;

    /// <summary>The robot that the next free lane takes.</summary>
    private long nextRobot;

    /// <summary>The passes run over so many lanes. Robots that have reached the limit are moved past them.</summary>
    private int activeLanes;

    /// <summary>The time to which the robots are being advanced.</summary>
    private double timeLimit;

    public Swarm(Setup setup, long firstRobot, int count)
    {
        this.setup = setup;
        this.firstRobot = firstRobot;
        endRobot = firstRobot + count;
        nextRobot = firstRobot;

        memory = new(setup, Math.Min(count, Size));
        robots = memory.Robots;
        thinning = new(setup.Rules, memory);
        flight = new(setup, memory);
        turns = setup.Rules.Arena.Dimension > 1 ? new(setup.Rules, memory) : null;
        try
        {
            for (int lane = 0; lane < memory.Capacity; lane++)
                Refill(lane);
        }
        catch
        {
            memory.Dispose();
            throw;
        }
    }

    public override void Dispose()
    {
        memory.Dispose();
        base.Dispose();
    }

    [MethodImpl(Lanes.Hot)]
    public override bool AdvanceTo(double time)
    {
        AimAt(time);
        for (long round = 1; EarliestTime() < time; round++)
        {
            BeginRound(round);
            for (int tick = 0; tick < TicksInRound; tick++)
            {
                FlyToNextTick<IWaits.Limited>();
                MakeMoves();
            }
        }

        activeLanes = memory.Capacity;
        return EarliestTime() < RobotRows.Vacant;
    }

    public override void Report(Observer observer)
    {
        for (int lane = 0; lane < memory.Capacity; lane++)
        {
            if (robots.IsOccupied(lane))
                Show(observer, lane, group: 0, weight: 1);
        }
    }

    /// <summary>Sets a new limit, and takes back the robots that were set aside at the old one.</summary>
    [MethodImpl(Lanes.Inline)]
    private void AimAt(double time)
    {
        timeLimit = time;
        activeLanes = memory.Capacity;
    }

    [MethodImpl(Lanes.Inline)]
    private void BeginRound(long round)
    {
        setup.Cancellation.ThrowIfCancellationRequested();

        // While robots still wait for a lane, the vectors are full anyway.
        if (round % RoundsBetweenSettingAside == 0 && nextRobot >= endRobot)
            SetAsideFinished();
    }

    /// <summary>Passes 1 and 2 of a tick.</summary>
    [MethodImpl(Lanes.Inline)]
    private void FlyToNextTick<TWaits>()
        where TWaits : struct, IWaits
    {
        Ticks += activeLanes;
        thinning.Wait<TWaits>(activeLanes, timeLimit);
        bool anyAbsorbed = flight.Fly(activeLanes);
        if (anyAbsorbed)
            RetireAbsorbed();
    }

    /// <summary>Passes 3 to 5.</summary>
    [MethodImpl(Lanes.Inline)]
    private void MakeMoves()
    {
        thinning.EvaluateRates(activeLanes);
        thinning.Choose(activeLanes);
        turns?.Turn(activeLanes);
    }

    [MethodImpl(Lanes.Inline)]
    private void Show(Observer observer, int lane, int group, double weight)
    {
        var position = robots.Position;
        var sighting = new Sighting(group, robots.StateOf(lane), robots.Time[lane], weight);
        observer([position[0][lane], position[1][lane], position[2][lane]], sighting);
    }
}

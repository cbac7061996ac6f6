namespace MarkovianRobots;

/// <summary>What a run hands to each of its crowds.</summary>
/// <param name="Rules">The study's rules.</param>
/// <param name="Launcher">The start.</param>
/// <param name="Options">The seed and the scheme.</param>
/// <param name="Observed">For each axis, whether positions along it are read. Only a swarm asks.</param>
/// <param name="Cancellation">Stops the run.</param>
internal sealed record Setup(
    Rules Rules,
    Launcher Launcher,
    SimulationOptions Options,
    bool[] Observed,
    CancellationToken Cancellation
)
{
    /// <summary>In a run to the robots' fates: what captures them or leaves them stuck.</summary>
    public Traps? Traps { get; init; }

    /// <summary>Whether the run looks for robots that will never meet another fate.</summary>
    public bool MayStick => Traps is { MayStick: true };

    /// <summary>Whether the result, the walls or a field depend on the position along an axis.</summary>
    public bool MustMoveAlong(int axis) =>
        Observed[axis] || Rules.Arena.Domain.MattersAlong(axis) || Rules.Arena.Fields.VariesAlong(axis);

    /// <summary>Whether a robot will provably never meet a wall or be captured.</summary>
    public bool IsStuck(ReadOnlySpan<double> position, double time, int state) =>
        MayStick && Traps!.Stuck(position, time)[state];
}

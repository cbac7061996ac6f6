namespace MarkovianRobots;

/// <summary>
/// A place on a line where robots keep pace with a travelling pattern of speed: v = |u|, and v falls in the direction
/// of travel. Without D0, robots that head that way close in on it from both sides until they turn.
/// </summary>
/// <remarks>
/// At the distance y their density goes as y^(s − 1), where s is the rate at which they break free over the slope |v′|.
/// With several states, s is the least eigenvalue of A·p = s·|v′|·p, where A is the matrix by which the states that are
/// locked there lose robots of that heading. See "Patterns that travel" in docs/theory.md.
/// </remarks>
/// <param name="Place">The place in the field's frame, in words.</param>
/// <param name="Grip">How hard it holds robots.</param>
internal sealed record PatternLock(string Place, LockGrip Grip)
{
    /// <summary>The finding, in words that can follow "because".</summary>
    public string Cause =>
        $"robots lock on to the travelling pattern at {Place}, where their speed equals the pattern's";

    public string Warning =>
        Grip switch
        {
            LockGrip.Pole or LockGrip.SteepPole => $"The density has a pole, because {Cause}. "
                + "Its integral is finite, but grids converge slowly, and the reduced equation misses it. "
                + "A diffusivity removes it.",
            LockGrip.ForEver => $"There is no stationary density, because {Cause}, and never turn there.",
        };

    /// <summary>The refusal of a stationary density; null if there is one.</summary>
    public StudyException? Refusal() =>
        Grip == LockGrip.ForEver
            ? new(
                Warning,
                "Let them turn, give a diffusivity, or ask for densities at given times (--times, or Evolve).",
                "speed"
            )
            : null;
}

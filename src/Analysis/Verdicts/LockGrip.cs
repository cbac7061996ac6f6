namespace MarkovianRobots;

/// <summary>How hard a <see cref="PatternLock"/> holds robots, in rising order.</summary>
internal enum LockGrip
{
    /// <summary>1/2 &lt; s ≤ 1: the density is infinite there.</summary>
    Pole,

    /// <summary>0 &lt; s ≤ 1/2: a grid's error, which falls as its cells' width to the power s, stays large.</summary>
    SteepPole,

    /// <summary>s = 0: robots never break free.</summary>
    ForEver,
}

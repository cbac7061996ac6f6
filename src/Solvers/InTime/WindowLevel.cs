namespace MarkovianRobots;

/// <summary>How finely a window is resolved: each of its elements is split into parts of some degree.</summary>
internal readonly record struct WindowLevel(int Parts, int Degree)
{
    /// <summary>The degree rises first. Above this one, the shorter time steps would eat the gain.</summary>
    private const int UsualDegree = 5;

    /// <summary>Behind a front the nodes count for more than the degree, so the levels rise less steeply.</summary>
    private const int DegreeBehindFronts = 4;

    private static readonly WindowLevel[] First = [new(1, 2), new(1, 3), new(1, 4), new(1, 6)];

    /// <summary>By degree: the norm of the derivative on an element of unit width, rounded up.</summary>
    private static readonly double[] WaveNumbers = [0, 2, 4.9, 8.7, 13.6, 19.8, 27.4];

    /// <summary>The nodes in an element of the window.</summary>
    public int Nodes => Parts * Degree;

    /// <summary>The highest wave number, times the width of an element of the window.</summary>
    public double WaveNumber => Parts * WaveNumbers[Degree];

    /// <summary>The width of such an element, over the length that a node on a wall stands for.</summary>
    public double WallNumber => Parts * Degree * (Degree + 1);

    /// <summary>Levels count from zero. After the first ones, the parts go 2, 3, 4, 6, 8, 12, ...</summary>
    public static WindowLevel Of(int level, bool isBehindFront)
    {
        if (level < First.Length)
            return First[level];

        var (doublings, odd) = Math.DivRem(level - First.Length, 2);
        return new((2 + odd) << doublings, isBehindFront ? DegreeBehindFronts : UsualDegree);
    }
}

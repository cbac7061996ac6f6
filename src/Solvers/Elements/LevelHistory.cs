namespace MarkovianRobots;

/// <summary>
/// One frame's answers from level to level of an <see cref="ElementLadder"/>, and the error of the last. Nothing is
/// extrapolated. The error is at least the last change, which is about the error of the level before.
/// </summary>
/// <param name="distance">Measures a change.</param>
/// <param name="isSmooth">Whether the solution is smooth, so that changes may be trusted to fall steeply.</param>
internal sealed class LevelHistory(FrameDistance distance, bool isSmooth)
{
    /// <summary>Two levels may agree by chance, so a change counts as at least this share of the one before.</summary>
    private const double LeastRatio = 0.3;

    private const double LeastRatioIfSmooth = 0.03;

    /// <summary>Changes still to come are summed as a geometric series, with a ratio of at most this.</summary>
    private const double MostRatio = 0.7;

    /// <summary>That sum is taken so many times.</summary>
    private const double Margin = 1.5;

    /// <summary>Changes below this that have stopped falling are rounding.</summary>
    private const double LargestRounding = 1e-10;

    /// <summary>Levels may agree exactly, but no answer is better than rounding.</summary>
    private const double LeastError = 1e-13;

    private readonly List<double> changes = [];
    private GridFrame? last;

    public double[] Values => last!.Values;

    public Peak? Peak { get; private set; }

    /// <summary>Infinite until there are three levels.</summary>
    public double Error { get; private set; } = double.PositiveInfinity;

    public bool IsRounding =>
        changes is [.., var before, var latest] && latest < LargestRounding && latest >= MostRatio * before;

    public void Add(GridFrame frame)
    {
        if (last is not null)
        {
            changes.Add(distance(last.Values, frame.Values));
            if (last.Peak is { } coarse && frame.Peak is { } fine)
                Peak = new(Judged(fine.Highest, coarse.Highest), Judged(fine.Lowest, coarse.Lowest), fine.IsShared);
        }
        last = frame;
        if (changes is not [.., var before, var latest])
            return;

        double ratio = latest < MostRatio * before ? latest / before : MostRatio;
        double toCome = latest * Math.Max(1, Margin * ratio / (1 - ratio));
        double ifByChance = before * (isSmooth ? LeastRatioIfSmooth : LeastRatio);
        Error = Math.Max(LeastError, Math.Max(toCome, ifByChance));
    }

    private static Extremum Judged(Extremum fine, Extremum coarse) =>
        fine with
        {
            RelativeError = Math.Abs((fine.Value - coarse.Value) / fine.Value),
        };
}

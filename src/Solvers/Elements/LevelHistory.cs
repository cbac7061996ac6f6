namespace MarkovianRobots;

/// <summary>
/// One frame's answers from level to level of an <see cref="ElementLadder"/>, and the error of the last. Nothing is
/// extrapolated. The changes still to come are taken as a geometric series. All constants are empirical.
/// </summary>
/// <param name="distance">Measures a change.</param>
/// <param name="roughness">What the solution holds.</param>
/// <param name="isErratic">
/// Whether the frame is a few numbers beside fronts. Their errors swing about zero, and no sum evens that out.
/// </param>
internal sealed class LevelHistory(FrameDistance distance, Roughness roughness, bool isErratic)
{
    /// <summary>The ratio of an error that falls with the first power of the nodes, as it does beside a jump.</summary>
    private const double MostRatio = 0.72;

    /// <summary>The series is taken so many times.</summary>
    private const double Margin = 1.5;

    /// <summary>
    /// Two levels may agree by chance, so a change counts as at least this share of what was expected.
    /// </summary>
    private const double LeastShareOfExpected = 0.7;

    /// <summary>For an erratic frame it counts as all that so many earlier changes lead one to expect.</summary>
    private const int ErraticMemory = 2;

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

    /// <summary>The ratio of one change to the one before that is to be expected at best.</summary>
    private double LeastRatio =>
        roughness switch
        {
            Roughness.None => 0.04,
            Roughness.Layers => 0.2,
            Roughness.Kinks => 0.55,
            Roughness.Jumps => MostRatio,
        };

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

        double ratio = Math.Max(LeastRatio, latest < MostRatio * before ? latest / before : MostRatio);
        double change = Math.Max(latest, LeastShareOfExpected * LeastRatio * before);
        for (int back = 1; isErratic && back <= Math.Min(ErraticMemory, changes.Count - 1); back++)
            change = Math.Max(change, Math.Pow(LeastRatio, back) * changes[^(back + 1)]);
        Error = Math.Max(LeastError, change * Math.Max(1, Margin * ratio / (1 - ratio)));
    }

    private static Extremum Judged(Extremum fine, Extremum coarse) =>
        fine with
        {
            RelativeError = Math.Abs((fine.Value - coarse.Value) / fine.Value),
        };
}

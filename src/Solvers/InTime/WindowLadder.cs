namespace MarkovianRobots;

/// <summary>
/// Raises the level of the elements or the angular order, whichever holds the larger error, until a goal is met.
/// </summary>
/// <remarks>
/// The dearest solve, of the finest level at the highest order, is never made. The answer is a base solve, plus what a
/// finer level changes, plus what a higher order changes. Each change measures the error of the base, and is taken
/// whole as the answer's. The further margins are empirical.
/// </remarks>
/// <param name="solves">The solves of one plan.</param>
/// <param name="distance">The distance between two <see cref="Snapshot"/>s.</param>
/// <param name="goals">The error allowed at each time.</param>
internal sealed class WindowLadder(WindowSolves solves, FrameDistance distance, double[] goals)
{
    /// <summary>The level of the first answer. There are two below it, since two levels can agree by chance.</summary>
    public const int FirstLevel = 2;

    /// <summary>A change is not believed to fall below the one before over this: at best, and beside fronts.</summary>
    private const double MostGain = 16;
    private const double MostGainAtFronts = 4;

    /// <summary>Where a jump cuts through elements, that gain is this, and errors get a margin.</summary>
    private const double MostGainAtJumps = 2;
    private const double MarginAtJumps = 1.5;

    /// <summary>Changes that shrink more slowly, or grow, are summed as a geometric series of this ratio.</summary>
    private const double SlowestShrinkage = 2.0 / 3;

    /// <summary>Too low an order slows the levels down, so at first they are expected to gain this much.</summary>
    private const double GainToCome = 64;

    /// <summary>Behind a front an order gains far more than a level, so its error is kept this much smaller.</summary>
    private const double OrderWeightBehindFronts = 2;

    /// <summary>Below this share of the work limit, the order is raised without knowing the level's error.</summary>
    private const double CheapShare = 0.1;

    /// <summary>If the larger part of the error cannot be lowered, one below this share of it is left too.</summary>
    private const double WorthwhileShare = 0.5;

    /// <summary>Solves may agree exactly, but no answer is better than this.</summary>
    private const double Rounding = 1e-15;

    /// <summary>An estimate below this has met the rounding of many steps.</summary>
    private const double RoundingFloor = 1e-12;

    private static readonly int[] Orders = [1, 3, 5, 7, 9, 13, 17, 23, 31, 43, 59, 81, AngularLadder.HighestOrder];

    private int level = FirstLevel;
    private int rung = 1;

    /// <summary>The level on which the orders below the rung were last compared.</summary>
    private int levelOfLowOrders = FirstLevel - 1;

    /// <summary>The dearest solve of the first answer that is worth having.</summary>
    public static GridResolution FirstSolve => new(FirstLevel, Orders[1]);

    private WindowPlan Plan => solves.Plan;

    private double GainLimit =>
        Plan.Planner.Smoothness switch
        {
            Smoothness.Smooth or Smoothness.Analytic => Plan.HasFronts ? MostGainAtFronts : MostGain,
            Smoothness.Kinked => MostGainAtFronts,
            Smoothness.Broken => MostGainAtJumps,
        };

    /// <summary>The best answer; null as soon as more than some mass is found at the window's cuts.</summary>
    public WindowAnswer? Climb(double mostAtCuts)
    {
        double expectedOfLevel = Excess(Changes(At(0, rung), At(1, rung))) / GainToCome;
        double share = CheapShare;
        while (true)
        {
            if (At(level - 1, rung - 1).MassAtCuts > mostAtCuts)
                return null;
            double mostOfOrder = Math.Max(0.5, expectedOfLevel) / (Plan.Paths is null ? 1 : OrderWeightBehindFronts);
            while (Excess(OrderErrors()) > mostOfOrder && Obstacle(level, rung + 1, share) is null)
                RaiseOrder();

            var answer = Answer();
            if (answer.Frames.Zip(goals).All(pair => pair.First.Error <= pair.Second))
                return answer;
            if (answer.Frames.Max(frame => frame.Error) < RoundingFloor)
                return answer with { Shortfall = Shortfall.Rounding };

            double ofLevel = Excess(LevelErrors());
            if (solves.HasRival && Obstacle(level + FewestLevelsToCome(ofLevel), rung, share: 1) is { } foreseen)
                return answer with { Shortfall = foreseen };
            if (Rise(ofLevel, Excess(OrderErrors())) is { } shortfall)
                return answer with { Shortfall = shortfall };

            expectedOfLevel = ofLevel / MostGainAtFronts;
            share = 1;
        }
    }

    private static Extremum Combined(Extremum origin, Extremum finer, Extremum higher)
    {
        if (finer.Value == 0)
            return finer;

        double value = finer.Value + higher.Value - origin.Value;
        double change = Math.Abs(finer.Value - origin.Value) + Math.Abs(higher.Value - origin.Value);
        return new(finer.Position, value, change / Math.Abs(value));
    }

    /// <summary>The error that a change stands for. The one before is zero if there was none.</summary>
    private static double Error(double before, double change, double gain)
    {
        double shrinkage = before > 0 ? Math.Min(SlowestShrinkage, change / before) : 0;
        return Math.Max(Math.Max(1, shrinkage / (1 - shrinkage)) * change, before / gain);
    }

    private WindowSolves.Solved At(int atLevel, int atRung) => solves[new(atLevel, Orders[atRung])];

    /// <summary>The largest error, as a multiple of its goal.</summary>
    private double Excess(double[] errors) => errors.Zip(goals, (error, goal) => error / goal).Max();

    private int FewestLevelsToCome(double excess) => excess > 1 ? (int)Math.Ceiling(Math.Log(excess, GainLimit)) : 0;

    /// <summary>Goes up one level or one rung, or else gives what stands in the way.</summary>
    private Shortfall? Rise(double ofLevel, double ofOrder)
    {
        var againstLevel = Obstacle(level + 1, rung, share: 1);
        var againstOrder = Obstacle(level, rung + 1, share: 1);
        bool levelIsWorse = ofLevel >= ofOrder;
        if (againstLevel is null && (levelIsWorse || (againstOrder is not null && ofLevel > WorthwhileShare * ofOrder)))
            level++;
        else if (againstOrder is null && ofOrder > WorthwhileShare * ofLevel)
            RaiseOrder();
        else
            return levelIsWorse ? againstLevel : Shortfall.Headings(Orders[rung], rung + 1 < Orders.Length);
        return null;
    }

    private void RaiseOrder()
    {
        rung++;
        levelOfLowOrders = level - 1;
    }

    private Shortfall? Obstacle(int atLevel, int atRung, double share) =>
        atRung == Orders.Length
            ? Shortfall.Headings(Orders[^1], lackedResources: false)
            : solves.Obstacle(new(atLevel, Orders[atRung - 1]), share)
                ?? solves.Obstacle(new(atLevel - 1, Orders[atRung]), share);

    private double[] LevelErrors()
    {
        double margin = Plan.Planner.Smoothness == Smoothness.Broken ? MarginAtJumps : 1;
        double[] before = Changes(At(level - 2, rung - 1), At(level - 1, rung - 1));
        double[] changes = Changes(At(level - 1, rung - 1), At(level, rung - 1));
        return [.. before.Zip(changes, (earlier, change) => margin * Error(earlier, change, GainLimit))];
    }

    private double[] OrderErrors()
    {
        // The change before is only a safeguard, and behind a front not worth a solve on each level.
        int lower = Plan.Paths is null ? level - 1 : levelOfLowOrders;
        double[] before = rung > 1 ? Changes(At(lower, rung - 2), At(lower, rung - 1)) : new double[goals.Length];
        double[] changes = Changes(At(level - 1, rung - 1), At(level - 1, rung));
        return [.. before.Zip(changes, (earlier, change) => Error(earlier, change, MostGain))];
    }

    /// <summary>The distance at each time.</summary>
    private double[] Changes(WindowSolves.Solved worse, WindowSolves.Solved better) =>
        [.. worse.Frames.Zip(better.Frames, (one, other) => distance(one.Values, other.Values))];

    private WindowAnswer Answer()
    {
        var origin = At(level - 1, rung - 1);
        var finer = At(level, rung - 1);
        var higher = At(level - 1, rung);
        double[] errors = [.. LevelErrors().Zip(OrderErrors(), (a, b) => Math.Max(Rounding, a + b + finer.MassAtCuts))];

        RefinedFrame FrameAt(int i)
        {
            double[] values = [.. finer.Frames[i].Values];
            Vectors.AddScaled(values, 1, higher.Frames[i].Values);
            Vectors.AddScaled(values, -1, origin.Frames[i].Values);
            if (finer.Frames[i].Peak is not { } peak)
                return new(values, errors[i], Peak: null);

            var ofOrigin = origin.Frames[i].Peak!;
            var ofHigher = higher.Frames[i].Peak!;
            var highest = Combined(ofOrigin.Highest, peak.Highest, ofHigher.Highest);
            var lowest = Combined(ofOrigin.Lowest, peak.Lowest, ofHigher.Lowest);
            return new(values, errors[i], new(highest, lowest, peak.IsShared));
        }
        RefinedFrame[] frames = [.. Enumerable.Range(0, goals.Length).Select(FrameAt)];
        return new(frames, Plan.Nodes(level), Orders[rung], finer.Steps, Shortfall: null);
    }
}

/// <summary>What spectral elements and paths give for some times.</summary>
/// <param name="Frames">A frame for each time.</param>
/// <param name="Nodes">The finest level's nodes along each of the problem's axes; null if paths gave all.</param>
/// <param name="Order">The highest angular order; null likewise.</param>
/// <param name="Steps">The time steps on the finest level.</param>
/// <param name="Shortfall">Why a goal was missed; null if none was.</param>
internal sealed record WindowAnswer(
    RefinedFrame[] Frames,
    double[]? Nodes,
    int? Order,
    long Steps,
    Shortfall? Shortfall
);

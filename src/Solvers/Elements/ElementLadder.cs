namespace MarkovianRobots;

/// <summary>Where an <see cref="ElementLadder"/> has ended.</summary>
/// <param name="Frames">A frame for each time, or a single one.</param>
/// <param name="Finest">The finest layout that was solved.</param>
/// <param name="Shortfall">Why the ladder stopped; null if it was because every frame met the tolerance.</param>
internal sealed record ElementResult(RefinedFrame[] Frames, ElementLayout Finest, Shortfall? Shortfall);

/// <summary>
/// Solves a problem on the levels of an <see cref="ElementPlan"/>, until the changes from level to level say that the
/// tolerance is met. A level is stepped only through the times that have not met it yet.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="plan">Its levels.</param>
/// <param name="request">What is asked of each.</param>
/// <param name="fronts">The robots that the grids leave out, at each of the problem's times.</param>
internal sealed class ElementLadder(Problem problem, ElementPlan plan, ElementRequest request, Fronts fronts)
{
    /// <summary>The work that a level may be expected to take at an effort of one. Empirical, like all below.</summary>
    private const double LevelWork = 1e10;

    /// <summary>A solve under way is given up at this multiple of its limit.</summary>
    private const double Overrun = 2;

    /// <summary>
    /// A time step's local error is the tolerance over this, and halves with each level, down to a limit.
    /// </summary>
    private const double FirstStepDivisor = 4;

    private const double MostStepDivisor = 1000;
    private const double LeastStepTolerance = 1e-13;

    /// <summary>A series is summed so many times more accurately than a step has to be.</summary>
    private const double SeriesDivisor = 30;

    /// <summary>So few bins are read as erratically as a survival curve.</summary>
    private const int FewBins = 4;

    private const double TightTolerance = 2e-6;
    private const int FirstLevelIfTight = 3;
    private const int ManyFaces = 12;

    private readonly LevelHistory[] histories =
    [
        .. Enumerable
            .Range(0, Math.Max(1, problem.Times.Length))
            .Select(_ => new LevelHistory(request.Distance, fronts.Rest, IsErratic(problem, fronts))),
    ];

    /// <summary>The work of the last level, over what was expected of it.</summary>
    private double workOverExpected = 1;

    /// <summary>Few nodes cannot meet a tight tolerance, unless there are so many knots that they have to.</summary>
    private int FirstLevel
    {
        get
        {
            bool isStaticLine = problem is { Arena.Dimension: 1, Question: Question.InTime, Equation.Changes: false };
            bool isSmoothInElements = plan.FixedFaces.Count < ManyFaces && fronts.Rest < Roughness.Kinks;
            return isStaticLine && isSmoothInElements && request.Tolerance <= TightTolerance ? FirstLevelIfTight : 0;
        }
    }

    /// <summary>Null if not even the levels for a first error estimate can be solved.</summary>
    public ElementResult? Climb(IProgress<double>? progress)
    {
        ElementLayout? finest = null;
        Shortfall? shortfall = null;
        for (int rung = 0; shortfall is null; rung++)
        {
            int level = FirstLevel + rung;
            int[] open =
            [
                .. Enumerable.Range(0, histories.Length).Where(frame => !(ErrorOf(frame) <= request.Tolerance)),
            ];
            if (open.Length == 0)
                break;

            shortfall = ReasonToStop(level, open);
            if (shortfall is not null)
                break;

            // Earlier times cost little on the way, and may have met the tolerance by chance.
            if (IsErratic(problem, fronts))
                open = [.. Enumerable.Range(0, open[^1] + 1)];

            var asked = problem.OnlyAt([.. problem.Times.Where((_, frame) => open.Contains(frame))]);
            var layout = plan.LayoutAt(level, asked, fronts);

            // How many levels are needed is not known, so each takes half of the progress that is left.
            var part = ProgressRelay.Part(progress, 1 - Math.ScaleB(1, -rung), 1 - Math.ScaleB(1, -rung - 1));
            shortfall = Solve(new(asked, layout), rung, open, part);
            finest = shortfall is null ? layout : finest;
        }

        if (Array.Exists(histories, history => !double.IsFinite(history.Error)))
            return null;
        return new([.. histories.Select(FrameOf)], finest!, shortfall);
    }

    private static bool IsErratic(Problem problem, Fronts fronts) =>
        fronts.Rest >= Roughness.Kinks && problem.Bins.Total <= FewBins;

    private double ErrorOf(int frame) => histories[frame].Error + (fronts.Frames?[frame].Error ?? 0);

    private RefinedFrame FrameOf(LevelHistory history, int frame)
    {
        double[] values = [.. history.Values];
        if (fronts.Frames is not null)
            Vectors.AddScaled(values, 1, fronts.Frames[frame].Values);
        return new(values, ErrorOf(frame), history.Peak);
    }

    private Shortfall? ReasonToStop(int level, int[] open)
    {
        if (Array.TrueForAll(open, frame => histories[frame].IsRounding))
            return Shortfall.Rounding;
        if (Array.TrueForAll(open, frame => histories[frame].Error < fronts.Frames?[frame].Error / 2))
            return Shortfall.Work;
        return level == ElementPlan.Levels ? Shortfall.Degree : null;
    }

    private Shortfall? Solve(ElementLine grid, int rung, int[] open, IProgress<double>? progress)
    {
        double limit = problem.Options.Effort * LevelWork;
        double expected = grid.ExpectedWork;
        if (grid.Bytes > problem.MemoryLimit)
            return Shortfall.Memory(grid.Bytes);
        if (expected * workOverExpected > limit)
            return Shortfall.Work;

        problem.Options.Share?.Exchange(grid.Bytes);
        double divisor = Math.Min(MostStepDivisor, Math.ScaleB(FirstStepDivisor, rung));
        double stepTolerance = Math.Max(LeastStepTolerance, request.Tolerance / divisor);
        grid.Accuracy = stepTolerance / SeriesDivisor;
        try
        {
            GridFrame[] frames = request.Answer(grid, new(stepTolerance, Overrun * limit, progress));
            if (!Array.TrueForAll(frames, frame => Array.TrueForAll(frame.Values, double.IsFinite)))
                return Shortfall.Stalled;
            foreach (var (frame, found) in open.Zip(frames))
                histories[frame].Add(found);
        }
        catch (ConvergenceException failure)
        {
            return failure.LackedResources ? Shortfall.Work : Shortfall.Stalled;
        }
        workOverExpected = expected > 0 ? Math.Min(grid.Work / expected, Overrun) : 1;
        return null;
    }
}

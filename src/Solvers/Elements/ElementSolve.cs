namespace MarkovianRobots;

/// <summary>
/// Solves a problem in time, or for exits, on spectral elements where they serve; and by a <see cref="Refinement"/> of
/// differences where they do not, or fall short. See "Along one axis" in docs/methods.md.
/// </summary>
internal static class ElementSolve
{
    /// <summary>In a closed slab with runs below this share of it, a few harmonics do better. Empirical.</summary>
    private const double ShortRun = 0.03;

    public static (RefinedFrame[] Frames, RunRecord Run) OrDifferences(
        Problem problem,
        ElementRequest request,
        IProgress<double>? progress
    )
    {
        (RefinedFrame[] Frames, RunRecord Run) ByDifferences(IProgress<double>? shown) =>
            new Refinement(problem, request.Tolerance, request.Answer, request.Distance, shown).Run();

        if (!Serves(problem))
            return ByDifferences(progress);

        ProgressRelay.Stage(progress, RunRecord.NameOf(Method.Master));
        var (result, hasFronts) = OnElements(problem, request, progress);
        if (result is null)
            return ByDifferences(progress);

        var answer = (result.Frames, Run: Record(problem, request.Tolerance, result));
        bool hasOpenSlab = problem.Arena.Dimension > 1 && problem.Arena.Domain.Absorbs;
        if (!answer.Run.Converged && !hasFronts && !hasOpenSlab)
            answer = BetterOf(answer, () => ByDifferences(shown: null));
        progress?.Report(1);
        return answer;
    }

    /// <summary>Polynomials cannot follow a jump or a kink that moves, or the pole where a speed vanishes.</summary>
    private static bool Serves(Problem problem)
    {
        if (problem is not { IsAlongOneAxis: true, Equation: { Method: Method.Master, Study: { } study } })
            return false;
        if (problem.HasFixedGrid || problem.Options.AngularOrder is not null)
            return false;
        if (problem.Features.HasLooseJumps || (problem.Features.HasLooseKinks && problem.Start.Point is null))
            return false;

        var exposure = study.Until(problem.Horizon);
        if (study.Coefficients.Diffusivity == 0 && Array.Exists(exposure.Speeds, range => range is { Low: <= 0, High: > 0 }))
            return false;

        double run = study.Dimension * problem.Scales.Diffusion / exposure.TopSpeed;
        return study.Dimension == 1 || study.Domain.Absorbs || run > ShortRun * problem.Bins.Size[0];
    }

    /// <summary>The times at which there are fronts have a ladder of their own, and the later ones another.</summary>
    private static (ElementResult? Result, bool HasFronts) OnElements(
        Problem problem,
        ElementRequest request,
        IProgress<double>? progress
    )
    {
        var plan = new ElementPlan(problem);
        var fronts = request.ValuesOf is null ? null : Fronts.Of(problem, plan, request);
        if (fronts is null)
            return (new ElementLadder(problem, plan, request, null).Climb(progress), false);

        int count = fronts.Frames.Length;
        double share = (double)count / problem.Times.Length;
        ElementResult? Climb(Range times, Fronts? known, double from, double to) =>
            new ElementLadder(problem.At(problem.Times[times]), plan, request, known).Climb(
                ProgressRelay.Part(progress, from, to)
            );

        var early = Climb(..count, fronts, 0, share);
        if (early is null || count == problem.Times.Length)
            return (early, true);
        if (Climb(count.., null, share, 1) is not { } late)
            return (null, true);

        var finest = early.Finest.Points > late.Finest.Points ? early.Finest : late.Finest;
        return (new([.. early.Frames, .. late.Frames], finest, early.Shortfall ?? late.Shortfall), true);
    }

    private static (RefinedFrame[] Frames, RunRecord Run) BetterOf(
        (RefinedFrame[] Frames, RunRecord Run) first,
        Func<(RefinedFrame[] Frames, RunRecord Run)> solveAgain
    )
    {
        try
        {
            var second = solveAgain();
            return second.Run.ErrorEstimate < first.Run.ErrorEstimate ? second : first;
        }
        catch (Exception failure) when (Refinement.IsBeyondReach(failure))
        {
            return first;
        }
    }

    /// <summary>Each node counts as a cell. As many ordinates as harmonics count as the same angular order.</summary>
    private static RunRecord Record(Problem problem, double tolerance, ElementResult result)
    {
        int[] cells = [.. Enumerable.Repeat(1, problem.Arena.Dimension)];
        cells[problem.Axes[0]] = result.Finest.Elements * result.Finest.Nodes;
        string[] missed = result.Shortfall is { } shortfall
            ? [RefinementVerdict.Missed(problem, tolerance, result.Frames, shortfall)]
            : [];
        return new(Method.Master)
        {
            Tolerance = tolerance,
            ErrorEstimate = result.Frames.Max(frame => frame.Error),
            Cells = cells,
            AngularOrder = result.Finest.Ordinates.Count - 1,
            LackedResources = result.Shortfall?.LackedResources ?? false,
            Warnings = [.. missed, .. problem.Warnings],
        };
    }
}

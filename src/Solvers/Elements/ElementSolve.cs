namespace MarkovianRobots;

/// <summary>
/// Solves a problem in time, or for exits, on spectral elements where they serve; and by a <see cref="Refinement"/> of
/// differences where they do not, or fall short. See "Along one axis" in docs/methods.md.
/// </summary>
internal static class ElementSolve
{
    /// <summary>In a closed slab with runs below this share of it, a few harmonics do better. Empirical.</summary>
    private const double ShortRun = 0.1;

    /// <summary>The same from a point, whose fronts harmonics follow badly.</summary>
    private const double ShortRunFromPoint = 0.02;

    /// <summary>The same with D0 or Dr, which damp the higher harmonics.</summary>
    private const double ShortRunWithNoise = 0.5;

    /// <summary>
    /// With more states, the dense blocks of elements pay in 1D only for runs that are not short, or from a point.
    /// </summary>
    private const int FewStates = 10;

    /// <summary>With more transitions in a crossing time, elements take far more steps than differences.</summary>
    private const double MostTransitions = 1e6;

    /// <summary>With a larger error, differences are tried whatever the problem.</summary>
    private const double UselessError = 0.1;

    /// <summary>An answer with an error of so many tolerances has spent its work on needlessly fine steps.</summary>
    private const double OutOfReach = 100;

    /// <summary>Elements are then tried again, for an error that is so many times smaller than that answer's.</summary>
    private const double GainOfSecondTry = 16;

    /// <summary>A tolerance out of reach must not cost accuracy, so a looser one is then tried too.</summary>
    public static (RefinedFrame[] Frames, RunRecord Run) OrDifferences(
        Problem problem,
        ElementRequest request,
        IProgress<double>? progress
    )
    {
        var answer = AtTolerance(problem, request, progress);
        double error = answer.Run.ErrorEstimate!.Value;
        if (!answer.Run.LackedResources || !(error > OutOfReach * request.Tolerance) || !Serves(problem))
            return answer;

        var looser = request with { Tolerance = Math.Min(error, 1) / GainOfSecondTry };
        var plan = new ElementPlan(problem, looser.Tolerance);
        Fronts[] groups = new FrontSearch(problem, plan, looser).Groups();
        if (Climb(problem, plan, looser, groups, progress: null) is not { } result)
            return answer;

        bool isShort = result.Frames.Any(frame => frame.Error > request.Tolerance);
        var run = Record(problem, request.Tolerance, result with { Shortfall = isShort ? Shortfall.Work : null });
        return run.ErrorEstimate < error ? (result.Frames, run) : answer;
    }

    /// <summary>A grid for rough answers; null where elements do not serve, or cost more than some work.</summary>
    public static Discretisation? CoarsestGrid(Problem problem, double work)
    {
        if (!Serves(problem))
            return null;

        var plan = new ElementPlan(problem, tolerance: 0);
        var grid = new ElementLine(
            problem,
            plan.LayoutAt(level: 0, problem, Fronts.Unfollowed(problem.Times, Roughness.Layers))
        );
        return grid.ExpectedWork <= work && grid.Bytes <= problem.MemoryLimit ? grid : null;
    }

    private static (RefinedFrame[] Frames, RunRecord Run) AtTolerance(
        Problem problem,
        ElementRequest request,
        IProgress<double>? progress
    )
    {
        (RefinedFrame[] Frames, RunRecord Run) ByDifferences(IProgress<double>? shown) =>
            new Refinement(problem, request.Tolerance, request.Answer, request.Distance, shown).Run();

        if (!Serves(problem))
            return ByDifferences(progress);

        var staged = ProgressRelay.Stage(progress, RunRecord.NameOf(Method.Master));
        var plan = new ElementPlan(problem, request.Tolerance);
        Fronts[] groups = new FrontSearch(problem, plan, request).Groups();
        if (Climb(problem, plan, request, groups, staged) is not { } result)
            return ByDifferences(progress);

        var answer = (result.Frames, Run: Record(problem, request.Tolerance, result));
        bool hasFronts = Array.Exists(groups, fronts => fronts.Rest >= Roughness.Kinks);
        bool hasOpenSlab = problem.Arena.Dimension > 1 && problem.Arena.Domain.Absorbs;
        bool isLimitedByRays = answer.Run.ErrorEstimate < 2 * FrontSearch.LeastError;
        bool hasFailed = answer.Run.ErrorEstimate > UselessError;
        if (!answer.Run.Converged && (isLimitedByRays || hasFailed || !(hasFronts || hasOpenSlab)))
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
        if (
            study.Coefficients.Diffusivity == 0
            && Array.Exists(exposure.Speeds, range => range is { Low: <= 0, High: > 0 })
        )
            return false;

        double fastest = exposure.Rates.Select(range => range.High).DefaultIfEmpty().Max();
        if (fastest * problem.Equation.FirstHorizon > MostTransitions)
            return false;

        double run = study.Dimension * problem.Scales.Diffusion / exposure.TopSpeed;
        bool hasNoise =
            study.Coefficients.Diffusivity > 0
            || Array.Exists(exposure.RotationalDiffusivities, range => range.High > 0);
        double fromDensity = hasNoise ? ShortRunWithNoise : ShortRun;
        double shortRun = problem.Start.Point is null ? fromDensity : ShortRunFromPoint;
        bool isSharp = problem is { Start.Point: not null, Question: Question.InTime };
        bool isCheapOrNeeded =
            study.Dimension == 1 ? isSharp || study.Coefficients.States <= FewStates : study.Domain.Absorbs;
        return isCheapOrNeeded || run > shortRun * problem.Bins.Size[0];
    }

    /// <summary>Each group of times has a ladder of its own. Null if one of them cannot be started.</summary>
    private static ElementResult? Climb(
        Problem problem,
        ElementPlan plan,
        ElementRequest request,
        Fronts[] groups,
        IProgress<double>? progress
    )
    {
        List<ElementResult> results = [];
        foreach (var (index, fronts) in groups.Index())
        {
            var part = ProgressRelay.Part(progress, (double)index / groups.Length, (index + 1.0) / groups.Length);
            if (new ElementLadder(problem.OnlyAt(fronts.Times), plan, request, fronts).Climb(part) is not { } result)
                return null;
            results.Add(result);
        }
        return new(
            [.. results.SelectMany(result => result.Frames)],
            results.Select(result => result.Finest).MaxBy(layout => layout.Elements * layout.Nodes)!,
            results.Select(result => result.Shortfall).FirstOrDefault(shortfall => shortfall is not null)
        );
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
        string[] missed = result.Shortfall is { } shortfall
            ? [shortfall.Warning(tolerance, problem.Times, result.Frames)]
            : [];
        return new(Method.Master)
        {
            Tolerance = tolerance,
            ErrorEstimate = result.Frames.Max(frame => frame.Error),
            Cells = problem.CellsAlongAllAxes([result.Finest.Elements * result.Finest.Nodes]),
            AngularOrder = result.Finest.Ordinates.Count - 1,
            LackedResources = result.Shortfall?.LackedResources ?? false,
            Warnings = [.. missed, .. problem.Warnings],
        };
    }
}

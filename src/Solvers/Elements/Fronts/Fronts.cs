namespace MarkovianRobots;

/// <summary>
/// The robots that have not changed their velocity yet, or only once. They hold the points and the jumps of a density,
/// which no grid resolves, so they are followed along their rays instead. See "Along one axis" in docs/methods.md.
/// </summary>
/// <param name="Generations">How many generations of <see cref="Channel"/>s they are.</param>
/// <param name="Frames">What they add at each of the first times, after which they have faded; and its error.</param>
internal sealed record Fronts(int Generations, RefinedFrame[] Frames)
{
    /// <summary>The fronts may take the tolerance over this. Empirical, like all below.</summary>
    private const double ShareDivisor = 10;

    /// <summary>A panel of a fan may take their share over this, and over the square of the fineness.</summary>
    private const double PanelDivisor = 2;

    /// <summary>A grid can deal with a front that holds less than the tolerance over this.</summary>
    private const double FadedDivisor = 10;

    /// <summary>No smaller error is aimed at: the fans' outer rays keep about as far from their ends.</summary>
    private const double LeastGoal = 1e-10;

    /// <summary>The work allowed at an effort of one.</summary>
    private const double Work = 3e9;

    private const int FirstFineness = 2;
    private const int MostFineness = 256;
    private const int FewestPanels = 4;

    /// <summary>A formula may leave its chord over a panel by this share of its range.</summary>
    private const double Bend = 0.05;

    /// <summary>A start density meets a wall, and leaves a kink or a jump there, above this share of its peak.</summary>
    private const double MeetsWall = 1e-6;

    /// <summary>Null if there are no fronts at the times asked for, or if rays cannot follow them.</summary>
    public static Fronts? Of(Problem problem, ElementPlan plan, ElementRequest request)
    {
        if (plan.IsSmooth || !MoveOnRays(problem))
            return null;

        double length = problem.Bins.Size[0];
        var faces = Mesh.Graded([.. plan.FixedFaces]).Split(plan.FixedFaces.Count > FewestPanels ? 1 : FewestPanels);
        var panels = Mesh.Graded([.. plan.Resolving([.. faces.Faces[..^1], length], Bend)]);
        if (problem.Start.Point is null && plan.FixedFaces.Count == 2 && !StartMeetsEnds(problem, panels))
            return null;

        var sources = new FrontSources(new(problem), panels, fineness: 1);
        int count = TimesWithFronts(sources, panels, request.Tolerance / FadedDivisor);
        var frames = count > 0 ? Follow(new(problem.At(problem.Times[..count])), panels, request) : null;
        return frames is null ? null : new(FrontSources.Generations(problem), frames);
    }

    /// <summary>In a slab a density's rays would have two parameters, and its fronts are milder.</summary>
    private static bool MoveOnRays(Problem problem)
    {
        var coefficients = problem.Equation.Study!.Coefficients;
        if (coefficients.Diffusivity > 0 || (coefficients.SpeedsVary && problem.Arena.Velocity[problem.Axes[0]] != 0))
            return false;

        bool keepsHeadings = Array.TrueForAll(coefficients.RotationalDiffusivities, rotation => rotation.Is(0));
        return coefficients.Dimension == 1 || (keepsHeadings && problem.Start.Point is not null);
    }

    private static bool StartMeetsEnds(Problem problem, Mesh panels)
    {
        double[][] points = problem.Points(0);
        points[problem.Axes[0]] = [.. panels.Faces, .. panels.Centres()];
        var tape = new Tape([problem.Start.Density ?? 1], SpaceTime.Variables);
        double[] density = tape.Evaluate(2 * panels.Cells + 1, points)[0];
        return Math.Max(density[0], density[panels.Cells]) > MeetsWall * density.Max();
    }

    /// <summary>How many times pass before the start's rays have faded, and rays of every swimming convoy too.</summary>
    private static int TimesWithFronts(FrontSources sources, Mesh panels, double faded)
    {
        var tracer = sources.Tracer;
        var rules = tracer.Rules;
        var problem = rules.Problem;
        double[] places = problem.Start.Point is { } point
            ? [point[problem.Axes[0]]]
            : Mesh.Even(panels.Length, FewestPanels).Centres();
        List<Ray> probes = [];
        foreach (var convoy in rules.Convoys)
        {
            probes.AddRange(places.Select(place => sources.Starting(convoy, place, cosine: 1, mass: 1)));
            if (!rules.Study.Coefficients.Moves(convoy.Leader.State))
                continue;
            double[] EvenWeights() => Array.ConvertAll(convoy.Members, _ => 1.0 / convoy.Members.Length);
            probes.AddRange(places.Select(place => tracer.Launch(convoy, cosine: 1, EvenWeights(), place)));
        }

        // Robots that have left keep their weight, but slower ones in a slab are still inside and go on turning.
        bool Lasts(Ray ray, double time)
        {
            while (ray.Time < time && !tracer.HasLeft(ray) && ray.Mass > faded && rules.Work < Work)
                tracer.Step(ray, time);
            double outside = tracer.HasLeft(ray) && ray.Time > 0 ? time / ray.Time : 1;
            return Math.Pow(ray.Mass, outside) > faded;
        }
        return problem.Times.TakeWhile(time => probes.Exists(ray => Lasts(ray, time))).Count();
    }

    /// <summary>Doubles the fineness until the answer stands. Null if the work does not allow two answers.</summary>
    private static RefinedFrame[]? Follow(RayRules rules, Mesh panels, ElementRequest request)
    {
        double goal = Math.Max(LeastGoal, request.Tolerance / ShareDivisor);
        double[][] At(int fineness)
        {
            var sources = new FrontSources(rules, panels, fineness);
            double panelError = goal / (PanelDivisor * fineness * fineness);
            var integral = new FanIntegral(sources.Tracer, panelError, Work * rules.Problem.Options.Effort);
            sources.AddTo(integral);
            return Array.ConvertAll(integral.Snapshots, snapshot => request.ValuesOf!(snapshot));
        }

        RefinedFrame[]? frames = null;
        try
        {
            double[][] coarse = At(FirstFineness);
            for (int fineness = 2 * FirstFineness; fineness <= MostFineness; fineness *= 2)
            {
                double[][] fine = At(fineness);
                frames = [.. coarse.Zip(fine, (one, better) => new RefinedFrame(better, request.Distance(one, better), null))];
                if (Array.TrueForAll(frames, frame => frame.Error <= goal))
                    break;
                coarse = fine;
            }
            return frames;
        }
        catch (ConvergenceException)
        {
            return frames;
        }
    }
}

namespace MarkovianRobots;

/// <summary>
/// At some successive times, the robots that have changed their velocity only a few times. They hold the points and the
/// jumps of a density, which no grid resolves, so they are followed along their rays instead. From a density the first
/// generation has all the jumps. From a point in 1D the first is points, and the second and the third end in jumps. See
/// "Along one axis" in docs/methods.md.
/// </summary>
/// <param name="Times">The times.</param>
/// <param name="Generations">How many generations of <see cref="Channel"/>s are followed; it may be none.</param>
/// <param name="Frames">What they add at each time, and its error; null if none are followed.</param>
/// <param name="Rest">How rough the density of the other robots is.</param>
internal sealed record Fronts(double[] Times, int Generations, RefinedFrame[]? Frames, Roughness Rest)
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

    /// <summary>The third generation is followed at as many of the first times as this work serves, at first.</summary>
    private const double FirstWorkOfTwoChanges = 1.5e8;

    /// <summary>It is given up after this work, unless its error is by then below what the grid would leave.</summary>
    private const double MostWorkOfTwoChanges = 1e9;

    private const double ErrorBesideJumps = 1e-5;

    private const int FirstFineness = 2;
    private const int MostFineness = 256;
    private const int FewestPanels = 4;

    /// <summary>A formula may leave its chord over a panel by this share of its range.</summary>
    private const double Bend = 0.05;

    /// <summary>A start density meets a wall, and leaves a kink or a jump there, above this share of its peak.</summary>
    private const double MeetsWall = 1e-6;

    public static Fronts None(Problem problem, ElementPlan plan) =>
        new(problem.Times, Generations: 0, Frames: null, plan.IsSmooth ? Roughness.None : Roughness.Layers);

    /// <summary>All of a problem's times, in groups that have the same generations followed.</summary>
    public static IEnumerable<Fronts> Of(Problem problem, ElementPlan plan, ElementRequest request)
    {
        double[] times = problem.Times;
        var study = problem.Equation.Study!;
        var unfollowed = None(problem, plan);
        if (plan.IsSmooth || request.ValuesOf is null || study.Coefficients.Diffusivity > 0)
            return [unfollowed];

        double length = problem.Bins.Size[0];
        var faces = Mesh.Graded([.. plan.FixedFaces]).Split(plan.FixedFaces.Count > FewestPanels ? 1 : FewestPanels);
        var panels = Mesh.Graded([.. plan.Resolving([.. faces.Faces[..^1], length], Bend)]);
        bool isFromPoint = problem.Start.Point is not null;
        if (!isFromPoint && plan.FixedFaces.Count == 2 && !StartMeetsEnds(problem, panels))
            return [unfollowed];
        if (!MoveOnRays(problem))
            return [unfollowed with { Rest = isFromPoint || study.Dimension == 1 ? Roughness.Jumps : Roughness.Kinks }];

        var sources = new FrontSources(new(problem), panels, FirstFineness);
        int sharp = TimesWithFronts(sources, panels, request.Tolerance / FadedDivisor);
        Fronts Group(Range range, int generations, Roughness rest)
        {
            var frames = times[range] is [] ? null : Follow(new(problem.At(times[range])), panels, generations, request);
            return frames is null ? new(times[range], 0, null, Roughness.Jumps) : new(times[range], generations, frames, rest);
        }

        List<Fronts> groups = [];
        if (isFromPoint && study.Dimension == 1)
        {
            double left = FirstWorkOfTwoChanges * problem.Options.Effort;
            int early = times[..sharp].TakeWhile(time => (left -= sources.WorkOfTwoChanges(time)) >= 0).Count();
            groups.Add(Group(..early, generations: 3, Roughness.Kinks));
            int followed = groups[0].Frames?.Max(frame => frame.Error) < ErrorBesideJumps ? early : 0;
            groups = [.. groups.Where(_ => followed > 0), Group(followed..sharp, generations: 2, Roughness.Jumps)];
        }
        else
        {
            groups.Add(Group(..sharp, generations: 1, Roughness.Kinks));
        }
        return groups.Append(unfollowed with { Times = times[sharp..] }).Where(group => group.Times.Length > 0);
    }

    /// <summary>In a slab a density's rays would have two parameters, and its fronts are milder.</summary>
    private static bool MoveOnRays(Problem problem)
    {
        var coefficients = problem.Equation.Study!.Coefficients;
        if (coefficients.SpeedsVary && problem.Arena.Velocity[problem.Axes[0]] != 0)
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
    private static RefinedFrame[]? Follow(RayRules rules, Mesh panels, int generations, ElementRequest request)
    {
        double goal = Math.Max(LeastGoal, request.Tolerance / ShareDivisor);
        double work = generations > 2 ? MostWorkOfTwoChanges : Work;
        double[][] At(int fineness)
        {
            var sources = new FrontSources(rules, panels, fineness);
            double panelError = goal / (PanelDivisor * fineness * fineness);
            var integral = new FanIntegral(sources.Tracer, panelError, work * rules.Problem.Options.Effort);
            sources.AddTo(integral, generations);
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
                if (ElementLadder.Trace) Console.WriteLine($"     rays g{generations} f{fineness} work {rules.Work/1e6:0} cpu {Environment.CpuUsage.TotalTime.TotalMilliseconds:0.0} " + string.Join(" ", frames.Select(f => f.Error.ToString("0.0e0")))); // TRACE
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

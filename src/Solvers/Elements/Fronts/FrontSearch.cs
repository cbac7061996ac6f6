namespace MarkovianRobots;

/// <summary>
/// Finds at which times a problem has <see cref="Fronts"/>, and follows them. All constants are empirical.
/// </summary>
internal sealed class FrontSearch(Problem problem, ElementPlan plan, ElementRequest request)
{
    /// <summary>Rays may take the tolerance over this.</summary>
    private const double RayDivisor = 10;

    /// <summary>A slab's paths converge more slowly, and may take the tolerance over this.</summary>
    private const double PathDivisor = 3;

    /// <summary>A panel of a fan may take the rays' share over this, and over the square of the fineness.</summary>
    private const double PanelDivisor = 2;

    /// <summary>A grid can deal with a front that holds less than the tolerance over this.</summary>
    private const double FadedDivisor = 10;

    /// <summary>Rays are no more accurate: a fan's outer ones keep a quarter of this from its ends.</summary>
    public const double LeastError = 4e-10;

    /// <summary>The work allowed at an effort of one.</summary>
    private const double Work = 3e9;

    private const double PathWork = 6e9;

    /// <summary>Elements as fine as a start's first spread are too fine at so many times that time.</summary>
    private const double WidestSpan = 300;

    /// <summary>With D0, a front narrower than this share of the axis is as hard to resolve as a jump.</summary>
    private const double NarrowFront = 0.01;

    /// <summary>On paths, a slab's robots are followed through so many turns.</summary>
    private const int TurnsInSlab = 1;

    /// <summary>From this Dr·t on, rotational diffusion has blurred the ordinates into one another.</summary>
    private const double StraightRotation = 0.1;

    /// <summary>Each fineness skews its fans by this more, so that two do not agree by sharing rays.</summary>
    public const double Skew = 0.037;

    private const int FirstFineness = 2;
    private const int MostFineness = 256;
    private const int FewestPanels = 4;

    /// <summary>A formula may leave its chord over a panel by this share of its range.</summary>
    private const double Bend = 0.05;

    /// <summary>
    /// A start density meets a wall, and leaves a kink or a jump there, above this share of its peak.
    /// </summary>
    private const double MeetsWall = 1e-6;

    private readonly Study study = problem.Equation.Study!;
    private readonly bool isFromPoint = problem.Start.Point is not null;
    private Mesh? panels;

    private double Faded => request.Tolerance / FadedDivisor;

    private Mesh Panels => panels ??= FindPanels();

    /// <summary>All of the problem's times, in groups that have the same generations followed.</summary>
    public Fronts[] Groups()
    {
        double[] times = problem.Times;
        if (plan.IsSmooth)
            return [Fronts.Unfollowed(times, Roughness.None)];
        if (request.ValuesOf is null)
            return [Fronts.Unfollowed(times, Roughness.Layers)];

        // At the start, a point is all in the first generation, whatever becomes of it.
        List<Fronts> groups = isFromPoint && times[0] == 0 ? [OnRays([0], new(Followed: 1), Roughness.Layers)] : [];
        times = times[groups.Count..];
        if (times.Length > 0 && IsRough())
            groups.AddRange(WhileFrontsLast(times));
        groups.Add(Fronts.Unfollowed(problem.Times[groups.Sum(group => group.Times.Length)..], Roughness.Layers));
        return [.. groups.Where(group => group.Times.Length > 0)];
    }

    /// <summary>Times in parts, each with times of a like size.</summary>
    private static IEnumerable<double[]> InSpans(double[] times)
    {
        while (times.Length > 0)
        {
            double last = WidestSpan * times[0];
            double[] span = Array.FindAll(times, time => time <= last);
            yield return span;
            times = times[span.Length..];
        }
    }

    private bool IsRough() => isFromPoint || plan.FixedFaces.Count > 2 || StartMeetsEnds();

    private IEnumerable<Fronts> WhileFrontsLast(double[] times)
    {
        bool isSlab = study.Dimension > 1;
        bool raysServe = RayRules.Serve(problem);
        double diffusivity = study.Coefficients.Diffusivity;
        if (isSlab && isFromPoint && diffusivity == 0 && !(raysServe && plan.AffordsManyOrdinates))
            return AlongPaths(times);

        double narrow = NarrowFront * Panels.Length;
        times = Array.FindAll(times, time => 2 * diffusivity * time < narrow * narrow);
        times = raysServe ? TimesWithFronts(times) : times;

        // The headings of a slab smooth a density's jumps into kinks.
        if (isSlab && !isFromPoint)
            return [Fronts.Unfollowed(times, Roughness.Kinks)];
        if (diffusivity > 0 || !raysServe)
            return [Fronts.Unfollowed(times, Roughness.Jumps)];
        return InSpans(times).Select(AlongRays);
    }

    private Fronts AlongRays(double[] times)
    {
        if (!isFromPoint || study.Dimension > 1)
            return OnRays(times, new(Followed: 1), Roughness.Kinks);

        var wake = new Wake(problem.OnlyAt(times));
        var generations = new Generations(Followed: 2, wake.IsEmpty ? null : wake);
        return OnRays(times, generations, wake.IsComplete ? Roughness.Kinks : Roughness.Jumps);
    }

    private Fronts[] AlongPaths(double[] times)
    {
        var exposure = study.Until(problem.Horizon);
        var swimming = exposure.RotationalDiffusivities.Where((_, state) => study.Coefficients.Moves(state));
        double rotation = swimming.Select(range => range.Low).DefaultIfEmpty().Min();
        var rules = new PathRules(problem, TurnsInSlab);
        times = times[..PathQuadrature.RoughMasses(rules, times).TakeWhile(mass => mass > Faded).Count()];
        double[] straight = Array.FindAll(times, time => rotation * time < StraightRotation);
        var bent = Fronts.Unfollowed(times[straight.Length..], Roughness.Kinks);
        return [.. InSpans(straight).Select(span => OnPaths(rules, span)), bent];
    }

    private Fronts OnPaths(PathRules rules, double[] times)
    {
        var valuesOf = request.ValuesOf!;
        var paths = new PathQuadrature(rules, times, (one, better) =>
            request.Distance(valuesOf(one), valuesOf(better))
        );
        var frames = paths.Solve(request.Tolerance / PathDivisor, PathWork * problem.Options.Effort);
        frames = Array.ConvertAll(frames, frame => frame with { Values = valuesOf(frame.Values) });
        return new(times, new(TurnsInSlab + 1, CountsTurns: true), frames, Roughness.Kinks);
    }

    private Mesh FindPanels()
    {
        var smooth = Mesh.Graded([.. plan.FixedFaces]);
        return Mesh.Graded([
            .. plan.Resolving([.. smooth.Split(smooth.Cells < FewestPanels ? FewestPanels : 1).Faces], Bend),
        ]);
    }

    private bool StartMeetsEnds()
    {
        double[][] points = problem.Points(0);
        points[problem.Axes[0]] = [.. Panels.Faces, .. Panels.Centres()];
        var tape = new Tape([problem.Start.Density ?? 1], SpaceTime.Variables);
        double[] density = tape.Evaluate(2 * Panels.Cells + 1, points)[0];
        return !(Math.Max(density[0], density[Panels.Cells]) <= MeetsWall * density.Max());
    }

    /// <summary>The times before the start's rays have faded, and rays of every swimming convoy too.</summary>
    private double[] TimesWithFronts(double[] times)
    {
        var sources = new FrontSources(new(problem), Panels, FirstFineness);
        var tracer = sources.Tracer;
        double[] places = problem.Start.Point is { } point
            ? [point[problem.Axes[0]]]
            : Mesh.Even(Panels.Length, FewestPanels).Centres();
        List<Ray> probes = [];
        foreach (var convoy in tracer.Rules.Convoys)
        {
            double[] EvenWeights() => Array.ConvertAll(convoy.Members, _ => 1.0 / convoy.Members.Length);
            probes.AddRange(places.Select(place => sources.Starting(convoy, place, mass: 1)));
            if (study.Coefficients.Moves(convoy.Leader.State))
                probes.AddRange(places.Select(place => tracer.Launch(convoy, EvenWeights(), place)));
        }

        // What follows a ray that has left goes on fading at the same rate.
        bool Lasts(Ray ray, double time)
        {
            while (ray.Time < time && !tracer.HasLeft(ray) && ray.Mass > Faded && tracer.Rules.Work < Work)
                tracer.Step(ray, time);
            return Math.Pow(ray.Mass, tracer.HasLeft(ray) && ray.Time > 0 ? time / ray.Time : 1) > Faded;
        }
        return [.. times.TakeWhile(time => probes.Exists(ray => Lasts(ray, time)))];
    }

    /// <summary>
    /// Doubles the fineness until the answer stands. Without two answers, the fronts are left to the grid.
    /// </summary>
    private Fronts OnRays(double[] times, Generations generations, Roughness rest)
    {
        var found = Fronts.Unfollowed(times, Roughness.Jumps);
        var rules = new RayRules(problem.OnlyAt(times), generations.Wake);
        double goal = Math.Max(LeastError, request.Tolerance / RayDivisor);
        double work = Work * problem.Options.Effort;
        double[][] At(int fineness)
        {
            var sources = new FrontSources(rules, Panels, fineness);
            double skew = Skew * int.Log2(fineness);
            var integral = new FanIntegral(sources.Tracer, goal / (PanelDivisor * fineness * fineness), skew, work);
            sources.AddTo(integral, generations.Followed);
            return Array.ConvertAll(integral.Snapshots, snapshot => request.ValuesOf!(snapshot));
        }

        RefinedFrame Judged(double[] coarse, double[] fine) =>
            new(fine, Math.Max(LeastError, request.Distance(coarse, fine)), Peak: null);
        try
        {
            double[][] coarse = At(FirstFineness);
            for (int fineness = 2 * FirstFineness; fineness <= MostFineness; fineness *= 2)
            {
                double[][] fine = At(fineness);
                found = new(times, generations, [.. coarse.Zip(fine, Judged)], rest);
                if (Array.TrueForAll(found.Frames!, frame => frame.Error <= goal))
                    break;
                coarse = fine;
            }
            return found;
        }
        catch (ConvergenceException)
        {
            return found;
        }
    }
}

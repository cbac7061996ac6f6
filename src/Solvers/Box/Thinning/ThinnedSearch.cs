namespace MarkovianRobots;

/// <summary>
/// Solves for a stationary density whose layer at a jump is too thin for any grid, from the wider layers of a
/// <see cref="ThinnedMedium"/>. See "Thin layers at a jump" in docs/methods.md.
/// </summary>
/// <remarks>
/// With u(Λ, m, n) the answer for a layer of the width Λ, which has m cells, at the angular order n,
/// <code>
/// answer = u(·, m_0, n_0) + Σ [u(·, m_j, n_0) − u(·, m_{j−1}, n_0)] + Σ [u(·, m_1, n_i) − u(·, m_1, n_{i−1})]
/// </code>
/// Each term is extrapolated in Λ to the layer's own width. Both m and n + 1 double from term to term. The search
/// adds the solve that attacks the most error for its work.
/// </remarks>
internal sealed class ThinnedSearch
{
    /// <summary>m_0. The next terms remove the error of so coarse a layer, and need no fine grids for that.</summary>
    private const double FewestCellsPerLayer = 0.5;

    /// <summary>The j of the layers on which the angular order is raised.</summary>
    private const int RungForHeadings = 1;

    /// <summary>At second order, the terms that would follow the last add up to this share of it.</summary>
    private const double TailShare = 1.0 / 3;

    /// <summary>Cells that the jump cuts may converge at first order only, which leaves this share.</summary>
    private const double TailShareAtFirstOrder = 1;

    /// <summary>
    /// A parabola's error falls by this from level to level. One that falls by more has done so by chance.
    /// </summary>
    private const double MostGain = 8;

    /// <summary>
    /// The margin on the curvature's part of an extrapolation, which stands for its error. The widest of the three
    /// layers spills over the bins, so the parabola may be no better than the line. Calibrated on stripes and discs.
    /// </summary>
    private const double Margin = 2;

    /// <summary>A part of the error below this share of the largest is not worth a solve. Empirical.</summary>
    private const double LeastShareOfWorst = 0.3;

    /// <summary>The share of the work limit for one solve, since each term needs its own.</summary>
    private const double ShareOfWork = 0.15;

    /// <summary>Within so many tolerances one or two more solves will do, and each may take a larger share.</summary>
    private const double WithinReach = 3;

    private const double ShareWithinReach = 1;

    /// <summary>Iterations aim at this multiple of the tolerance, of which they leave only a small share.</summary>
    private const double AimPerTolerance = 10;

    /// <summary>Iterations aim no lower: no grid would repay that.</summary>
    private const double LeastAim = 1e-3;

    /// <summary>The number of solves is unknown, so each takes this share of the progress that is left.</summary>
    private const double ProgressShare = 0.15;

    // Empirical. In a plane, order 5 costs no more than order 3, which takes more iterations.
    private static readonly Outset InPlane = new(Order: 5, Rungs: 4, FewestLayers: 32);
    private static readonly Outset InSpace = new(Order: 3, Rungs: 3, FewestLayers: 16);

    private readonly Problem problem;
    private readonly ThinnedMedium medium;
    private readonly double tolerance;
    private readonly FrameDistance distance;
    private readonly Outset outset;
    private readonly Mesh[] firstMeshes;
    private readonly List<Rung> rungs = [];

    /// <summary>The last level of each term so far.</summary>
    private readonly Dictionary<Term, int> levels = [];

    private readonly Dictionary<(Term Term, int Level), Shortfall> obstacles = [];

    public ThinnedSearch(Problem problem, ThinnedMedium medium, double tolerance, FrameDistance distance)
    {
        this.problem = problem;
        this.medium = medium;
        this.tolerance = tolerance;
        this.distance = distance;
        outset = problem.Axes.Length == 2 ? InPlane : InSpace;
        firstMeshes = ThinnedGrids.FirstMeshes(problem);
    }

    private Term Leading => new(Rung: 0, outset.Order);

    /// <summary>The density has no peak: that may lie within the layer, of which no grid has the true shape.</summary>
    public (RefinedFrame[] Frames, RunRecord Run) Run(IProgress<double>? progress)
    {
        List<Term> first = [.. Enumerable.Range(0, outset.Rungs).Select(rung => new Term(rung, outset.Order))];
        first.Add(new Term(RungForHeadings, outset.Order).WithMoreHeadings);
        RungAt(RungForHeadings).Budget.RequireRoomToStart(first[^1].Order);
        foreach (var term in first)
            Extend(term, FirstLevel(term));

        double shareLeft = 1;
        while (true)
        {
            progress?.Report(1 - (shareLeft *= 1 - ProgressShare));
            var (frame, parts) = Combine();
            var shortfall = frame.Error <= tolerance ? null : Step(parts);
            if (frame.Error > tolerance && shortfall is null)
                continue;

            progress?.Report(1);
            var grid = new GridResult([frame], levels.Values.Max(), shortfall);
            var attempt = new RefinementAttempt(grid, levels.Keys.Max(term => term.Order), [0], OwnError: 0);
            return (attempt.Frames, new RefinementVerdict(problem, rungs[0].Grids, tolerance, attempt).ToRecord());
        }
    }

    private static double[] Sum(double[] values, double factor, double[] added)
    {
        double[] sum = [.. values];
        Vectors.AddScaled(sum, factor, added);
        return sum;
    }

    private static GridFrame[] Answer(Discretisation grid, StepControl control) =>
        [new(grid.Read(grid.Stationary(), time: 0))];

    private Rung RungAt(int index)
    {
        while (rungs.Count <= index)
        {
            var grids = new ThinnedGrids(problem, medium, firstMeshes, Math.ScaleB(FewestCellsPerLayer, rungs.Count));
            var budget = new WorkBudget(problem, grids);
            rungs.Add(new(grids, budget, new(problem, grids, budget, Answer, progress: null)));
        }
        return rungs[index];
    }

    /// <summary>The level up to which a term is first solved. Wider layers fill the arena, and say nothing.</summary>
    private int FirstLevel(Term term)
    {
        int level = Extrapolation.FirstEstimatedLevel;
        while (RungAt(term.Rung).Grids.Width(level) * outset.FewestLayers > problem.Bins.Size.Min())
            level++;
        return level;
    }

    private double[] Solved(int rung, int level, int order) =>
        RungAt(rung).Solves.Solve(new(level, order), Math.Max(LeastAim, AimPerTolerance * tolerance)).Frames[0].Values;

    private bool AddsCells(Term term) => term.Order == outset.Order && term.Rung > 0;

    /// <summary>A term on one level. With half the cells, the same layer lies on the level below.</summary>
    private double[] ValueOf(Term term, int level)
    {
        double[] own = Solved(term.Rung, level, term.Order);
        if (term == Leading)
            return own;
        return AddsCells(term)
            ? Sum(own, -1, Solved(term.Rung - 1, level - 1, term.Order))
            : Sum(own, -1, Solved(term.Rung, level, term.Order / 2));
    }

    private void Extend(Term term, int level)
    {
        Extrapolated(term, level);
        levels[term] = level;
    }

    private double Size(double[] values) => distance(values, new double[values.Length]);

    /// <summary>Whether a term's layers have become thinner than the true one on a level.</summary>
    private bool HasPassed(Term term, int level) => RungAt(term.Rung).Grids.Width(level) < medium.OwnWidth;

    /// <summary>
    /// The polynomial through a term's last three levels, at the layer's own width. If two of them have passed that
    /// width, it takes a fourth. The error is what the farthest level adds.
    /// </summary>
    private (double[] Values, double Error) Extrapolated(Term term, int level)
    {
        var grids = RungAt(term.Rung).Grids;
        double Excess(int each) => grids.Width(each) - medium.OwnWidth;

        // Neville's recursion.
        double[] Through(int[] nodes)
        {
            if (nodes is [int only])
                return ValueOf(term, only);

            double[] near = Through(nodes[..^1]);
            double share = Excess(nodes[0]) / (Excess(nodes[0]) - Excess(nodes[^1]));
            return Sum(near, share, Sum(Through(nodes[1..]), -1, near));
        }

        int lowest = Math.Max(AddsCells(term) ? 1 : 0, level - (HasPassed(term, level - 1) ? 3 : 2));
        int[] nearestFirst = [.. Enumerable.Range(lowest, level - lowest + 1).OrderBy(each => Math.Abs(Excess(each)))];
        double[] best = Through(nearestFirst);
        double added = distance(best, Through(nearestFirst[..^1]));
        return (best, nearestFirst.Length == 2 ? added : Margin * added);
    }

    /// <summary>The same, with an error that the level before makes credible.</summary>
    private (double[] Values, double Error) Credible(Term term, int level)
    {
        var (values, error) = Extrapolated(term, level);
        double before = level > FirstLevel(term) ? Extrapolated(term, level - 1).Error : 0;
        return (values, Math.Max(error, before / MostGain));
    }

    /// <summary>The answer, and the parts of its error, each with the solve that would reduce it.</summary>
    private (RefinedFrame Frame, List<Part> Parts) Combine()
    {
        var (values, leadingError) = Credible(Leading, levels[Leading]);
        List<Part> parts = [new(leadingError, Leading, levels[Leading] + 1)];
        foreach (var (term, level) in levels.Where(entry => entry.Key != Leading))
        {
            var (correction, error) = Credible(term, level);
            var next = AddsCells(term) ? term with { Rung = term.Rung + 1 } : term.WithMoreHeadings;
            bool isLast = !levels.ContainsKey(next);
            double weight = isLast ? 1 + TailShare : 1;
            values = Sum(values, weight, correction);
            parts.Add(new(weight * error, term, level + 1));
            double doubt = AddsCells(term) ? TailShareAtFirstOrder - TailShare : TailShare;
            if (isLast)
                parts.Add(new(doubt * Size(correction), next, FirstLevel(next)));
        }
        return (new(values, parts.Sum(part => part.Error), Peak: null), parts);
    }

    /// <summary>Does the most useful solve that is possible. If none is, gives what holds up the worst part.</summary>
    private Shortfall? Step(List<Part> parts)
    {
        var worst = parts.MaxBy(part => part.Error)!;
        double share = parts.Sum(part => part.Error) < WithinReach * tolerance ? ShareWithinReach : ShareOfWork;
        var worthwhile = parts.Where(part => !(part.Error < LeastShareOfWorst * worst.Error));
        foreach (var part in worthwhile.OrderByDescending(part => part.Error / BytesOf(part.Term, part.Level)))
        {
            if (obstacles.ContainsKey((part.Term, part.Level)))
                continue;
            if (TrySolve(part, share) is not { } obstacle)
                return null;
            obstacles[(part.Term, part.Level)] = obstacle;
        }
        return obstacles[(worst.Term, worst.Level)];
    }

    private double BytesOf(Term term, int level) => RungAt(term.Rung).Grids.Bytes(level, term.Order);

    private Shortfall? TrySolve(Part part, double share)
    {
        if (part.Term.Order > AngularLadder.HighestOrder)
            return Shortfall.Headings(part.Term.Order / 2, lackedResources: false);

        // Still thinner layers would say nothing more of the true one.
        if (levels.ContainsKey(part.Term) && HasPassed(part.Term, part.Level - 2))
            return new("the grids have passed the width of the jump's layer");

        // The leading term has the thinnest layers, which take the most iterations.
        int known = levels[Leading];
        double workPerByte = rungs[0].Solves[new(known, outset.Order)].Work / BytesOf(Leading, known);
        double work = workPerByte * BytesOf(part.Term, part.Level);
        if (RungAt(part.Term.Rung).Budget.Obstacle(new(part.Level, part.Term.Order), work, share) is { } obstacle)
            return obstacle;

        try
        {
            Extend(part.Term, part.Level);
            return null;
        }
        catch (ConvergenceException failure)
        {
            return failure.LackedResources ? Shortfall.Work : Shortfall.Stalled;
        }
    }

    /// <summary>The first terms: their order n_0, how many m they have, and the fewest Λ along the arena.</summary>
    private sealed record Outset(int Order, int Rungs, double FewestLayers);

    /// <summary>The grids and the solves of one m_j.</summary>
    private sealed record Rung(ThinnedGrids Grids, WorkBudget Budget, GridSolves Solves);

    /// <summary>A term of the answer, by the j and the angular order of its better solve.</summary>
    private sealed record Term(int Rung, int Order)
    {
        public Term WithMoreHeadings => new(Rung, 2 * Order + 1);
    }

    private sealed record Part(double Error, Term Term, int Level);
}

namespace MarkovianRobots;

/// <summary>
/// The steps of <see cref="LocalTheory"/> in exact arithmetic (docs/theory.md, "The reduction"). With the speeds v, the
/// occupancy V, w_i = v_i·V_i, u = M⁻ᵀv and y = M⁻¹w, in d dimensions,
/// <code>
/// D = D0 + u·w/d        χ = (v′·y − uᵀM′y)/d
/// </code>
/// where a prime is the derivative by one field. Inverses come from <see cref="Cofactors"/>, so nothing is divided
/// until the end. V_i is proportional to the cofactor of Q at (i, i), the weight of the motif's spanning trees that
/// lead to state i.
/// </summary>
/// <remarks>
/// It reads the <see cref="Robot"/>, not its <see cref="Coefficients"/>, because any value may be a symbol.
/// </remarks>
internal sealed class CofactorReduction
{
    private readonly Algebra algebra = new();
    private readonly Robot robot;
    private readonly int dimension;
    private readonly int states;
    private readonly string[] fields;
    private readonly Edge[] edges;
    private readonly Formula[] speedFormulas;

    /// <summary>(d − 1)·Dr: the rate at which rotational diffusion damps the mean heading in each state.</summary>
    private readonly Formula[] decays;

    /// <param name="robot">The robot.</param>
    /// <param name="dimension">1, 2 or 3.</param>
    /// <param name="fields">The symbols that are fields.</param>
    /// <param name="standInFor">What the algebra is given in place of a rate, a speed or a Dr.</param>
    public CofactorReduction(Robot robot, int dimension, string[] fields, Func<Formula, Formula> standInFor)
    {
        this.robot = robot;
        this.dimension = dimension;
        this.fields = fields;
        states = robot.Motif.States.Count;
        edges = [.. robot.Motif.Transitions.Select(transition => EdgeOf(transition, standInFor))];
        speedFormulas = [.. robot.Speeds.Select(standInFor)];
        decays = [.. robot.RotationalDiffusivities.Select(dr => dimension > 1 ? (dimension - 1) * standInFor(dr) : 0)];
    }

    /// <summary>Does the algebra, which must run inside <see cref="Work.Limited"/>.</summary>
    /// <exception cref="StudyException">The form is too large, or the motif has no reduction.</exception>
    public ClosedForm Derive()
    {
        var q = RelaxationMatrix(order: 0);
        var m = RelaxationMatrix(order: 1);
        var cofactorsOfQ = new Cofactors(q);
        var cofactorsOfM = new Cofactors(m);
        var trees = Vector(i => cofactorsOfQ.Of(i, i));
        var speeds = Vector(i => algebra.Read(speedFormulas[i]));
        var allTrees = Sum(i => trees[i]);
        var determinant = Sum(j => m[0, j] * cofactorsOfM.Of(0, j));
        bool swims = speeds.Any(speed => !speed.IsZero);
        if (allTrees.IsZero || (swims && determinant.IsZero))
            throw NoReduction();

        // Here w is times the sum of the trees, u times det M, and y times both. The scale undoes that for u·w/d.
        var w = Vector(i => speeds[i] * trees[i]);
        var u = Vector(j => Sum(i => cofactorsOfM.Of(j, i) * speeds[i]));
        var scale = swims ? Ratio.Of(1) / (Ratio.Of(dimension) * determinant * allTrees) : Ratio.Of(0);
        var y = Vector(i => swims ? Sum(j => cofactorsOfM.Of(j, i) * w[j]) : Ratio.Of(0));
        Formula DriftCoefficient(string field)
        {
            Formula sum = 0;
            foreach (var slopeOf in swims ? SlopeParts(field) : [])
                sum += algebra.Write(DriftSum(u, y, determinant, slopeOf) * scale / determinant);
            return sum;
        }

        var driftCoefficients = Array.ConvertAll(fields, DriftCoefficient);
        return new ClosedForm(
            fields,
            q: Write(q),
            m: Write(m),
            inverse: () => Inverse(cofactorsOfM, determinant),
            occupancy: Array.ConvertAll(trees, tree => algebra.Write(tree / allTrees)),
            driftCoefficients,
            diffusion: robot.Diffusivity + algebra.Write(Sum(i => u[i] * w[i]) * scale)
        );
    }

    // v′·y − uᵀM′y. A transition j → i adds its rate k to M at (j, j), and takes k·g₁ from M at (i, j).
    private Ratio DriftSum(Ratio[] u, Ratio[] y, Ratio determinant, Func<Formula, Ratio> slopeOf)
    {
        List<Ratio> terms = [];
        foreach (var edge in edges)
        {
            var arriving = slopeOf(edge.Moment) * u[edge.To];
            var leaving = slopeOf(edge.Rate) * u[edge.From];
            terms.Add((arriving - leaving) * y[edge.From]);
        }
        for (int i = 0; i < states; i++)
        {
            var byMotion = slopeOf(speedFormulas[i]) * determinant - slopeOf(decays[i]) * u[i];
            if (!byMotion.IsZero)
                terms.Add(byMotion * y[i]);
        }
        return Ratio.Sum(terms);
    }

    /// <summary>
    /// Parts that add up to the derivative by a field. χ is linear in the slopes of the abstract functions, and one
    /// term for each of them, with one for the rest, is far shorter than their sum.
    /// </summary>
    private List<Func<Formula, Ratio>> SlopeParts(string field)
    {
        var formulas = edges.SelectMany(edge => new[] { edge.Rate, edge.Moment }).Concat(speedFormulas).Concat(decays);
        var nodes = formulas.SelectMany(formula => formula.Nodes);
        var functions = nodes.Where(node => node.Operation == Operation.Abstract).ToList();

        // Slopes cannot be told apart like this if a rate already holds one, or one function holds another.
        if (functions.Exists(function => function.DerivativeOrder > 0 || function.Arguments[0].IsAbstract))
            return [rate => algebra.Read(rate.Derivative(field))];

        List<Func<Formula, Ratio>> parts = [rate => Slope(rate, field, varying: null)];
        foreach (string? name in functions.Select(function => function.Name).Distinct())
            parts.Add(rate => Slope(rate, field, varying: name) - Slope(rate, field, varying: null));
        return parts;
    }

    // The derivative of a rate, with every abstract function held constant but the one that is named.
    private Ratio Slope(Formula rate, string field, string? varying)
    {
        bool IsHeldSlope(Formula node) => node.DerivativeOrder > 0 && node.Name != varying;

        var slope = rate.Derivative(field);
        return algebra.Read(slope.Rewrite((node, _) => IsHeldSlope(node) ? 0 : null));
    }

    // K_l of docs/theory.md: Q for the order 0, and M for the order 1.
    private Ratio[,] RelaxationMatrix(int order)
    {
        var matrix = ClosedForm.Build(states, (_, _) => Ratio.Of(0));
        foreach (var edge in edges)
        {
            matrix[edge.From, edge.From] += algebra.Read(edge.Rate);
            matrix[edge.To, edge.From] -= algebra.Read(order == 0 ? edge.Rate : edge.Moment);
        }

        for (int i = 0; i < states; i++)
            matrix[i, i] += algebra.Read(order * decays[i]);
        return matrix;
    }

    // This runs later, if at all, and so has an allowance of work of its own.
    private Formula[,] Inverse(Cofactors cofactors, Ratio determinant)
    {
        if (determinant.IsZero)
            throw new StudyException("M is singular, so it has no inverse.", "Add a transition that turns.");

        Formula Entry(int i, int j) => algebra.Write(cofactors.Of(j, i) / determinant);
        return Work.Limited(() => ClosedForm.Build(states, Entry));
    }

    private Edge EdgeOf(Transition transition, Func<Formula, Formula> standInFor)
    {
        var rate = standInFor(transition.Rate);

        // If M was given and its turn is no plain number, its entry is used as it stands, not as a rate times a ratio.
        var given = transition.GivenMoment;
        var moment =
            given is not null && transition.Turn.Parameter.Number is null
                ? standInFor(given)
                : rate * transition.Turn.Moment(1, dimension);
        return new(robot.Motif.IndexOf(transition.From), robot.Motif.IndexOf(transition.To), rate, moment);
    }

    private Formula[,] Write(Ratio[,] matrix) => ClosedForm.Build(states, (i, j) => algebra.Write(matrix[i, j]));

    private Ratio[] Vector(Func<int, Ratio> entry) => [.. Enumerable.Range(0, states).Select(entry)];

    private Ratio Sum(Func<int, Ratio> term) => Ratio.Sum(Vector(term));

    private static StudyException NoReduction() =>
        new(
            "The motif has no reduction: once its rates are simplified, "
                + "it splits into separate classes or never turns.",
            "Check for a rate that is identically zero."
        );

    /// <summary>A transition between numbered states.</summary>
    /// <param name="From">The state that it leaves.</param>
    /// <param name="To">The state that it enters.</param>
    /// <param name="Rate">Its rate k.</param>
    /// <param name="Moment">k·g₁: the rate times the mean cosine of its turn.</param>
    private sealed record Edge(int From, int To, Formula Rate, Formula Moment);
}

using System.Numerics;

namespace MarkovianRobots;

/// <summary>The steps of <see cref="LocalTheory"/> in exact arithmetic. Inverses come from cofactors, so nothing is divided until the end.</summary>
internal sealed class SymbolicReduction
{
    public const int MostStates = 12;
    private readonly Algebra algebra = new();
    private readonly Robot robot;
    private readonly int dimension,
        n;
    private readonly Arrow[] arrows;

    private SymbolicReduction(Robot robot, int dimension, Arrow[] arrows) =>
        (this.robot, this.dimension, n, this.arrows) = (robot, dimension, robot.Motif.States.Count, arrows);

    /// <summary>Expands the rates, which finds every cancellation. If that is far longer or loses digits, keeps each rate whole instead.</summary>
    public static ClosedForm Derive(Robot robot, int dimension, Func<ClosedForm, bool>? accurate)
    {
        var motif = robot.Motif;
        if (motif.States.Count > MostStates)
            throw Work.TooLarge($"the motif has {motif.States.Count} states, and the limit is {MostStates}");
        if (
            motif.Transitions.Any(transition =>
                transition.Moment(1, dimension).Has(Operation.External) || transition.Rate.Has(Operation.External)
            )
        )
            throw new StudyException(
                "There is no closed form, because a rate is a delegate.",
                "Write it as a formula, or ask for numbers at given values of c."
            );
        ClosedForm? Attempt(Func<Formula, Formula> wrap, out StudyException? failure)
        {
            Arrow[] arrows =
            [
                .. motif.Transitions.Select(transition => new Arrow(
                    motif.IndexOf(transition.From),
                    motif.IndexOf(transition.To),
                    wrap(transition.Rate),
                    transition.GivenMoment is not null && transition.Turn.Parameter.Number is null
                        ? wrap(transition.GivenMoment)
                        : wrap(transition.Rate) * transition.Turn.Moment(1, dimension)
                )),
            ];
            failure = null;
            try
            {
                return Work.Limited(new SymbolicReduction(robot, dimension, arrows).Run);
            }
            catch (StudyException error)
            {
                failure = error;
                return null;
            }
        }

        var expanded = Attempt(rate => rate, out var tooLarge);
        bool sound = expanded is not null && accurate?.Invoke(expanded) != false;
        if (sound && Size(expanded!) < 400)
            return expanded!;
        Dictionary<string, Formula> hidden = [];
        Formula Hide(Formula rate)
        {
            if (rate.Size <= 2 || !rate.DependsOn("c"))
                return rate;
            hidden[$"#{rate}"] = rate;
            return Formula.Abstract($"#{rate}", 0, Symbols.c);
        }

        var whole = Attempt(Hide, out _)
            ?.Map(formula => hidden.Aggregate(formula, (result, pair) => result.Substitute(pair.Key, pair.Value)));
        if (sound && (whole is null || Size(expanded!) <= 2 * Size(whole)))
            return expanded!;
        return whole is not null && accurate?.Invoke(whole) != false
            ? whole
            : throw tooLarge
                ?? new StudyException(
                    "The closed form loses its digits in floating point over this range of c.",
                    "Ask for numbers at given values of c, or use abstract rates."
                );
    }

    private static double Size(ClosedForm form) => form.DriftCoefficient.Size + form.Diffusion.Size;

    private ClosedForm Run()
    {
        Ratio[,] q = Matrix(0),
            m = Matrix(1);
        Func<int, int, Ratio> cofactorOfQ = Cofactors(q),
            cofactorOfM = Cofactors(m);
        Ratio[] trees = Vector(i => cofactorOfQ(i, i)),
            speeds = Vector(i => algebra.Read(robot.Speeds[i]));
        Ratio total = Sum(i => trees[i]),
            determinant = Sum(j => m[0, j] * cofactorOfM(0, j));
        bool swims = speeds.Any(speed => !speed.IsZero);
        if (total.IsZero || (swims && determinant.IsZero))
            throw new StudyException(
                "The motif has no reduction: once its rates are simplified, it splits into separate classes or never turns.",
                "Check for a rate that is identically zero."
            );

        // u = M⁻ᵀv times det M, w times the sum of trees, and y = M⁻¹w times both.
        Ratio[] w = Vector(i => speeds[i] * trees[i]),
            u = Vector(j => Sum(i => cofactorOfM(j, i) * speeds[i]));
        Ratio scale = swims ? Ratio.Of(1) / (Ratio.Of(dimension) * determinant * total) : Ratio.Of(0);
        Formula drift = 0;
        if (swims)
        {
            Ratio[] y = Vector(i => Sum(j => cofactorOfM(j, i) * w[j]));
            foreach (var part in SlopeParts())
            {
                var term = Ratio.Sum(
                    arrows.Select(arrow =>
                        (part(arrow.Moment) * u[arrow.To] - part(arrow.Rate) * u[arrow.From]) * y[arrow.From]
                    )
                );
                drift += algebra.Write(term * scale / determinant);
            }
        }
        return new(
            ClosedForm.Build(n, (i, j) => algebra.Write(q[i, j])),
            ClosedForm.Build(n, (i, j) => algebra.Write(m[i, j])),
            () =>
                determinant.IsZero
                    ? throw new StudyException("M is singular, so it has no inverse.", "Add a transition that turns.")
                    : Work.Limited(() => ClosedForm.Build(n, (i, j) => algebra.Write(cofactorOfM(j, i) / determinant))),
            Array.ConvertAll(trees, tree => algebra.Write(tree / total)),
            drift,
            robot.Diffusivity + algebra.Write(Sum(i => u[i] * w[i]) * scale)
        );
    }

    // χ is linear in the slopes of the abstract functions. One term for each, and one for the rest, is far shorter than their sum.
    private IEnumerable<Func<Formula, Ratio>> SlopeParts()
    {
        static bool IsSlope(Formula node) => node is { Operation: Operation.Abstract, Value: > 0 };
        Ratio Keeping(Formula rate, string? name) =>
            algebra.Read(rate.Derivative("c").Rewrite((node, _) => IsSlope(node) && node.Name != name ? 0 : null));
        var functions = arrows
            .SelectMany(arrow => arrow.Rate.Nodes.Concat(arrow.Moment.Nodes))
            .Where(node => node.Operation == Operation.Abstract)
            .ToList();
        if (functions.Exists(node => IsSlope(node) || node.Arguments[0].IsAbstract))
            return [rate => algebra.Read(rate.Derivative("c"))];
        return
        [
            rate => Keeping(rate, null),
            .. functions
                .Select(node => node.Name)
                .Distinct()
                .Select(name => (Func<Formula, Ratio>)(rate => Keeping(rate, name) - Keeping(rate, null))),
        ];
    }

    private Ratio[,] Matrix(int order)
    {
        var matrix = ClosedForm.Build(n, (_, _) => Ratio.Of(0));
        foreach (var arrow in arrows)
        {
            matrix[arrow.From, arrow.From] += algebra.Read(arrow.Rate);
            matrix[arrow.To, arrow.From] -= algebra.Read(order == 0 ? arrow.Rate : arrow.Moment);
        }
        for (int i = 0; i < n; i++)
            matrix[i, i] += algebra.Read(order * (dimension - 1) * robot.RotationalDiffusivities[i]);
        return matrix;
    }

    // Laplace expansion with remembered minors: cheap for sparse motifs, where most are never reached.
    private Func<int, int, Ratio> Cofactors(Ratio[,] matrix)
    {
        Dictionary<int, Ratio> known = [];
        Ratio Minor(int rows, int columns)
        {
            if (rows == 0)
                return Ratio.Of(1);
            if (known.TryGetValue((rows << MostStates) + columns, out var minor))
                return minor;
            int row = BitOperations.TrailingZeroCount(rows);
            return known[(rows << MostStates) + columns] = Ratio.Sum(
                Enumerable
                    .Range(0, n)
                    .Where(j => (columns >> j & 1) == 1)
                    .Select(
                        (j, place) =>
                            matrix[row, j].IsZero
                                ? matrix[row, j]
                                : Ratio.Of(1 - 2 * (place % 2))
                                    * matrix[row, j]
                                    * Minor(rows - (1 << row), columns - (1 << j))
                    )
            );
        }

        int all = (1 << n) - 1;
        return (i, j) => Ratio.Of(1 - 2 * ((i + j) % 2)) * Minor(all - (1 << i), all - (1 << j));
    }

    private Ratio[] Vector(Func<int, Ratio> entry) => [.. Enumerable.Range(0, n).Select(entry)];

    private Ratio Sum(Func<int, Ratio> term) => Ratio.Sum(Vector(term));

    private sealed record Arrow(int From, int To, Formula Rate, Formula Moment);
}

namespace MarkovianRobots;

/// <summary>
/// Derives a robot's <see cref="ClosedForm"/> (docs/methods.md, "Closed forms"). <see cref="CofactorReduction"/> does
/// the algebra; this chooses what it is given. Expanding the rates finds every cancellation. If the result is far
/// longer for it, or loses digits, each rate, speed and Dr is kept whole instead.
/// </summary>
internal static class SymbolicReduction
{
    public const int MostStates = 12;

    /// <summary>An expanded form of fewer nodes is taken without trying the other. Empirical.</summary>
    private const int ShortSize = 400;

    /// <summary>An expanded form is preferred until it is this many times as long as the other. Empirical.</summary>
    private const int ToleratedGrowth = 2;

    /// <param name="robot">A robot, which may have symbols and abstract rates.</param>
    /// <param name="dimension">1, 2 or 3.</param>
    /// <param name="fields">The symbols that are fields.</param>
    /// <param name="accurate">Whether a form keeps its digits in floating point; null to accept any.</param>
    /// <exception cref="StudyException">There is no closed form, or none that is small and accurate.</exception>
    public static ClosedForm Derive(Robot robot, int dimension, string[] fields, Func<ClosedForm, bool>? accurate)
    {
        RequireFormulas(robot, dimension, fields);
        bool IsAccurate(ClosedForm form) => accurate is null || accurate(form);

        var first = Attempt(robot, dimension, fields, rate => rate);
        var expanded = first.Form is not null && IsAccurate(first.Form) ? first.Form : null;
        if (expanded is not null && Size(expanded) < ShortSize)
            return expanded;

        var hidden = new HiddenRates(fields);
        var whole = Attempt(robot, dimension, fields, hidden.Hide).Form?.Map(hidden.Reveal);
        if (expanded is not null && (whole is null || Size(expanded) <= ToleratedGrowth * Size(whole)))
            return expanded;
        if (whole is not null && IsAccurate(whole))
            return whole;
        throw first.Failure ?? LosesDigits(fields);
    }

    private static void RequireFormulas(Robot robot, int dimension, string[] fields)
    {
        var motif = robot.Motif;
        if (motif.States.Count > MostStates)
            throw Work.TooLarge($"the motif has {motif.States.Count} states, and the limit is {MostStates}");

        void Require(string what, IEnumerable<Formula> formulas)
        {
            if (!formulas.Any(formula => formula.Has(Operation.External)))
                return;
            throw new StudyException(
                $"There is no closed form, because {what} is a delegate.",
                $"Write it as a formula, or ask for numbers at given values of {Words.List(fields)}."
            );
        }

        Require("a rate", motif.Transitions.SelectMany(each => new[] { each.Moment(1, dimension), each.Rate }));
        Require("a speed", robot.Speeds);
        Require("a rotational diffusivity", dimension > 1 ? robot.RotationalDiffusivities : []);
    }

    private static Derivation Attempt(Robot robot, int dimension, string[] fields, Func<Formula, Formula> standInFor)
    {
        var reduction = new CofactorReduction(robot, dimension, fields, standInFor);
        try
        {
            return new(Work.Limited(reduction.Derive), Failure: null);
        }
        catch (StudyException failure)
        {
            return new(Form: null, failure);
        }
    }

    private static double Size(ClosedForm form) =>
        form.FieldNames.Sum(field => form.DriftCoefficientOf(field).Size) + form.Diffusion.Size;

    private static StudyException LosesDigits(string[] fields) =>
        new(
            $"The closed form loses its digits in floating point over this range of {Words.List(fields)}.",
            $"Ask for numbers at given values of {Words.List(fields)}, or use abstract rates."
        );

    /// <summary>A closed form, or the reason why there is none.</summary>
    private sealed record Derivation(ClosedForm? Form, StudyException? Failure);

    /// <summary>Keeps rates whole by hiding each behind an abstract function of the sum of its fields.</summary>
    private sealed class HiddenRates(string[] fields)
    {
        /// <summary>A rate of so few nodes, such as c or exp(c), has nothing to expand.</summary>
        private const int PlainSize = 2;

        private readonly Dictionary<string, Formula> ratesByName = [];

        public Formula Hide(Formula rate)
        {
            Formula[] sensed = [.. fields.Where(rate.DependsOn).Select(Formula.Variable)];
            if (rate.Size <= PlainSize || sensed.Length == 0)
                return rate;

            // No name of a user's begins with #.
            string name = $"#{rate}";
            ratesByName[name] = rate;
            return Formula.Abstract(name, 0, sensed.Aggregate((sum, field) => sum + field));
        }

        /// <summary>Slopes occur only in a drift coefficient, and are those by its field.</summary>
        public Formula Reveal(Formula formula, string? field) =>
            formula.Rewrite(
                (node, _) =>
                {
                    if (node.Operation != Operation.Abstract || !ratesByName.TryGetValue(node.Name!, out var rate))
                        return null;
                    return node.DerivativeOrder == 0 ? rate : rate.Derivative(field!);
                }
            );
    }
}

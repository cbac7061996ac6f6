namespace MarkovianRobots;

/// <summary>
/// Derives a robot's <see cref="ClosedForm"/> (docs/methods.md, "Closed forms"). <see cref="CofactorReduction"/> does
/// the algebra; this chooses what it is given. Expanding the rates finds every cancellation. If the result is far
/// longer for it, or loses digits, each rate is kept whole instead.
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
    /// <param name="accurate">Whether a form keeps its digits in floating point; null to accept any.</param>
    /// <exception cref="StudyException">There is no closed form, or none that is small and accurate.</exception>
    public static ClosedForm Derive(Robot robot, int dimension, Func<ClosedForm, bool>? accurate)
    {
        RequireFormulas(robot.Motif, dimension);
        bool IsAccurate(ClosedForm form) => accurate is null || accurate(form);

        var first = Attempt(robot, dimension, rate => rate);
        var expanded = first.Form is not null && IsAccurate(first.Form) ? first.Form : null;
        if (expanded is not null && Size(expanded) < ShortSize)
            return expanded;

        var hidden = new HiddenRates();
        var whole = Attempt(robot, dimension, hidden.Hide).Form?.Map(hidden.Reveal);
        if (expanded is not null && (whole is null || Size(expanded) <= ToleratedGrowth * Size(whole)))
            return expanded;
        if (whole is not null && IsAccurate(whole))
            return whole;
        throw first.Failure ?? LosesDigits();
    }

    private static void RequireFormulas(Motif motif, int dimension)
    {
        if (motif.States.Count > MostStates)
            throw Work.TooLarge($"the motif has {motif.States.Count} states, and the limit is {MostStates}");

        foreach (var transition in motif.Transitions)
        {
            if (transition.Moment(1, dimension).Has(Operation.External) || transition.Rate.Has(Operation.External))
            {
                throw new StudyException(
                    "There is no closed form, because a rate is a delegate.",
                    "Write it as a formula, or ask for numbers at given values of c."
                );
            }
        }
    }

    private static Derivation Attempt(Robot robot, int dimension, Func<Formula, Formula> standInFor)
    {
        var reduction = new CofactorReduction(robot, dimension, standInFor);
        try
        {
            return new(Work.Limited(reduction.Derive), Failure: null);
        }
        catch (StudyException failure)
        {
            return new(Form: null, failure);
        }
    }

    private static double Size(ClosedForm form) => form.DriftCoefficient.Size + form.Diffusion.Size;

    private static StudyException LosesDigits() =>
        new(
            "The closed form loses its digits in floating point over this range of c.",
            "Ask for numbers at given values of c, or use abstract rates."
        );

    /// <summary>A closed form, or the reason why there is none.</summary>
    private sealed record Derivation(ClosedForm? Form, StudyException? Failure);

    /// <summary>Keeps rates whole by hiding each behind an abstract function of c.</summary>
    private sealed class HiddenRates
    {
        /// <summary>A rate of so few nodes, such as c or exp(c), has nothing to expand.</summary>
        private const int PlainSize = 2;

        private readonly Dictionary<string, Formula> ratesByName = [];

        public Formula Hide(Formula rate)
        {
            if (rate.Size <= PlainSize || !rate.DependsOn(FieldSet.UsualName))
                return rate;

            // No name of a user's begins with #.
            string name = $"#{rate}";
            ratesByName[name] = rate;
            return Formula.Abstract(name, 0, Symbols.c);
        }

        public Formula Reveal(Formula formula)
        {
            foreach (var (name, rate) in ratesByName)
                formula = formula.Substitute(name, rate);
            return formula;
        }
    }
}

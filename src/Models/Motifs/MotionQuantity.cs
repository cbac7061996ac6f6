namespace MarkovianRobots;

/// <summary>One state's speed or rotational diffusivity, with the words for it.</summary>
/// <param name="Formula">Its formula in the fields.</param>
/// <param name="Name">"The speed of state "run"", to begin a sentence.</param>
/// <param name="Subject">Its key and state, from which a reader finds its line.</param>
internal sealed record MotionQuantity(Formula Formula, string Name, string Subject)
{
    /// <summary>The speeds and then the Dr, in the order of <see cref="Coefficients.MotionTape"/>.</summary>
    public static IEnumerable<MotionQuantity> All(Coefficients coefficients) =>
        Speeds(coefficients).Concat(RotationalDiffusivities(coefficients));

    public static IEnumerable<MotionQuantity> Speeds(Coefficients coefficients) =>
        ByState(coefficients.Speeds, "speed", coefficients.Chain.Motif);

    public static IEnumerable<MotionQuantity> RotationalDiffusivities(Coefficients coefficients) =>
        ByState(coefficients.RotationalDiffusivities, "rotational_diffusivity", coefficients.Chain.Motif);

    /// <summary>The refusal of a value that is negative or not finite.</summary>
    public StudyException Invalid(double value, string place)
    {
        string fault = double.IsFinite(value) ? $"negative ({value.Text(3)})" : "not finite";
        const string Remedy = "Keep it finite, and at zero or above, for instance with max(0, ...).";
        return new($"{Name} is {fault} {place}.", Remedy, Subject);
    }

    private static IEnumerable<MotionQuantity> ByState(Formula[] formulas, string key, Motif motif)
    {
        foreach (var (formula, state) in formulas.Zip(motif.States))
        {
            string owner = formulas.Length > 1 ? $" of state {Words.Quoted(state)}" : "";
            yield return new(formula, $"The {key.Replace('_', ' ')}{owner}", $"{key} {state}");
        }
    }
}

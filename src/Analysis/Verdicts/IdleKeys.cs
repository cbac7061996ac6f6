namespace MarkovianRobots;

/// <summary>Warnings about the parts of a study that have no effect on any result.</summary>
internal static class IdleKeys
{
    public static IEnumerable<string> Of(Study study)
    {
        bool hasRotationalNoise = study.Robot.RotationalDiffusivities.Any(value => value.Number != 0);
        if (study.Dimension == 1 && hasRotationalNoise)
        {
            yield return "The rotational diffusivity (rotational_diffusivity, Dr) has no effect in 1D, "
                + "where a heading can only reverse.";
        }

        var idle = study.Chain.Transitions.Where(ChangesNothing);
        foreach (string state in idle.Select(transition => transition.From).Distinct())
            yield return $"The transition {state} → {state} has no effect: it keeps the state, and has no turn.";

        if (study.Arena.Travels && !study.Domain.Axes.Any(study.Fields.VariesAlong))
            yield return "The field's velocity (field_velocity) has no effect: the field is the same everywhere.";

        // A robot that senses nothing in a single field is a plain random walker, and needs no warning.
        var unsensed = study.Fields.Names.Where(name => study.Fields.Count > 1 && !IsSensed(study, name));
        foreach (string name in unsensed)
            yield return $"The field {name} has no effect: no rate, turn, speed or Dr depends on it.";
    }

    public static bool IsSensed(Study study, string field) =>
        study.Coefficients.FieldDependent.Any(formula => formula.DependsOn(field));

    private static bool ChangesNothing(Transition transition) =>
        transition.From == transition.To && transition.Turn.IsNone;
}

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
    }

    private static bool ChangesNothing(Transition transition) =>
        transition.From == transition.To && transition.Turn.IsNone;
}

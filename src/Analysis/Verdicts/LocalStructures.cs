namespace MarkovianRobots;

/// <summary>A study's <see cref="Structure"/> at values of its fields. Most places are alike, and share one.</summary>
internal sealed class LocalStructures(Study study, Exposure exposure)
{
    private readonly Activity anywhere = Activity.Within(exposure, study.Robot.Motif);
    private readonly Dictionary<string, Structure> byPattern = [];

    /// <summary>Whether they can differ: a rate, a speed or a Dr vanishes somewhere, or a turn varies.</summary>
    public static bool MayDiffer(Study study, Exposure exposure) =>
        exposure.Rates.Concat(exposure.Speeds).Concat(exposure.RotationalDiffusivities).Any(VanishesSomewhere)
        || study.Chain.Transitions.Any(transition => transition.Turn.Parameter.Varies);

    /// <summary>Whether a coefficient with this range is zero in some places, but not in all.</summary>
    public static bool VanishesSomewhere(Interval range) => range is { Low: 0, High: > 0 };

    public Structure At(params double[] fields)
    {
        var activity = Activity.At(study.Coefficients, fields).And(anywhere);
        string pattern = activity.Pattern;
        if (!byPattern.TryGetValue(pattern, out var structure))
        {
            structure = new(study.Robot, study.Dimension, activity);
            byPattern.Add(pattern, structure);
        }
        return structure;
    }
}

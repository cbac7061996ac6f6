namespace MarkovianRobots;

/// <summary>What a user should hear about a study or its file, whatever the result.</summary>
internal static class StudyWarnings
{
    /// <summary>Signs that the input was not read as it was meant: misspelt states, and doubts about a field.</summary>
    public static IEnumerable<string> OnInput(Study study) =>
        Spelling.Slips(study.Robot.Motif).Concat(study.Fields.Warnings);

    public static IEnumerable<string> OnUnusedParameters(StudyFile file) =>
        file.UnusedParameters.Select(name => $"The parameter {name} has no effect: nothing in the study uses it.");

    /// <summary>Everything about a file whose parameters are about to be varied.</summary>
    public static IEnumerable<string> BeforeVarying(StudyFile file) =>
        [.. AsWritten(file), .. OnUnusedParameters(file)];

    /// <summary>A solver's stationary density knows no start.</summary>
    public static IEnumerable<string> OnIdleStart(Study study, Query query, Method method)
    {
        bool usesStart = method switch
        {
            Method.Master or Method.FokkerPlanck => query.Exits || query.Times is not null,
            Method.Simulation => true,
        };
        if (usesStart || study.Start is { Position: null, Density: null, State: null })
            return [];
        return ["The section [start] has no effect on a stationary density. Give --times to follow robots from it."];
    }

    private static List<string> AsWritten(StudyFile file)
    {
        try
        {
            var study = file.Study;
            return [.. Spelling.Slips(study.Robot.Motif), .. IdleKeys.Of(study), .. study.Fields.Warnings];
        }
        catch (StudyException)
        {
            // The values in the file need not be among the valid ones.
            return [];
        }
    }
}

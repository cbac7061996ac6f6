namespace MarkovianRobots;

/// <summary>
/// What is known of a study's exits before any method runs. Building one refuses a study without exits.
/// </summary>
internal sealed class ExitOutlook
{
    public ExitOutlook(Study study)
    {
        Traps = study.Traps;
        if (Traps.CaptureStates.Length == 0)
            Diagnosis.RequireAbsorbing(study.Arena);
        Separation.RequireWayOut(study.Domain, study.Start);
        if (Traps.StartsCaptured)
            throw StartsCaptured(study);

        var endless = FindEndlessRest(study);
        EndlessWait = endless is { DelaysLeavers: true } ? endless.Cause : null;
        EndlessCreep = endless is { DelaysLeavers: false } ? endless.Cause : null;
        Warnings = [.. ListWarnings()];
    }

    public Traps Traps { get; }

    /// <summary>Why even the robots that leave take an infinite mean time; null if they do not.</summary>
    public string? EndlessWait { get; }

    /// <summary>Why some robots never leave, though the others may have a finite mean time; null if not so.</summary>
    public string? EndlessCreep { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// A time within which the fastest robot could cross the arena: where the search for a horizon starts. It
    /// is one if nothing moves.
    /// </summary>
    public static double CrossingTime(Study study)
    {
        double length = study.Domain.Lengths.Min();
        double rateBySwimming = study.Until(0).TopSpeed / length;
        double rateByDiffusion = study.Coefficients.Diffusivity / (length * length);
        double crossingRate = rateBySwimming + rateByDiffusion;
        return crossingRate > 0 ? 1 / crossingRate : 1;
    }

    private static StudyException StartsCaptured(Study study)
    {
        string states = Words.List(study.Traps.CaptureNames.Select(Words.Quoted), "or");
        if (study.Traps.CaptureStates.Length == study.Coefficients.States)
            return new("No robot can leave, because nothing moves.", "Give a speed or a diffusivity.", "speed");

        string cause = study.Start.State is { } state
            ? $"Every robot starts in state {Words.Quoted(state)}, which captures it at once."
            : $"Robots start in equilibrium, where all have been captured by state {states}.";
        return new(cause, "Name a start state in which they are still free: [start] state = \"...\".", "start state");
    }

    private static EndlessRest? FindEndlessRest(Study study)
    {
        var domain = study.Domain;
        var activity = Activity.Generic(study.Robot).Keeping(study.Traps.IsEverActive);
        var structure = new Structure(study.Robot, study.Dimension, activity);

        // A robot whose line is all but parallel to the absorbing walls takes a time ∝ 1/angle or longer.
        bool hasAxisWithoutExit = domain.Axes.Any(axis => !domain.AbsorbsAlong(axis));
        if (structure.ConfinesToLines && domain.Absorbs && hasAxisWithoutExit)
            return new(structure.Cause, DelaysLeavers: true);

        // A robot without speed can still be captured.
        if (study.Coefficients.SpeedsVary && study.Traps.CaptureStates.Length > 0)
            return null;

        bool isFieldStatic = !study.Arena.Changes && !study.Arena.Travels;
        return isFieldStatic ? Diagnosis.Of(study).EndlessRest : null;
    }

    private IEnumerable<string> ListWarnings()
    {
        if (EndlessWait is not null)
            yield return $"The mean time is infinite, because {EndlessWait}.";
        if (EndlessCreep is not null)
            yield return $"Some robots never leave, because {EndlessCreep}.";
        foreach (string state in Traps.DiffusingDeadEnds)
        {
            yield return $"State {Words.Quoted(state)} is never left, but robots in it still diffuse to a wall. "
                + "It therefore captures none.";
        }
    }
}

namespace MarkovianRobots;

/// <summary>
/// The places without speed in the field's frame, for which grids would give a wrong answer. D0 removes them all.
/// </summary>
internal static class StallLimits
{
    /// <summary>Why a question is not put to a grid, in words that can follow "because"; null if it is.</summary>
    public static string? Obstacle(Study study, Question question, double horizon = 0)
    {
        if (study.Coefficients is not { SpeedsVary: true, Diffusivity: 0 })
            return null;

        // A staggered grid has no room for robots on an edge, and would turn them back.
        if (
            study.Coefficients.Speeds.Zip(study.Until(horizon).Speeds).Any(speed => HasSharpEdge(study, horizon, speed))
        )
            return "a speed jumps and reaches zero, so that robots may stop on the very edge";

        // No robot passes such a place. On cells of width h a share of about 1/ln(1/h) would, given endless time.
        bool isStatic = !study.Arena.Changes && !study.Arena.Travels;
        return question == Question.Exit && isStatic ? Diagnosis.Of(study).EndlessRest?.Cause : null;
    }

    /// <summary>Why the master equation gives no stationary density on a grid, in the same form; or null.</summary>
    public static string? LockObstacle(Study study) =>
        Diagnosis.Of(study).Lock is { Grip: LockGrip.SteepPole } found
            ? $"{found.Cause}, and the density has a pole there that is too steep for a grid"
            : null;

    /// <summary>Refuses a study that has a <see cref="LockObstacle"/>.</summary>
    public static void RequireNoLock(Study study)
    {
        if (LockObstacle(study) is not { } obstacle)
            return;

        throw new StudyException(
            $"The master equation is not solved, because {obstacle}.",
            "Give a diffusivity, or use robots (--method ibm).",
            "speed"
        );
    }

    /// <summary>Refuses a question that has an <see cref="Obstacle"/>.</summary>
    public static void Require(Study study, Question question, double horizon)
    {
        if (Obstacle(study, question, horizon) is not { } obstacle)
            return;

        throw new StudyException(
            $"No grid gives this answer, because {obstacle}.",
            "Keep the speed a little above zero, give a diffusivity, or use robots (--method ibm).",
            "speed"
        );
    }

    private static bool HasSharpEdge(Study study, double horizon, (Formula Formula, Interval Range) speed)
    {
        if (speed.Range is not { Low: 0, High: > 0 })
            return false;

        Formula[] inSpace = [study.Fields.InSpace(speed.Formula)];
        bool JumpsAtSeam(int axis) => SeamMismatch.Of(inSpace, study.Domain, horizon, axis).Jump > MeshPlan.SeamJump;
        return new Features(inSpace, SpaceTime.Variables, study.Domain.Extent(horizon)).JumpInSpace
            || study.Domain.Axes.Any(JumpsAtSeam);
    }
}

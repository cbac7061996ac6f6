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

    /// <summary>Why a question is not put to the master equation, in the same form; or null.</summary>
    public static string? LockObstacle(Study study, Question question, double horizon = 0)
    {
        if (MayRideAnEdge(study, horizon))
            return "a jump in the speed travels at a pace that robots can keep, so that they ride its very edge";

        return question == Question.Stationary && Diagnosis.Of(study).Lock is { Grip: LockGrip.SteepPole } found
            ? $"{found.Cause}, and the density has a pole there that is too steep for a grid"
            : null;
    }

    /// <summary>Refuses a question that has a <see cref="LockObstacle"/>.</summary>
    public static void RequireNoLock(Study study, Question question, double horizon)
    {
        if (LockObstacle(study, question, horizon) is not { } obstacle)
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

    /// <summary>
    /// Whether a jump in speed travels so that some robots may reach it from both sides, and stay on it.
    /// </summary>
    private static bool MayRideAnEdge(Study study, double horizon)
    {
        if (study.Coefficients is not { SpeedsVary: true, Diffusivity: 0 } || !study.Arena.Travels)
            return false;

        // In 2D and 3D, a robot that heads off the axis is slower along it.
        double travel = study.Arena.Velocity.Max(Math.Abs);
        bool KeepsPace(Interval speeds) => speeds.High >= travel && (study.Dimension > 1 || speeds.Low <= travel);
        return study
            .Coefficients.Speeds.Zip(study.Until(horizon).Speeds)
            .Any(speed => KeepsPace(speed.Second) && Jumps(study, horizon, speed.First));
    }

    private static bool HasSharpEdge(Study study, double horizon, (Formula Formula, Interval Range) speed) =>
        speed.Range is { Low: 0, High: > 0 } && Jumps(study, horizon, speed.Formula);

    private static bool Jumps(Study study, double horizon, Formula speed)
    {
        Formula[] inSpace = [study.Fields.InSpace(speed)];
        bool JumpsAtSeam(int axis) => SeamMismatch.Of(inSpace, study.Domain, horizon, axis).Jump > MeshPlan.SeamJump;
        return new Features(inSpace, SpaceTime.Variables, study.Domain.Extent(horizon)).JumpInSpace
            || study.Domain.Axes.Any(JumpsAtSeam);
    }
}

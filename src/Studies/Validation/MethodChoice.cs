namespace MarkovianRobots;

/// <summary>The method that the library chooses where a user names none.</summary>
/// <param name="Method">The method.</param>
/// <param name="Obstacle">Why it is not the master equation, as a clause; null if it is.</param>
internal sealed record MethodChoice(Method Method, string? Obstacle)
{
    /// <summary>The master equation where it serves with these settings, or else robots.</summary>
    public static MethodChoice ForExits(Study study, SolverOptions? options = null)
    {
        string? obstacle = MasterReach.Obstacle(study, Question.Exit, options);
        return new(obstacle is null ? Method.Master : Method.Simulation, obstacle);
    }
}

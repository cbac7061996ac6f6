namespace MarkovianRobots;

/// <summary>A question that can be put to any method: exits, densities at times, or the stationary density.</summary>
/// <param name="Exits">Whether it asks for exits rather than densities.</param>
/// <param name="Times">The times of the densities, or of the survival curve; null for neither.</param>
/// <param name="Tolerance">The solvers' tolerance.</param>
/// <param name="Bins">The bins of a density.</param>
/// <param name="Solver">The solvers' other settings.</param>
/// <param name="Robots">The size and the seed of a simulation.</param>
internal sealed record Query(
    bool Exits,
    IReadOnlyList<double>? Times = null,
    double? Tolerance = null,
    IReadOnlyList<int>? Bins = null,
    SolverOptions? Solver = null,
    SimulationOptions? Robots = null
)
{
    public Question Question =>
        this switch
        {
            { Exits: true } => Question.Exit,
            { Times: null } => Question.Stationary,
            _ => Question.InTime,
        };

    public Answer Ask(
        Study study,
        Method method,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        if (Exits)
            return new(AskExits(study, method, progress, cancellation));
        if (Times is null)
            return new([AskStationary(study, method, progress, cancellation)]);
        return new(AskInTime(study, method, Times, progress, cancellation).Densities);
    }

    private Exits AskExits(Study study, Method method, IProgress<double>? progress, CancellationToken cancellation) =>
        method switch
        {
            Method.Master => MasterEquation.Exit(study, Times, Tolerance, Solver, progress, cancellation),
            Method.FokkerPlanck => FokkerPlanck.Exit(study, Times, Tolerance, Solver, progress, cancellation),
            Method.Simulation => Simulation.Exit(study, Times, Robots, progress, cancellation),
        };

    private Density AskStationary(
        Study study,
        Method method,
        IProgress<double>? progress,
        CancellationToken cancellation
    ) =>
        method switch
        {
            Method.Master => MasterEquation.Stationary(study, Tolerance, Bins, Solver, progress, cancellation),
            Method.FokkerPlanck => FokkerPlanck.Stationary(study, Tolerance, Bins, Solver, progress, cancellation),
            Method.Simulation => Simulation.Stationary(study, Bins, Robots, progress, cancellation),
        };

    private Evolution AskInTime(
        Study study,
        Method method,
        IReadOnlyList<double> times,
        IProgress<double>? progress,
        CancellationToken cancellation
    ) =>
        method switch
        {
            Method.Master => MasterEquation.Evolve(study, times, Tolerance, Bins, Solver, progress, cancellation),
            Method.FokkerPlanck => FokkerPlanck.Evolve(study, times, Tolerance, Bins, Solver, progress, cancellation),
            Method.Simulation => Simulation.Evolve(study, times, Bins, Robots, progress, cancellation),
        };
}

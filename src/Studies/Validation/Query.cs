namespace MarkovianRobots;

/// <summary>A question that can be put to any method: exits, densities at times, or the stationary density.</summary>
internal sealed record Query(
    bool Exits,
    IReadOnlyList<double>? Times = null,
    double? Tolerance = null,
    IReadOnlyList<int>? Bins = null,
    SolverOptions? Solver = null,
    SimulationOptions? Robots = null
)
{
    public Answer Ask(
        Study study,
        Method method,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) =>
        (Exits, Times, method) switch
        {
            (true, _, Method.Master) => new(
                MasterEquation.Exit(study, Times, Tolerance, Solver, progress, cancellation)
            ),
            (true, _, Method.FokkerPlanck) => new(
                FokkerPlanck.Exit(study, Times, Tolerance, Solver, progress, cancellation)
            ),
            (true, _, _) => new(Simulation.Exit(study, Times, Robots, progress, cancellation)),
            (_, null, Method.Master) => new([
                MasterEquation.Stationary(study, Tolerance, Bins, Solver, progress, cancellation),
            ]),
            (_, null, Method.FokkerPlanck) => new([
                FokkerPlanck.Stationary(study, Tolerance, Bins, Solver, progress, cancellation),
            ]),
            (_, null, _) => new([Simulation.Stationary(study, Bins, Robots, progress, cancellation)]),
            (_, { } times, Method.Master) => new(
                MasterEquation.Evolve(study, times, Tolerance, Bins, Solver, progress, cancellation).Densities
            ),
            (_, { } times, Method.FokkerPlanck) => new(
                FokkerPlanck.Evolve(study, times, Tolerance, Bins, Solver, progress, cancellation).Densities
            ),
            (_, { } times, _) => new(Simulation.Evolve(study, times, Bins, Robots, progress, cancellation).Densities),
        };
}

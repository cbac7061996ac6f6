namespace MarkovianRobots;

/// <summary>What the time steps on one grid must keep to.</summary>
/// <param name="Tolerance">The local error allowed in a step.</param>
/// <param name="WorkLimit">The grid's <see cref="Discretisation.Work"/> at which stepping is given up.</param>
/// <param name="Progress">Receives the time reached, as a share of the horizon.</param>
internal sealed record StepControl(double Tolerance, double WorkLimit, IProgress<double>? Progress = null);

namespace MarkovianRobots;

/// <summary>A solve on one grid that is done.</summary>
/// <param name="Frames">Its answer: a frame for each time, or a single one.</param>
/// <param name="Aim">The error for which its time steps and iterations were good enough.</param>
/// <param name="StepTolerance">The local error that was allowed in a time step.</param>
/// <param name="Work">Its counted cost, on which decisions rest.</param>
/// <param name="Seconds">Its measured cost, which only serves to tell the user the time left.</param>
internal sealed record GridSolve(GridFrame[] Frames, double Aim, double StepTolerance, double Work, double Seconds);

namespace MarkovianRobots.Tests;

/// <summary>Solves a study at one time in each way that a <see cref="WindowSolver"/> chooses between.</summary>
internal sealed class WindowWays(Study study, double time, params int[] bins)
{
    public Problem Problem { get; } =
        new(
            new StudyEquation(study, Method.Master),
            Question.InTime,
            Binning.For(study.Arena, bins),
            [time],
            new() { Threads = 1 },
            CancellationToken.None
        );

    public double[] Total(double[] snapshot) => [.. new Snapshot(Problem, snapshot).Bins.Total];

    public double Distance(double[] snapshot, double[] other) =>
        ProbabilityVector.Distance(Total(snapshot), Total(other));

    public WindowPlan Plan(double tolerance) => new WindowSolver(Problem, tolerance, Distance).Groups()[0].Plan!;

    /// <summary>On elements, with the paths of a front.</summary>
    public RefinedFrame OnElements(double tolerance) =>
        new WindowSolver(Problem, tolerance, Distance).Solve(Plan(tolerance), findsPeaks: false, progress: null).Frames[
            0
        ];

    public RefinedFrame OnPaths(double tolerance) =>
        new WindowSolver(Problem, tolerance, Distance).Groups()[0].AllPaths!.Solve(tolerance, double.MaxValue)[0];
}

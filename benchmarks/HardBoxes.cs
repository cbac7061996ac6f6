namespace MarkovianRobots.Benchmarks;

/// <summary>
/// The master equation in boxes with steep rates, jumps and absorbing corners, at the tolerance 1e-3. Expect each to
/// take under ten seconds in 2D, and under a minute in 3D.
/// </summary>
internal static class HardBoxes
{
    private const double Tolerance = 1e-3;
    private const double SecondsInPlane = 10;
    private const double SecondsInSpace = 60;

    public static void Measure()
    {
        var motif = Catalogue.Motif1(1 + 9 * c, 5, Turn.Uniform);
        var steep = StudyFile.Load("tests/Inputs/steep-rate-2d.toml").Study;
        var disc = Arena.Plane(1, 1, Step(0.09 - Pow(x - 0.5, 2) - Pow(y - 0.45, 2)));
        var square = Arena.Plane(1, 1, x * y, Wall.Absorbing);
        var cube = Arena.Space(1, 1, 1, x * y, Wall.Absorbing);

        Table.Header("Work", "Time", "Error estimate", "Goal");
        Stationary("steep-rate-2d", steep);
        Stationary("A round jump in the speed and a rate", new(new Robot(motif, speed: 0.05 + 0.45 * c), disc));
        Exit("Exits of a square, runs as long as it", new(new Robot(motif, speed: 4), square, Start.At(0.3, 0.6)));
        Exit("Exits of a cube", new(new Robot(motif, speed: 0.3), cube, Start.At(0.3, 0.6, 0.5)));
    }

    private static void Stationary(string work, Study study) =>
        Row(work, study, MasterEquation.Stationary(study, Tolerance).Run);

    private static void Exit(string work, Study study) =>
        Row(work, study, MasterEquation.Exit(study, tolerance: Tolerance).Run);

    private static void Row(string work, Study study, RunRecord run)
    {
        double seconds = run.Elapsed.TotalSeconds;
        double most = study.Arena.Dimension == 2 ? SecondsInPlane : SecondsInSpace;
        string goal = Table.Goal($"{most} s", run.Converged && seconds < most);
        Table.Row(work, $"{Table.Round(seconds)} s", $"{run.ErrorEstimate:0.0e0}", goal);
    }
}

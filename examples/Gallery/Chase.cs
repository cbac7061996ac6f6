namespace MarkovianRobots.Gallery;

/// <summary>
/// The paper's Fig. 4e–i. A Gaussian signal travels round a ring; its height 1 and width 0.05 are ours.
/// Expect robots to follow it up to about the estimated critical speed of 3e-4, and to fall behind beyond.
/// </summary>
internal static class Chase
{
    private const double SignalWidth = 0.05;
    private const int FramesPerLap = 50;
    private const int Bins = 50;

    // Finer than a colour map can show.
    private const double Tolerance = 1e-4;

    public static Exhibit Run()
    {
        var motif = Catalogue.Adaptive(Catalogue.MaximaRate(), low: 1, high: 10);
        var robot = new Robot(motif, speed: 0.01);
        var signal = Exp(-Pow((x - 0.5) / SignalWidth, 2) / 2);
        var ring = Arena.Line(length: 1, signal, Wall.Periodic);

        var speeds = Variation.Logarithmic("speed", from: 1e-5, to: 1e-2, count: 40).Values;
        var curve = ChaseCurve.Compute(new Study(robot, ring), speeds);
        var following = OneLap(robot, ring, signalSpeed: 1e-4).PlotSpaceTime("Density at the speed 1e-4");
        var fallingBehind = OneLap(robot, ring, signalSpeed: 3e-3).PlotSpaceTime("Density at the speed 3e-3");

        var laps = Figure.Grid(columns: 2, following, fallingBehind);
        var figure = Figure.Grid(columns: 1, curve.Plot(), laps);
        return new(figure, "the critical speed", curve.CriticalSpeed!.Value);
    }

    private static Evolution OneLap(Robot robot, Arena ring, double signalSpeed)
    {
        var study = new Study(robot, ring.WithFieldVelocity(signalSpeed));
        var times = Enumerable.Range(0, FramesPerLap + 1).Select(frame => frame / (FramesPerLap * signalSpeed));
        return MasterEquation.Evolve(study, times, Tolerance, [Bins]);
    }
}

namespace MarkovianRobots.Benchmarks;

/// <summary>
/// Draws the master equation's error against its time for three studies, beside finite differences.
/// Expect our curve to the left of the peers': the same error in less time.
/// </summary>
internal static class ErrorTimePlot
{
    private const string ImagePath = "docs/images/error-time.svg";
    private const int OurColour = 0;
    private const int SciPyColour = 1;
    private const int ArkodeColour = 2;

    public static void Draw()
    {
        var ramp = Panel(
            "Stationary, ramp-up",
            Ours("ramp-up", tolerances: [1e-4, 1e-8, 1e-10]),
            SciPy("ramp-up", settings: ["20", "240", "2400", "24000"])
        );
        var spreading = Panel(
            "In time, spreading",
            Ours("spreading", tolerances: [1e-3, 1e-5, 1e-6, 1e-8]),
            SciPy("spreading", settings: ["400 1e-3", "1600 1e-4", "3200 1e-5", "12800 1e-7"]),
            Arkode(settings: ["400 1e-3 4", "1600 1e-4 4", "4600 2e-5 4", "12800 1e-7 4"])
        );
        var plane = Panel(
            "Stationary, plane (the reference is good to 5e-6)",
            Ours("plane", tolerances: [1e-3, 2e-5, 3e-6]),
            SciPy("plane", settings: ["16 2", "32 2", "64 2", "112 2"])
        );
        Figure.Grid(columns: 1, ramp, spreading, plane).Save(ImagePath);
    }

    private static Figure Panel(string title, params Curve[] curves) =>
        Figure.Of(title, "log₁₀ of the seconds", "log₁₀ of the L1 error", curves);

    private static Curve Ours(string name, double[] tolerances) =>
        LogLogCurve("MarkovianRobots", OurColour, tolerances.Select(tolerance => Solvers.Ours(name, tolerance)));

    // Each setting is the rest of the peer's command line, which the top of its file explains.
    private static Curve SciPy(string name, string[] settings) =>
        LogLogCurve("SciPy", SciPyColour, settings.Select(setting => Peers.SciPy($"{name} {setting}")));

    private static Curve Arkode(string[] settings)
    {
        double[] reference = Cases.Reference("spreading");
        var timings = settings.Select(setting => Peers.Compiled($"arkode {setting}", reference));
        return LogLogCurve("ARKODE", ArkodeColour, timings);
    }

    private static Curve LogLogCurve(string name, int colour, IEnumerable<Timing> timings)
    {
        Timing[] ordered = [.. timings.OrderBy(timing => timing.Error)];
        double[] logSeconds = [.. ordered.Select(timing => Math.Log10(timing.Seconds))];
        double[] logErrors = [.. ordered.Select(timing => Math.Log10(timing.Error))];
        return new(name, logSeconds, logErrors) { Colour = colour };
    }
}

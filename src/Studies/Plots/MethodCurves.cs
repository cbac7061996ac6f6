namespace MarkovianRobots;

/// <summary>
/// Each method looks the same in every figure: the master equation is a solid blue line, the reduction a dashed red
/// one, and robots are dark points.
/// </summary>
internal static class MethodCurves
{
    public static Curve Of(
        RunRecord run,
        IReadOnlyList<double> x,
        IReadOnlyList<double> y,
        IReadOnlyList<double>? errors
    )
    {
        var curve = new Curve(run.Name, x, y, errors);
        return run.Method switch
        {
            Method.Master => curve with { Colour = Palette.Blue },
            Method.FokkerPlanck => curve with { Colour = Palette.Vermilion, Dashed = true },
            Method.Simulation => curve with { Colour = Palette.Charcoal },
        };
    }
}

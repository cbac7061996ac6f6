namespace MarkovianRobots;

/// <summary>Why a solver stopped short of its tolerance.</summary>
/// <param name="Reason">A clause for the warning.</param>
/// <param name="LackedResources">Whether more memory or effort would help.</param>
internal sealed record Shortfall(string Reason, bool LackedResources = false)
{
    public static Shortfall Work { get; } =
        new("a finer grid needs more work than the effort allows (raise --effort)", LackedResources: true);

    public static Shortfall Rounding { get; } = new("rounding errors set in");

    public static Shortfall FixedGrid { get; } = new("the grid is fixed");

    public static Shortfall Stalled { get; } = new("the equations of a finer grid could not be solved");

    public static Shortfall Reduction { get; } = new("the reduced equation's own coefficients are no more accurate");

    public static Shortfall Memory(double bytes) =>
        new($"a finer grid needs {Machine.Describe(bytes)} of memory", LackedResources: true);

    public static Shortfall Headings(int order, bool lackedResources) =>
        new($"the headings need an angular order above {order}", lackedResources);

    /// <summary>Says where and by how much some frames miss a tolerance, and why.</summary>
    /// <param name="tolerance">The tolerance.</param>
    /// <param name="times">The frames' times, if there are several frames.</param>
    /// <param name="frames">The frames.</param>
    public string Warning(double tolerance, double[] times, RefinedFrame[] frames)
    {
        int[] missed = [.. Enumerable.Range(0, frames.Length).Where(i => frames[i].Error > tolerance)];
        string when =
            missed.Length >= times.Length ? "" : $" at t = {Words.List(missed.Select(i => times[i].Text(4)))}";
        string about = missed.Length > 1 ? "up to about" : "about";
        return $"The tolerance {tolerance.Text(2)} was not reached{when}: "
            + $"the error is {about} {frames.Max(frame => frame.Error).Text(2)}, and {Reason}.";
    }
}

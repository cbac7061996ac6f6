namespace MarkovianRobots;

/// <summary>
/// Exponentially fitted (Scharfetter–Gummel) fluxes along a row of cells: J = (P_left − e^−Δ·P_right)/R, where Δ is the rise of Φ
/// between the centres and R = ∫e^−Φ/D. They are positive, conservative and exact at equilibrium. Logarithms keep any Péclet number finite.
/// </summary>
internal static class FittedFlux
{
    /// <summary>Where a cell is sampled, as shares of its width.</summary>
    public static ReadOnlySpan<double> Shares => [0.25, 0.5, 0.75];

    /// <summary>Δ and ln R between two cells, whose samples start at the given indices.</summary>
    public static (double Rise, double LogResistance) Between(
        in TransportSamples samples,
        int left,
        double leftWidth,
        int right,
        double rightWidth
    )
    {
        double rise =
            samples.Level[right + 1]
            - samples.Level[left + 1]
            + (samples.Push[left + 2] * leftWidth + samples.Push[right] * rightWidth) / 2;
        return (rise, LogSum(Half(samples, left, leftWidth, 1), Half(samples, right, rightWidth, -1) - rise));
    }

    /// <summary>ln R from a cell's centre to its face on one side (−1 or 1), with Φ straight and counted from the centre.</summary>
    public static double Half(in TransportSamples samples, int cell, double width, int side)
    {
        int quarter = cell + 1 + side;
        double rise = 2 * (samples.Level[quarter] - samples.Level[cell + 1]) + side * samples.Push[quarter] * width / 2,
            size = Math.Abs(rise);
        // ln((1 − e^−rise)/rise), by its series near the 0/0 at zero drift.
        double fit =
            size < 0.02
                ? -rise / 2 + rise * rise * (1.0 / 24 - rise * rise / 2880)
                : Math.Log((1 - Math.Exp(-size)) / size) + Math.Max(0, -rise);
        return Math.Log(width / 2) - samples.LogDiffusion[quarter] + fit;
    }

    public static double LogSum(double a, double b) => Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));
}

namespace MarkovianRobots;

/// <summary>
/// Exponentially fitted (Scharfetter–Gummel) fluxes along a row of cells: J = (P_left − e^−Δ·P_right)/R, where Δ is
/// the rise of the potential Φ between the centres and R = ∫e^−Φ/D. They are positive, conservative and exact at
/// equilibrium. Logarithms keep any Péclet number finite. See "The Fokker–Planck equation" in docs/methods.md.
/// </summary>
/// <param name="mesh">The row of cells.</param>
/// <param name="samples">The drift and the diffusion at the mesh's <see cref="SamplePoints"/>.</param>
internal readonly struct FittedFlux(Mesh mesh, TransportSamples samples)
{
    public const int SamplesPerCell = 3;

    /// <summary>Below this rise, the next term of the series in <see cref="LogMeanDecay"/> is under 1e-15.</summary>
    private const double SeriesLimit = 0.02;

    /// <summary>Where each cell is sampled: at its centre, and in the middle of each half.</summary>
    public static double[] SamplePoints(Mesh mesh) => mesh.Points(0.25, 0.5, 0.75);

    /// <summary>ln(e^a + e^b), without overflow.</summary>
    public static double LogSum(double a, double b) => Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));

    /// <summary>Δ and ln R between the centres of two neighbouring cells.</summary>
    public Link Between(int left, int right)
    {
        double overLeftCell = samples.DriftOverDiffusion[CentreSample(left) + 1] * mesh.Widths[left];
        double overRightCell = samples.DriftOverDiffusion[CentreSample(right) - 1] * mesh.Widths[right];
        double potentialRise = samples.Potential[CentreSample(right)] - samples.Potential[CentreSample(left)];
        if (right <= left)
            potentialRise += samples.Circulation;
        double rise = potentialRise + (overLeftCell + overRightCell) / 2;

        double leftHalf = LogResistanceToFace(left, End.High);
        double rightHalf = LogResistanceToFace(right, End.Low) - rise;
        return new(rise, LogSum(leftHalf, rightHalf));
    }

    /// <summary>The flux that is lost through one end of the row, for unit density in the cell beside it.</summary>
    public double LossThrough(End end, GridEdges edges) =>
        edges.At(end) switch
        {
            // P = 0 on the wall, which is half a cell away.
            GridEdge.Absorb => Math.Exp(-LogResistanceToFace(mesh.CellAt(end), end)),
            GridEdge.Mirror or GridEdge.Wrap => 0,
        };

    private static int CentreSample(int cell) => SamplesPerCell * cell + 1;

    /// <summary>ln((1 − e^−rise)/rise), by its series near the 0/0 at zero drift.</summary>
    private static double LogMeanDecay(double rise)
    {
        double size = Math.Abs(rise);
        if (size < SeriesLimit)
            return -rise / 2 + rise * rise * (1.0 / 24 - rise * rise / 2880);
        return Math.Log((1 - Math.Exp(-size)) / size) + Math.Max(0, -rise);
    }

    /// <summary>ln R from a cell's centre to one of its faces, with Φ straight and counted from the centre.</summary>
    private double LogResistanceToFace(int cell, End face)
    {
        int direction = face == End.Low ? -1 : 1;
        int centre = CentreSample(cell);
        int halfway = centre + direction;
        double width = mesh.Widths[cell];
        double potentialRise = 2 * (samples.Potential[halfway] - samples.Potential[centre]);
        double rise = potentialRise + direction * samples.DriftOverDiffusion[halfway] * width / 2;
        return Math.Log(width / 2) - samples.LogDiffusion[halfway] + LogMeanDecay(rise);
    }

    /// <summary>The flux between two cells: J = Forward·P_left − Backward·P_right.</summary>
    /// <param name="Rise">Δ.</param>
    /// <param name="LogResistance">ln R.</param>
    public readonly record struct Link(double Rise, double LogResistance)
    {
        public double Forward => Math.Exp(-LogResistance);

        public double Backward => Math.Exp(-Rise - LogResistance);
    }
}

namespace MarkovianRobots;

/// <summary>
/// Between mirrors, φ_j = √2·cos(jπx) and ψ_j = √2·sin(jπx). On a ring, each whole wave gives that pair, and another a
/// quarter of a wave ahead; the constant is its own partner, and the last mode, which the nodes cannot hold, is zero.
/// </summary>
internal sealed class TrigonometricModes(int count, bool isRing)
    : AxisModes(Mesh.Even(1, count).Centres(), Mesh.Even(1, count).Widths)
{
    private static readonly double Height = Math.Sqrt(2);

    public override double[] WaveNumbers { get; } =
    [.. Enumerable.Range(0, count).Select(mode => Math.PI * (isRing ? (mode + 1) / 2 * 2 : mode))];

    protected override double[] At(double point, bool odd)
    {
        var values = new double[Count];
        values[0] = odd && !isRing ? 0 : 1;

        // Each wave is the one before, turned by the first one's phase.
        var (stepSine, stepCosine) = double.SinCosPi(isRing ? 2 * point : point);
        double cosine = Height;
        double sine = 0;
        int modesPerWave = isRing ? 2 : 1;
        for (int mode = 1; mode + modesPerWave <= Count; mode += modesPerWave)
        {
            (cosine, sine) = (cosine * stepCosine - sine * stepSine, sine * stepCosine + cosine * stepSine);
            values[mode] = odd ? sine : cosine;
            if (isRing)
                values[mode + 1] = odd ? cosine : -sine;
        }
        return values;
    }
}

using MathNet.Numerics;

namespace MarkovianRobots;

/// <summary>
/// cos(k·S) averaged over the directions of k, as a function of the phase φ = |k|·|S|: cos φ along a line, J₀(φ) in a
/// plane, and sin φ/φ in space. Small phases are interpolated in a table, to 3e-5.
/// </summary>
internal sealed class IsotropicWave
{
    private const int KnotsPerRadian = 64;
    private const int TabulatedRadians = 64;

    private static readonly Lazy<IsotropicWave>[] ByAxes =
    [
        new(() => new(Math.Cos)),
        new(() => new(phase => SpecialFunctions.BesselJ(0, phase))),
        new(() => new(phase => Trig.Sinc(phase / Math.PI))),
    ];

    private readonly Func<double, double> exact;
    private readonly double[] table;

    private IsotropicWave(Func<double, double> exact)
    {
        this.exact = exact;
        table = new double[KnotsPerRadian * TabulatedRadians + 1];
        for (int knot = 0; knot < table.Length; knot++)
            table[knot] = exact((double)knot / KnotsPerRadian);
    }

    /// <summary>The wave for steps that are seen along one, two or three axes.</summary>
    public static IsotropicWave Along(int axes) => ByAxes[axes - 1].Value;

    public double At(double phase)
    {
        if (phase >= TabulatedRadians)
            return exact(phase);

        double position = phase * KnotsPerRadian;
        int knot = (int)position;
        return table[knot] + (position - knot) * (table[knot + 1] - table[knot]);
    }
}

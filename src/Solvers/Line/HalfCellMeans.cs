using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// Integrates a <see cref="MasterLine"/>'s coefficients over the two half cells that an unknown stands for: those of
/// its cell, or those beside its face. Half cell 2j is the left half of cell j.
/// </summary>
/// <param name="layout">The line.</param>
/// <param name="samplesPerHalf">The number of points in each half cell.</param>
internal sealed class HalfCellMeans(LineLayout layout, int samplesPerHalf)
{
    private const int None = LineLayout.None;

    /// <summary>Where coefficients are sampled, half cell by half cell.</summary>
    public double[] Points { get; } =
        layout.Mesh.Points([.. Enumerable.Range(0, 2 * samplesPerHalf).Select(i => (i + 0.5) / (2 * samplesPerHalf))]);

    /// <summary>The halves of the cell at a position, or those beside the face there.</summary>
    [MethodImpl(Lanes.Inline)]
    public Halves At(int position, bool onFaces)
    {
        if (!onFaces)
            return new(2 * position, 2 * position + 1);

        int before = layout.CellBefore(position);
        int after = layout.CellAfter(position);
        return new(before == None ? None : 2 * before + 1, after == None ? None : 2 * after);
    }

    /// <summary>The halves' length times the mean of some values.</summary>
    /// <param name="values">The values at the <see cref="Points"/>.</param>
    /// <param name="profile">Their weights in the mean (see <see cref="MotionRows.Profiles"/>); null for equal.</param>
    /// <param name="halves">The half cells.</param>
    [MethodImpl(Lanes.Inline)]
    public double Integral(double[] values, double[]? profile, Halves halves) =>
        profile is null ? Integral(values, halves) : Length(halves) * WeightedMean(values, profile, halves);

    /// <summary>That mean itself.</summary>
    public double Mean(double[] values, double[]? profile, Halves halves) =>
        profile is null ? Integral(values, halves) / Length(halves) : WeightedMean(values, profile, halves);

    private double WeightedMean(double[] values, double[] profile, Halves halves) =>
        (IntegralOfProduct(values, profile, halves.Left) + IntegralOfProduct(values, profile, halves.Right))
        / Integral(profile, halves);

    private double Length(Halves halves) => Length(halves.Left) + Length(halves.Right);

    private double Length(int half) => half == None ? 0 : layout.Mesh.Widths[half / 2] / 2;

    [MethodImpl(Lanes.Inline)]
    private double Integral(double[] values, Halves halves) =>
        Integral(values, halves.Left) + Integral(values, halves.Right);

    [MethodImpl(Lanes.Inline)]
    private double Integral(double[] values, int half)
    {
        if (half == None)
            return 0;

        double sum = 0;
        for (int i = 0; i < samplesPerHalf; i++)
            sum += values[half * samplesPerHalf + i];
        return sum * layout.Mesh.Widths[half / 2] / (2 * samplesPerHalf);
    }

    private double IntegralOfProduct(double[] values, double[] profile, int half)
    {
        if (half == None)
            return 0;

        int first = half * samplesPerHalf;
        return Vectors.Dot(values.AsSpan(first, samplesPerHalf), profile.AsSpan(first)) * Length(half) / samplesPerHalf;
    }

    /// <summary>Two half cells, either of which may be <see cref="LineLayout.None"/> at a wall.</summary>
    public readonly record struct Halves(int Left, int Right);
}

using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>Sums over the steps of one group, as named parts of the array that the jackknife takes.</summary>
internal readonly struct StepSums
{
    private const int CountAt = 0;
    private const int TimeAt = 1;
    private const int SquaresAt = 2;
    private const int ProductsAt = 3;
    private const int MovesAt = 4;

    private readonly double[] values;

    private StepSums(double[] values) => this.values = values;

    public double Count => values[CountAt];

    /// <summary>The steps' durations.</summary>
    public ref double Time => ref values[TimeAt];

    /// <summary>Their squared lengths.</summary>
    public ref double Squares => ref values[SquaresAt];

    /// <summary>Their scalar products with the steps before them.</summary>
    public ref double Products => ref values[ProductsAt];

    /// <summary>Their components along each axis.</summary>
    public ReadOnlySpan<double> Moves => values.AsSpan(MovesAt);

    /// <summary>The part of <see cref="Squares"/>, and of <see cref="Products"/>, that the mean step gives.</summary>
    public double SquaresOfDrift => values.Skip(MovesAt).Sum(moved => moved * moved) / Count;

    public static StepSums Empty(int dimension) => new(new double[MovesAt + dimension]);

    public static Estimate Jackknife(StepSums[] groups, Func<StepSums, double> figure) =>
        Estimate.Jackknife(Array.ConvertAll(groups, group => group.values), total => figure(new(total)));

    /// <summary>Adds a step to <see cref="Count"/> and to <see cref="Moves"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddMove(SampledTrack track, int from, int to)
    {
        values[CountAt]++;
        for (int axis = 0; axis < track.Axes.Length; axis++)
            values[MovesAt + axis] += track.Axes[axis][to] - track.Axes[axis][from];
    }
}

using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>The inverse of a turn's distribution of angles, in 2D or 3D.</summary>
internal sealed class TurnAngles
{
    private readonly Turn turn;
    private readonly bool isInSpace;
    private readonly bool isUniform;
    private readonly bool reverses;

    /// <summary>A fixed angle, or the opening of a cone.</summary>
    private readonly double radians;
    private readonly double cosine;
    private readonly double sine;

    /// <summary>For a table: the slice that holds each of as many even shares, where a search begins.</summary>
    private readonly int[] guide = [];

    public TurnAngles(Turn turn, int dimension)
    {
        this.turn = turn;
        isInSpace = dimension == 3;
        isUniform = turn.Parameter.Is(0);
        reverses = turn.Parameter.Is(-1);
        radians = turn.Kind is TurnKind.Angle or TurnKind.Cone ? turn.Radians : 0;
        (sine, cosine) = Math.SinCos(radians);
        if (turn.Cumulative is null)
            return;

        guide = new int[Turn.Slices];
        for (int i = 1; i < guide.Length; i++)
            guide[i] = SliceOf((double)i / Turn.Slices, from: guide[i - 1]);
    }

    /// <summary>The angles that have given shares of the turn's angles below them.</summary>
    /// <param name="share">Strictly between 0 and 1. In 2D it runs over both sides.</param>
    /// <param name="meanCosine">The turn's parameter here, if it is given by a mean cosine.</param>
    [MethodImpl(Lanes.Hot)]
    public Angle<T> At<T>(T share, T meanCosine)
        where T : struct, ILanes<T>
    {
        T signed = isInSpace ? share : 2 * share - 1;
        T sign = signed & Lanes.SignBit;
        return turn.Kind switch
        {
            TurnKind.MeanCosine when reverses => new(-1, 0),
            TurnKind.MeanCosine when isInSpace => Angle<T>.OfCosine(HenyeyGreenstein(share, meanCosine)),
            TurnKind.MeanCosine => WrappedCauchy(signed, meanCosine),
            TurnKind.Angle => new(cosine, sine ^ sign),
            TurnKind.Cone when isInSpace => Angle<T>.OfCosine(1 - share * (1 - cosine)),
            TurnKind.Cone => Angle<T>.Of(signed * radians),
            TurnKind.Distribution => Angle<T>.Of(OfTable(T.Abs(signed)) ^ sign),
        };
    }

    /// <summary>tan(θ/2) = (1 − g)/(1 + g)·tan(π·u/2), in a form that holds at g = ±1.</summary>
    [MethodImpl(Lanes.Inline)]
    private Angle<T> WrappedCauchy<T>(T signed, T g)
        where T : struct, ILanes<T>
    {
        var even = Angle<T>.Of(signed * (isUniform ? Math.PI : Math.PI / 2));
        if (isUniform)
            return even;

        T along = (1 + g) * even.Cos;
        T across = (1 - g) * even.Sin;
        T inverse = 1 / (along * along + across * across);
        return new((along * along - across * across) * inverse, 2 * along * across * inverse);
    }

    /// <summary>The cosine, in a form that holds at g = 0 and ±1.</summary>
    [MethodImpl(Lanes.Inline)]
    private T HenyeyGreenstein<T>(T share, T g)
        where T : struct, ILanes<T>
    {
        T even = 1 - 2 * share;
        if (isUniform)
            return even;

        T inverse = 1 / (1 + g * even);
        T found = inverse * (even + g + 0.5 * g * (1 - g * g) * (1 - even * even) * inverse);
        return T.Max(T.Min(found, 1), -1);
    }

    [MethodImpl(Lanes.Hot)]
    private unsafe T OfTable<T>(T shares)
        where T : struct, ILanes<T>
    {
        double[] cumulative = turn.Cumulative!;
        double* lanes = stackalloc double[Lanes.Widest];
        T.Store(lanes, shares);
        for (int lane = 0; lane < T.Count; lane++)
        {
            double share = lanes[lane];
            int slice = SliceOf(share, from: guide[(int)(share * Turn.Slices)]);
            double within = (share - cumulative[slice]) / (cumulative[slice + 1] - cumulative[slice]);
            lanes[lane] = Math.PI / Turn.Slices * (slice + within);
        }
        return T.Load(lanes);
    }

    [MethodImpl(Lanes.Inline)]
    private int SliceOf(double share, int from)
    {
        int slice = from;
        while (slice < Turn.Slices - 1 && turn.Cumulative![slice + 1] <= share)
            slice++;
        return slice;
    }
}

namespace MarkovianRobots;

/// <summary>A vector of doubles. A kernel is written once against this and runs at either width.</summary>
internal unsafe interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator &(T a, T b);

    static abstract T operator |(T a, T b);

    static abstract T operator ^(T a, T b);

    static abstract T operator <<(T bits, int count);

    static abstract T operator >>>(T bits, int count);

    static abstract T Bits(ulong bits);
    static abstract T AddBits(T a, T b);
    static abstract T RotateBits(T bits, byte count);
    static abstract T Load(double* source);
    static abstract void Store(double* target, T value);

    /// <summary>a·b + c.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>The processor's minimum and maximum, which need not pass on a NaN.</summary>
    static abstract T Min(T a, T b);
    static abstract T Max(T a, T b);
    static abstract T Abs(T a);
    static abstract T Floor(T a);
    static abstract T Sqrt(T a);
    static abstract T Exp(T a);
    static abstract T Log(T a);
    static abstract T Sin(T a);
    static abstract T Cos(T a);

    /// <summary>m and e in a = m·2^e, with m from 1 to below 2, for a positive, normal a.</summary>
    static abstract T Mantissa(T a);
    static abstract T Exponent(T a);
    static abstract T IfLess(T a, T b, T then, T otherwise);
    static abstract T IfEqual(T a, T b, T then, T otherwise);
    static abstract bool AnyLess(T a, T b);

    /// <summary>table[index], for indices stored as <see cref="Lanes.IndexZero"/> + index. The table is padded to a multiple of eight entries.</summary>
    static abstract T Lookup(double* table, int length, T index);
}

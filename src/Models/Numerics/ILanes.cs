namespace MarkovianRobots;

/// <summary>
/// A vector of doubles, each in its own lane. A kernel is written once against this, and runs at either width: on
/// <see cref="WideLanes"/> or on <see cref="PortableLanes"/>.
/// </summary>
/// <remarks>
/// The bit operators take each lane as a 64-bit word. A number beside them is still a double: <c>a &amp; -0.0</c> keeps
/// the sign bit, and <c>a | 1</c> sets the bits of 1.0. <see cref="Bits"/> gives any other pattern.
/// </remarks>
internal unsafe interface ILanes<T>
    where T : struct, ILanes<T>
{
    /// <summary>The number of lanes, which divides <see cref="Lanes.Widest"/>.</summary>
    static abstract int Count { get; }

    /// <summary>One value in every lane.</summary>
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

    /// <summary>One pattern of bits in every lane.</summary>
    static abstract T Bits(ulong bits);

    /// <summary>The sum of the lanes as 64-bit words, which wraps round.</summary>
    static abstract T AddBits(T a, T b);

    /// <summary>Rotates each word to the left.</summary>
    static abstract T RotateBits(T bits, byte count);

    /// <summary>Reads <see cref="Count"/> values. <see cref="Row"/> does so with a check of the bounds.</summary>
    static abstract T Load(double* source);

    /// <summary>Writes <see cref="Count"/> values. <see cref="Row"/> does so with a check of the bounds.</summary>
    static abstract void Store(double* target, T value);

    /// <summary>a·b + c, rounded once where the processor can fuse them.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>The processor's minimum, which need not pass on a NaN.</summary>
    static abstract T Min(T a, T b);

    /// <summary>The processor's maximum, which need not pass on a NaN.</summary>
    static abstract T Max(T a, T b);

    static abstract T Abs(T a);

    static abstract T Floor(T a);

    static abstract T Sqrt(T a);

    static abstract T Exp(T a);

    static abstract T Log(T a);

    static abstract T Sin(T a);

    static abstract T Cos(T a);

    /// <summary>m in a = m·2^e, from 1 to below 2, for a positive, normal a.</summary>
    static abstract T Mantissa(T a);

    /// <summary>e in a = m·2^e, for a positive, normal a.</summary>
    static abstract T Exponent(T a);

    /// <summary>In each lane, <c>a &lt; b ? then : otherwise</c>.</summary>
    static abstract T IfLess(T a, T b, T then, T otherwise);

    /// <summary>In each lane, <c>a == b ? then : otherwise</c>.</summary>
    static abstract T IfEqual(T a, T b, T then, T otherwise);

    /// <summary>Whether a is below b in at least one lane.</summary>
    static abstract bool AnyLess(T a, T b);

    /// <summary>In each lane, the table's entry at that lane's index.</summary>
    /// <param name="table">The entries, padded to a multiple of <see cref="Lanes.Widest"/>.</param>
    /// <param name="bound">Every index is below this. If it is a small constant, registers hold the table.</param>
    /// <param name="indices">The indices, encoded as by <see cref="Lanes.EncodeIndex"/>.</param>
    static abstract T Lookup(double* table, int bound, T indices);
}

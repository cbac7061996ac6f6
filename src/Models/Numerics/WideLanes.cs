using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MarkovianRobots;

/// <summary>Eight lanes, for AVX-512. Without it they run slowly, for the tests that compare widths.</summary>
internal readonly unsafe struct WideLanes(Vector512<double> value) : ILanes<WideLanes>
{
    private readonly Vector512<double> value = value;

    public static int Count => Vector512<double>.Count;

    [MethodImpl(Lanes.Inline)]
    public static implicit operator WideLanes(double value) => new(Vector512.Create(value));

    [MethodImpl(Lanes.Inline)]
    public static WideLanes operator +(WideLanes a, WideLanes b) => new(a.value + b.value);

    [MethodImpl(Lanes.Inline)]
    public static WideLanes operator -(WideLanes a, WideLanes b) => new(a.value - b.value);

    [MethodImpl(Lanes.Inline)]
    public static WideLanes operator *(WideLanes a, WideLanes b) => new(a.value * b.value);

    [MethodImpl(Lanes.Inline)]
    public static WideLanes operator /(WideLanes a, WideLanes b) => new(a.value / b.value);

    [MethodImpl(Lanes.Inline)]
    public static WideLanes operator &(WideLanes a, WideLanes b) => FromBits(a.Words & b.Words);

    [MethodImpl(Lanes.Inline)]
    public static WideLanes operator |(WideLanes a, WideLanes b) => FromBits(a.Words | b.Words);

    [MethodImpl(Lanes.Inline)]
    public static WideLanes operator ^(WideLanes a, WideLanes b) => FromBits(a.Words ^ b.Words);

    [MethodImpl(Lanes.Inline)]
    public static WideLanes operator <<(WideLanes bits, int count) => FromBits(bits.Words << count);

    [MethodImpl(Lanes.Inline)]
    public static WideLanes operator >>>(WideLanes bits, int count) => FromBits(bits.Words >>> count);

    [MethodImpl(Lanes.Inline)]
    public static WideLanes Bits(ulong bits) => FromBits(Vector512.Create(bits));

    [MethodImpl(Lanes.Inline)]
    public static WideLanes AddBits(WideLanes a, WideLanes b) => FromBits(a.Words + b.Words);

    [MethodImpl(Lanes.Inline)]
    public static WideLanes Load(double* source) => new(Vector512.Load(source));

    [MethodImpl(Lanes.Inline)]
    public static void Store(double* target, WideLanes value) => value.value.Store(target);

    [MethodImpl(Lanes.Inline)]
    public static WideLanes MultiplyAdd(WideLanes a, WideLanes b, WideLanes c) =>
        new(Vector512.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(Lanes.Inline)]
    public static WideLanes Min(WideLanes a, WideLanes b) => new(Vector512.MinNative(a.value, b.value));

    [MethodImpl(Lanes.Inline)]
    public static WideLanes Max(WideLanes a, WideLanes b) => new(Vector512.MaxNative(a.value, b.value));

    [MethodImpl(Lanes.Inline)]
    public static WideLanes Sqrt(WideLanes a) => new(Vector512.Sqrt(a.value));

    [MethodImpl(Lanes.Inline)]
    public static WideLanes Abs(WideLanes a) => new(Vector512.Abs(a.value));

    [MethodImpl(Lanes.Inline)]
    public static WideLanes Floor(WideLanes a) => new(Vector512.Floor(a.value));

    [MethodImpl(Lanes.Inline)]
    public static WideLanes Exp(WideLanes a) => new(Vector512.Exp(a.value));

    [MethodImpl(Lanes.Inline)]
    public static WideLanes Log(WideLanes a) => new(Vector512.Log(a.value));

    [MethodImpl(Lanes.Inline)]
    public static WideLanes Sin(WideLanes a) => new(Vector512.Sin(a.value));

    [MethodImpl(Lanes.Inline)]
    public static WideLanes Cos(WideLanes a) => new(Vector512.Cos(a.value));

    [MethodImpl(Lanes.Inline)]
    public static bool AnyLess(WideLanes a, WideLanes b) => Vector512.LessThanAny(a.value, b.value);

    [MethodImpl(Lanes.Inline)]
    public static WideLanes Mantissa(WideLanes a) =>
        Avx512F.IsSupported ? new(Avx512F.GetMantissa(a.value, 0)) : a.Map(x => Math.ScaleB(x, -Math.ILogB(x)));

    [MethodImpl(Lanes.Inline)]
    public static WideLanes Exponent(WideLanes a) =>
        Avx512F.IsSupported ? new(Avx512F.GetExponent(a.value)) : a.Map(x => Math.ILogB(x));

    [MethodImpl(Lanes.Inline)]
    public static WideLanes IfLess(WideLanes a, WideLanes b, WideLanes then, WideLanes otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a.value, b.value), then.value, otherwise.value));

    [MethodImpl(Lanes.Inline)]
    public static WideLanes IfEqual(WideLanes a, WideLanes b, WideLanes then, WideLanes otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.Equals(a.value, b.value), then.value, otherwise.value));

    [MethodImpl(Lanes.Inline)]
    [SuppressMessage("Performance", "CA1857", Justification = "The count is a constant once this is inlined.")]
    public static WideLanes RotateBits(WideLanes bits, byte count) =>
        Avx512F.IsSupported
            ? FromBits(Avx512F.RotateLeft(bits.Words, count))
            : (bits << count) | (bits >>> (64 - count));

    [MethodImpl(Lanes.Inline)]
    public static WideLanes Lookup(double* table, int bound, WideLanes indices)
    {
        if (!Avx512F.IsSupported)
            return LookupEach(table, indices);

        // A permutation reads only the low bits of an index, from a table in one register or in two.
        if (bound <= Lanes.Widest)
            return new(Avx512F.PermuteVar8x64(Vector512.Load(table), indices.value.AsInt64()));
        if (bound <= Lanes.LargestRegisterTable)
            return new(
                Avx512F.PermuteVar8x64x2(
                    Vector512.Load(table),
                    indices.value.AsInt64(),
                    Vector512.Load(table + Lanes.Widest)
                )
            );

        // The runtime gathers four lanes at a time.
        var decoded = Avx512F.ConvertToVector256Int32(indices.Words);
        return new(
            Avx2.GatherVector256(table, decoded.GetLower(), sizeof(double))
                .ToVector512Unsafe()
                .WithUpper(Avx2.GatherVector256(table, decoded.GetUpper(), sizeof(double)))
        );
    }

    private Vector512<ulong> Words => value.AsUInt64();

    private static WideLanes FromBits(Vector512<ulong> bits) => new(bits.AsDouble());

    private static WideLanes LookupEach(double* table, WideLanes indices) =>
        indices.Map(encoded => table[(int)(encoded - Lanes.IndexZero)]);

    /// <summary>Applies a function lane by lane, where the processor lacks AVX-512.</summary>
    private WideLanes Map(Func<double, double> function)
    {
        Span<double> lanes = stackalloc double[Count];
        for (int lane = 0; lane < Count; lane++)
            lanes[lane] = function(value[lane]);
        return new(Vector512.Create<double>(lanes));
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MarkovianRobots;

/// <summary>The runtime's own vector: four lanes with AVX2, two on Arm or with SSE alone.</summary>
internal readonly unsafe struct PortableLanes(Vector<double> value) : ILanes<PortableLanes>
{
    // A double is a sign bit, 11 bits of biased exponent, and 52 bits of fraction.
    private const int FractionBits = 52;
    private const ulong FractionMask = (1UL << FractionBits) - 1;
    private const int ExponentBias = 1023;

    private const int Avx2Lanes = 4;

    private readonly Vector<double> value = value;

    public static int Count => Vector<double>.Count;

    [MethodImpl(Lanes.Inline)]
    public static implicit operator PortableLanes(double value) => new(Vector.Create(value));

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes operator +(PortableLanes a, PortableLanes b) => new(a.value + b.value);

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes operator -(PortableLanes a, PortableLanes b) => new(a.value - b.value);

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes operator *(PortableLanes a, PortableLanes b) => new(a.value * b.value);

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes operator /(PortableLanes a, PortableLanes b) => new(a.value / b.value);

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes operator &(PortableLanes a, PortableLanes b) => FromBits(a.Words & b.Words);

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes operator |(PortableLanes a, PortableLanes b) => FromBits(a.Words | b.Words);

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes operator ^(PortableLanes a, PortableLanes b) => FromBits(a.Words ^ b.Words);

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes operator <<(PortableLanes bits, int count) => FromBits(bits.Words << count);

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes operator >>>(PortableLanes bits, int count) => FromBits(bits.Words >>> count);

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes Bits(ulong bits) => FromBits(Vector.Create(bits));

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes AddBits(PortableLanes a, PortableLanes b) => FromBits(a.Words + b.Words);

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes Load(double* source) => new(Vector.Load(source));

    [MethodImpl(Lanes.Inline)]
    public static void Store(double* target, PortableLanes value) => value.value.Store(target);

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes MultiplyAdd(PortableLanes a, PortableLanes b, PortableLanes c) =>
        new(Vector.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes Min(PortableLanes a, PortableLanes b) => new(Vector.MinNative(a.value, b.value));

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes Max(PortableLanes a, PortableLanes b) => new(Vector.MaxNative(a.value, b.value));

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes Sqrt(PortableLanes a) => new(Vector.SquareRoot(a.value));

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes Abs(PortableLanes a) => new(Vector.Abs(a.value));

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes Floor(PortableLanes a) => new(Vector.Floor(a.value));

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes Exp(PortableLanes a) => new(Vector.Exp(a.value));

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes Log(PortableLanes a) => new(Vector.Log(a.value));

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes Sin(PortableLanes a) => new(Vector.Sin(a.value));

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes Cos(PortableLanes a) => new(Vector.Cos(a.value));

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes Mantissa(PortableLanes a) => (a & Bits(FractionMask)) | 1;

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes Exponent(PortableLanes a) =>
        ((a >>> FractionBits) | Lanes.IndexZero) - (Lanes.IndexZero + ExponentBias);

    [MethodImpl(Lanes.Inline)]
    public static bool AnyLess(PortableLanes a, PortableLanes b) => Vector.LessThanAny(a.value, b.value);

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes IfLess(PortableLanes a, PortableLanes b, PortableLanes then, PortableLanes otherwise) =>
        new(Vector.ConditionalSelect(Vector.LessThan<double>(a.value, b.value), then.value, otherwise.value));

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes IfEqual(
        PortableLanes a,
        PortableLanes b,
        PortableLanes then,
        PortableLanes otherwise
    ) => new(Vector.ConditionalSelect(Vector.Equals<double>(a.value, b.value), then.value, otherwise.value));

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes RotateBits(PortableLanes bits, byte count) => (bits << count) | (bits >>> (64 - count));

    [MethodImpl(Lanes.Inline)]
    public static PortableLanes Lookup(double* table, int bound, PortableLanes indices)
    {
        if (!Avx2.IsSupported || Count != Avx2Lanes)
            return LookupEach(table, indices);

        var decoded = (indices.Words & Vector.Create((ulong)uint.MaxValue)).AsVector256();
        if (bound > 2 * Avx2Lanes)
            return new(Avx2.GatherVector256(table, decoded.AsInt64(), sizeof(double)).AsVector());

        // AVX2 permutes 32-bit halves: entry i is halves 2i and 2i + 1.
        var halves = ((decoded << 1) | (decoded << 33) | Vector256.Create(1UL << 32)).AsInt32();
        var fromLower = Avx2.PermuteVar8x32(Vector256.Load(table).AsSingle(), halves).AsDouble();
        if (bound <= Avx2Lanes)
            return new(fromLower.AsVector());

        // A blend goes by the sign bit, so the index's bit of value 4 is moved there.
        var fromUpper = Avx2.PermuteVar8x32(Vector256.Load(table + Avx2Lanes).AsSingle(), halves).AsDouble();
        var isUpper = (decoded << 61).AsDouble();
        return new(Avx.BlendVariable(fromLower, fromUpper, isUpper).AsVector());
    }

    private Vector<ulong> Words => Vector.AsVectorUInt64(value);

    private static PortableLanes FromBits(Vector<ulong> bits) => new(Vector.AsVectorDouble(bits));

    private static PortableLanes LookupEach(double* table, PortableLanes indices)
    {
        double* found = stackalloc double[Lanes.Widest];
        for (int lane = 0; lane < Count; lane++)
            found[lane] = table[(uint)indices.Words[lane]];
        return Load(found);
    }
}

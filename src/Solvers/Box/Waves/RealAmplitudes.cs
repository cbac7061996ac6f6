using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>The amplitudes of real waves, one to a lane.</summary>
internal readonly record struct RealAmplitudes(Vector<double> Value) : IAmplitudes<RealAmplitudes>
{
    [MethodImpl(Lanes.Inline)]
    public static RealAmplitudes operator +(RealAmplitudes a, RealAmplitudes b) => new(a.Value + b.Value);

    [MethodImpl(Lanes.Inline)]
    public static RealAmplitudes operator -(RealAmplitudes a, RealAmplitudes b) => new(a.Value - b.Value);

    [MethodImpl(Lanes.Inline)]
    public static RealAmplitudes operator *(RealAmplitudes a, RealAmplitudes b) => new(a.Value * b.Value);

    [MethodImpl(Lanes.Inline)]
    public static RealAmplitudes operator *(RealAmplitudes a, Vector<double> b) => new(a.Value * b);

    [MethodImpl(Lanes.Inline)]
    public static RealAmplitudes Of(Vector<double> real, Vector<double> imaginary) => new(real);

    [MethodImpl(Lanes.Inline)]
    public static RealAmplitudes Reciprocal(RealAmplitudes a) => new(Vector<double>.One / a.Value);

    [MethodImpl(Lanes.Inline)]
    public static RealAmplitudes Load(RawSpan<double> real, RawSpan<double> imaginary, nint index) =>
        new(real.Load(index));

    [MethodImpl(Lanes.Inline)]
    public static void Store(RawSpan<double> real, RawSpan<double> imaginary, nint index, RealAmplitudes value) =>
        real.Store(index, value.Value);
}

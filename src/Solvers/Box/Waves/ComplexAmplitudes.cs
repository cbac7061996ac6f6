using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>The amplitudes of complex waves, one to a lane.</summary>
internal readonly record struct ComplexAmplitudes(Vector<double> Real, Vector<double> Imaginary)
    : IAmplitudes<ComplexAmplitudes>
{
    [MethodImpl(Lanes.Inline)]
    public static ComplexAmplitudes operator +(ComplexAmplitudes a, ComplexAmplitudes b) =>
        new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(Lanes.Inline)]
    public static ComplexAmplitudes operator -(ComplexAmplitudes a, ComplexAmplitudes b) =>
        new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(Lanes.Inline)]
    public static ComplexAmplitudes operator *(ComplexAmplitudes a, ComplexAmplitudes b) =>
        new(a.Real * b.Real - a.Imaginary * b.Imaginary, a.Real * b.Imaginary + a.Imaginary * b.Real);

    [MethodImpl(Lanes.Inline)]
    public static ComplexAmplitudes operator *(ComplexAmplitudes a, Vector<double> b) =>
        new(a.Real * b, a.Imaginary * b);

    [MethodImpl(Lanes.Inline)]
    public static ComplexAmplitudes Of(Vector<double> real, Vector<double> imaginary) => new(real, imaginary);

    [MethodImpl(Lanes.Inline)]
    public static ComplexAmplitudes Reciprocal(ComplexAmplitudes a)
    {
        var conjugate = new ComplexAmplitudes(a.Real, -a.Imaginary);
        var squaredMagnitude = a.Real * a.Real + a.Imaginary * a.Imaginary;
        return conjugate * (Vector<double>.One / squaredMagnitude);
    }

    [MethodImpl(Lanes.Inline)]
    public static ComplexAmplitudes Load(RawSpan<double> real, RawSpan<double> imaginary, nint index) =>
        new(real.Load(index), imaginary.Load(index));

    [MethodImpl(Lanes.Inline)]
    public static void Store(RawSpan<double> real, RawSpan<double> imaginary, nint index, ComplexAmplitudes value)
    {
        real.Store(index, value.Real);
        imaginary.Store(index, value.Imaginary);
    }
}

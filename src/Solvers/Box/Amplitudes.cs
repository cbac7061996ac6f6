using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>The amplitudes of several waves, one to a lane: real between walls, complex if an axis is periodic.</summary>
internal unsafe interface IAmplitudes<T>
    where T : unmanaged, IAmplitudes<T>
{
    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator *(T a, Vector<double> b);

    static abstract T Of(Vector<double> real, Vector<double> imaginary = default);
    static abstract T Reciprocal(T a);
    static abstract T Load(double* real, double* imaginary, long at);
    static abstract void Store(double* real, double* imaginary, long at, T value);
}

internal readonly unsafe record struct RealAmplitudes(Vector<double> Value) : IAmplitudes<RealAmplitudes>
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
    public static RealAmplitudes Load(double* real, double* imaginary, long at) => new(Vector.Load(real + at));

    [MethodImpl(Lanes.Inline)]
    public static void Store(double* real, double* imaginary, long at, RealAmplitudes value) =>
        value.Value.Store(real + at);
}

internal readonly unsafe record struct ComplexAmplitudes(Vector<double> Real, Vector<double> Imaginary)
    : IAmplitudes<ComplexAmplitudes>
{
    [MethodImpl(Lanes.Inline)]
    public static ComplexAmplitudes operator +(ComplexAmplitudes a, ComplexAmplitudes b) =>
        new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(Lanes.Inline)]
    public static ComplexAmplitudes operator -(ComplexAmplitudes a, ComplexAmplitudes b) =>
        new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(Lanes.Inline)]
    public static ComplexAmplitudes operator *(ComplexAmplitudes a, Vector<double> b) =>
        new(a.Real * b, a.Imaginary * b);

    [MethodImpl(Lanes.Inline)]
    public static ComplexAmplitudes Of(Vector<double> real, Vector<double> imaginary) => new(real, imaginary);

    [MethodImpl(Lanes.Inline)]
    public static ComplexAmplitudes Load(double* real, double* imaginary, long at) =>
        new(Vector.Load(real + at), Vector.Load(imaginary + at));

    [MethodImpl(Lanes.Inline)]
    public static ComplexAmplitudes operator *(ComplexAmplitudes a, ComplexAmplitudes b) =>
        new(a.Real * b.Real - a.Imaginary * b.Imaginary, a.Real * b.Imaginary + a.Imaginary * b.Real);

    [MethodImpl(Lanes.Inline)]
    public static ComplexAmplitudes Reciprocal(ComplexAmplitudes a) =>
        new ComplexAmplitudes(a.Real, -a.Imaginary)
        * (Vector<double>.One / (a.Real * a.Real + a.Imaginary * a.Imaginary));

    [MethodImpl(Lanes.Inline)]
    public static void Store(double* real, double* imaginary, long at, ComplexAmplitudes value)
    {
        value.Real.Store(real + at);
        value.Imaginary.Store(imaginary + at);
    }
}

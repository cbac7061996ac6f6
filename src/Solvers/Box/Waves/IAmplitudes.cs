using System.Numerics;

namespace MarkovianRobots;

/// <summary>
/// The amplitudes of several waves, one to a lane. A kernel is written once against this, and runs on real amplitudes
/// between walls, and on complex ones if an axis is an even ring.
/// </summary>
internal interface IAmplitudes<T>
    where T : unmanaged, IAmplitudes<T>
{
    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator *(T a, Vector<double> b);

    /// <summary>Amplitudes from their parts. Real ones drop the imaginary part.</summary>
    static abstract T Of(Vector<double> real, Vector<double> imaginary = default);

    static abstract T Reciprocal(T a);

    /// <summary>Reads from the two parts of a <see cref="Spectrum"/>. Real amplitudes touch only the first.</summary>
    static abstract T Load(RawSpan<double> real, RawSpan<double> imaginary, nint index);

    /// <summary>The reverse of <see cref="Load"/>.</summary>
    static abstract void Store(RawSpan<double> real, RawSpan<double> imaginary, nint index, T value);
}

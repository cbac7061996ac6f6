using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// Turns the amplitudes of a wave's harmonics until its wave vector κ is their axis, and back: the polar axis in 3D,
/// and φ = 0 in 2D.
/// </summary>
/// <remarks>
/// A turn by α about the polar axis is cheap: it mixes each cos(mφ) with its sin(mφ), by the angle mα. One such turn
/// brings κ into the plane of grid axes 0 and 1, which is all that 2D needs. In 3D, swapping the pole with grid axis 2
/// makes that plane the equator, a second turn brings κ onto grid axis 1, and swapping that with the pole ends it.
/// </remarks>
internal sealed class WaveRotation
{
    private const double Forwards = 1;
    private const double Backwards = -1;

    private readonly Harmonics harmonics;
    private readonly int states;
    private readonly Angles azimuths;

    /// <summary>The angles of κ above the plane of grid axes 1 and 2; null in 2D.</summary>
    private readonly Angles? elevations;

    /// <param name="harmonics">The harmonics.</param>
    /// <param name="states">The number of amplitudes that each has.</param>
    /// <param name="kappa0">For every wave, the component of κ along grid axis 0.</param>
    /// <param name="kappa1">The same along grid axis 1.</param>
    /// <param name="kappa2">The same along grid axis 2.</param>
    public WaveRotation(Harmonics harmonics, int states, double[] kappa0, double[] kappa1, double[] kappa2)
    {
        this.harmonics = harmonics;
        this.states = states;
        double[] inPlane = Hypotenuses(kappa1, kappa2);
        Lengths = Hypotenuses(inPlane, kappa0);
        azimuths = new(adjacent: kappa1, opposite: kappa2, hypotenuse: inPlane);
        if (harmonics.Dimension == 3)
            elevations = new(adjacent: inPlane, opposite: kappa0, hypotenuse: Lengths);
    }

    /// <summary>|κ| for every wave.</summary>
    public double[] Lengths { get; }

    /// <summary>Turns the amplitudes of one vector of waves, in place. The spare buffer is overwritten.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Align<T>(int wave, RawSpan<T> amplitudes, RawSpan<T> spare)
        where T : unmanaged, IAmplitudes<T>
    {
        TurnAboutPole(amplitudes, azimuths, wave, Forwards);
        if (elevations is null)
            return;
        Multiply(harmonics.PoleSwapWithAxis2, amplitudes, spare);
        TurnAboutPole(spare, elevations, wave, Forwards);
        Multiply(harmonics.PoleSwapWithAxis1, spare, amplitudes);
    }

    /// <summary>Undoes <see cref="Align"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Restore<T>(int wave, RawSpan<T> amplitudes, RawSpan<T> spare)
        where T : unmanaged, IAmplitudes<T>
    {
        if (elevations is not null)
        {
            Multiply(harmonics.PoleSwapWithAxis1, amplitudes, spare);
            TurnAboutPole(spare, elevations, wave, Backwards);
            Multiply(harmonics.PoleSwapWithAxis2, spare, amplitudes);
        }
        TurnAboutPole(amplitudes, azimuths, wave, Backwards);
    }

    private static double[] Hypotenuses(double[] a, double[] b) => [.. a.Zip(b, (x, y) => Math.Sqrt(x * x + y * y))];

    [MethodImpl(Lanes.Hot)]
    private void TurnAboutPole<T>(RawSpan<T> amplitudes, Angles angles, int wave, double direction)
        where T : unmanaged, IAmplitudes<T>
    {
        int states = this.states;
        var cosOfAngle = new Vector<double>(angles.Cosines, wave);
        var sinOfAngle = direction * new Vector<double>(angles.Sines, wave);

        // cos(mα) and sin(mα), which step up in m by the addition theorem, and start again with each order in 3D.
        int m = 1;
        var cos = cosOfAngle;
        var sin = sinOfAngle;
        Harmonic[] all = harmonics.All;
        for (int harmonic = 1; harmonic < all.Length; harmonic++)
        {
            if (!all[harmonic].IsSine)
                continue;
            if (all[harmonic].M < m)
            {
                m = 1;
                cos = cosOfAngle;
                sin = sinOfAngle;
            }
            for (; m < all[harmonic].M; m++)
                (cos, sin) = (cos * cosOfAngle - sin * sinOfAngle, sin * cosOfAngle + cos * sinOfAngle);

            var ofCosine = amplitudes.Slice((harmonic - 1) * states, states);
            var ofSine = amplitudes.Slice(harmonic * states, states);
            for (int rank = 0; rank < states; rank++)
            {
                T cosinePart = ofCosine[rank];
                T sinePart = ofSine[rank];
                ofCosine[rank] = cosinePart * cos + sinePart * sin;
                ofSine[rank] = sinePart * cos - cosinePart * sin;
            }
        }
    }

    /// <summary>target = matrix·source between the harmonics, for each state.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Multiply<T>(Harmonics.Entry[] matrix, RawSpan<T> source, RawSpan<T> target)
        where T : unmanaged, IAmplitudes<T>
    {
        int states = this.states;
        for (int i = 0; i < target.Length; i++)
            target[i] = default;
        foreach (var entry in matrix)
        {
            var row = target.Slice(entry.Row * states, states);
            var column = source.Slice(entry.Column * states, states);
            var value = new Vector<double>(entry.Value);
            for (int rank = 0; rank < states; rank++)
                row[rank] += column[rank] * value;
        }
    }

    /// <summary>An angle for every wave, from the sides of a right triangle; zero if those all vanish.</summary>
    private sealed class Angles(double[] adjacent, double[] opposite, double[] hypotenuse)
    {
        public double[] Cosines { get; } = [.. adjacent.Zip(hypotenuse, (side, whole) => whole > 0 ? side / whole : 1)];

        public double[] Sines { get; } = [.. opposite.Zip(hypotenuse, (side, whole) => whole > 0 ? side / whole : 0)];
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>Inverts the master equation with constant coefficients, wave by wave.</summary>
/// <remarks>
/// <para>
/// For one wave, every derivative is a product with a component of the wave vector κ, which leaves a small system
/// between all the harmonics and states. Turns and rotational diffusion are the same in any orientation, so
/// <see cref="WaveRotation"/> turns the harmonics until κ is their axis. Swimming then couples only harmonics of equal
/// m, and the system falls apart into <see cref="OrderChains"/>, which are solved by elimination.
/// </para>
/// <para>
/// Several waves are solved at once, one to each lane of an <see cref="IAmplitudes{T}"/>. Their amplitudes lie in a
/// buffer by harmonic and then by the state's rank, as in the state vector, but with every harmonic, kept or not.
/// </para>
/// </remarks>
/// <param name="layout">The components.</param>
/// <param name="diffusivity">D0.</param>
/// <param name="waveNumbers">κ by [grid axis][wave], padded as a component is.</param>
/// <param name="frequencies">For each wave, the frequency that the frame's travel gives it.</param>
/// <param name="threads">The threads to use.</param>
internal sealed class AveragedEquation(
    MasterBoxLayout layout,
    double diffusivity,
    double[][] waveNumbers,
    double[] frequencies,
    int threads
)
{
    /// <summary>The waves are dealt in more parts than threads, so that none waits long for another.</summary>
    private const int PartsPerThread = 8;

    /// <summary>
    /// For the contrast, no coefficient counts as lower than this share of its highest value. Empirical.
    /// </summary>
    private const double LeastShareOfHighest = 0.01;

    private readonly WaveRotation rotation = new(
        layout.Harmonics,
        layout.States,
        waveNumbers[0],
        waveNumbers[1],
        waveNumbers[2]
    );

    /// <summary>For each harmonic, the sign between its transform's amplitude and the one in its chain.</summary>
    private readonly double[] signs = Array.ConvertAll(layout.Harmonics.All, SignOf);

    /// <summary>The systems of the waves, which hold the coefficients.</summary>
    public OrderChains Chains { get; } = new(layout.Harmonics, layout.States);

    /// <summary>The length of a buffer with the amplitudes of every harmonic and state.</summary>
    private int AmplitudeCount => layout.Harmonics.All.Length * layout.States;

    /// <summary>
    /// The largest factor by which a rate, or a speed's square, falls below its mean somewhere, and at least one. As a
    /// preconditioner, this equation understates the error by that factor.
    /// </summary>
    public static double Contrast(Exposure exposure, IEnumerable<double> meanRates, IEnumerable<double> meanSpeeds)
    {
        static double Of(double mean, Interval range) =>
            range.High > 0 ? mean / Math.Max(range.Low, LeastShareOfHighest * range.High) : 1;

        var ofSpeeds = meanSpeeds.Zip(exposure.Speeds, Of).Select(contrast => contrast * contrast);
        return meanRates.Zip(exposure.Rates, Of).Concat(ofSpeeds).Append(1).Max();
    }

    /// <summary>Replaces the amplitudes by those of (shift − A)⁻¹ times them.</summary>
    public void Solve(double shift, Spectrum spectrum)
    {
        int widestVectors = frequencies.Length / Lanes.Widest;
        int parts = threads == 1 ? 1 : Math.Min(widestVectors, PartsPerThread * threads);
        int FirstWaveOf(int part) => (int)((long)part * widestVectors / parts) * Lanes.Widest;
        Workers.For(parts, threads, part =>
        {
            if (spectrum.IsComplex)
                SolveRange<ComplexAmplitudes>(shift, spectrum, FirstWaveOf(part), FirstWaveOf(part + 1));
            else
                SolveRange<RealAmplitudes>(shift, spectrum, FirstWaveOf(part), FirstWaveOf(part + 1));
        });
    }

    /// <summary>
    /// A transform's amplitude carries −i to the power of its number of odd axes, and a chain wants −i to the power of
    /// the order. The two powers differ by an even number.
    /// </summary>
    private static double SignOf(Harmonic harmonic) => (harmonic.Order - harmonic.Parity.OddAxes) % 4 == 0 ? 1 : -1;

    /// <summary>Finds room for the amplitudes of some waves, and solves them.</summary>
    private unsafe void SolveRange<T>(double shift, Spectrum spectrum, int fromWave, int toWave)
        where T : unmanaged, IAmplitudes<T>
    {
        int length = 2 * AmplitudeCount + Chains.InverseEntries;
        using var scratch = new Scratch(length * (sizeof(T) / sizeof(double)));
        SolveRange(shift, spectrum, fromWave, toWave, new RawSpan<T>(ref *(T*)scratch.Start, length));
    }

    [MethodImpl(Lanes.Hot)]
    private void SolveRange<T>(double shift, Spectrum spectrum, int fromWave, int toWave, RawSpan<T> room)
        where T : unmanaged, IAmplitudes<T>
    {
        var real = new RawSpan<double>(spectrum.Real);
        var imaginary = new RawSpan<double>(spectrum.Imaginary);
        var amplitudes = room.Slice(0, AmplitudeCount);
        var spare = room.Slice(AmplitudeCount, AmplitudeCount);
        var inverses = room.Slice(2 * AmplitudeCount, Chains.InverseEntries);
        for (int wave = fromWave; wave < toWave; wave += Vector<double>.Count)
        {
            Load(real, imaginary, wave, amplitudes);
            rotation.Align(wave, amplitudes, spare);

            var kappa = new Vector<double>(rotation.Lengths, wave);
            var damping = new Vector<double>(shift) + diffusivity * kappa * kappa;
            T diagonal = T.Of(damping, new Vector<double>(frequencies, wave));
            Chains.Solve(diagonal, kappa, amplitudes, inverses, spare);

            rotation.Restore(wave, amplitudes, spare);
            Store(real, imaginary, wave, amplitudes);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private void Load<T>(RawSpan<double> real, RawSpan<double> imaginary, int wave, RawSpan<T> amplitudes)
        where T : unmanaged, IAmplitudes<T>
    {
        int states = layout.States;
        nint componentLength = frequencies.Length;
        if (layout.Components < amplitudes.Length)
        {
            for (int i = 0; i < amplitudes.Length; i++)
                amplitudes[i] = default;
        }
        nint index = wave;
        foreach (int harmonic in layout.KeptHarmonics)
        {
            var sign = new Vector<double>(signs[harmonic]);
            for (int rank = 0; rank < states; rank++, index += componentLength)
                amplitudes[harmonic * states + rank] = T.Load(real, imaginary, index) * sign;
        }
    }

    [MethodImpl(Lanes.Inline)]
    private void Store<T>(RawSpan<double> real, RawSpan<double> imaginary, int wave, RawSpan<T> amplitudes)
        where T : unmanaged, IAmplitudes<T>
    {
        int states = layout.States;
        nint componentLength = frequencies.Length;
        nint index = wave;
        foreach (int harmonic in layout.KeptHarmonics)
        {
            var sign = new Vector<double>(signs[harmonic]);
            for (int rank = 0; rank < states; rank++, index += componentLength)
                T.Store(real, imaginary, index, amplitudes[harmonic * states + rank] * sign);
        }
    }
}

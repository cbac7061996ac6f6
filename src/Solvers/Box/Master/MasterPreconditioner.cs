using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// Inverts a <see cref="MasterBox"/>'s equation with its coefficients averaged over space, wave by wave.
/// </summary>
/// <remarks>
/// <para>
/// For one wave, every difference is a product with a component of the wave vector κ, which leaves a small system
/// between all the harmonics and states. Turns and rotational diffusion are the same in any orientation, so
/// <see cref="WaveRotation"/> turns the harmonics until κ is their axis. Swimming then couples only harmonics of equal
/// m, and the system falls apart into <see cref="OrderChains"/>, which are solved by elimination.
/// </para>
/// <para>
/// Several waves are solved at once, one to each lane of an <see cref="IAmplitudes{T}"/>. Their amplitudes lie in a
/// buffer by harmonic and then by the state's rank, as in the state vector, but with every harmonic, kept or not.
/// </para>
/// </remarks>
internal sealed class MasterPreconditioner : WavePreconditioner
{
    /// <summary>The waves are dealt in more parts than threads, so that none waits long for another.</summary>
    private const int PartsPerThread = 8;

    private readonly MasterBoxLayout layout;
    private readonly Coefficients coefficients;
    private readonly WaveRotation rotation;
    private readonly OrderChains chains;

    /// <summary>For each harmonic, the sign between its transform's amplitude and the one in its chain.</summary>
    private readonly double[] signs;

    /// <summary>For each wave, −U·κ′: the frequency that the frame's travel gives it.</summary>
    private readonly double[] frequencies;

    /// <summary>
    /// The waves are reflected by an absorbing wall, if with the other sign, and would ring between two walls. So
    /// headings are damped at about the rate at which a robot crosses the box: its speed times this.
    /// </summary>
    private readonly double escapePerSpeed;

    public MasterPreconditioner(BoxGrid grid, MasterBoxLayout layout, Coefficients coefficients, int threads)
        : base(grid, layout.Parities, threads)
    {
        this.layout = layout;
        this.coefficients = coefficients;
        rotation = new(layout.Harmonics, layout.States, WaveNumbers(0), WaveNumbers(1), WaveNumbers(2));
        signs = Array.ConvertAll(layout.Harmonics.All, SignOf);
        frequencies = SumOverAxes(gridAxis =>
            Array.ConvertAll(Waves[gridAxis].CentralNumbers, kappa => -grid.FieldSpeed(gridAxis) * kappa)
        );

        escapePerSpeed = grid.UsedAxes.Where(grid.HasGhost).Sum(gridAxis => 1 / grid.Meshes[gridAxis].Length);
        chains = new(layout.Harmonics, layout.States);
    }

    /// <summary>The length of a buffer with the amplitudes of every harmonic and state.</summary>
    private int AmplitudeCount => layout.Harmonics.All.Length * layout.States;

    /// <summary>Takes the speeds and the matrices K_l from the coefficients' means over the box.</summary>
    public void Average(StaggeredCoefficients means)
    {
        for (int motifState = 0; motifState < layout.States; motifState++)
            chains.SetSpeed(layout.RankOf(motifState), means.MeanOf(means.Speed(motifState, Parity.Even)));
        for (int order = 0; order <= layout.Harmonics.TopOrder; order++)
            chains.SetDecay(order, MeanDecay(order, means));

        // Where a coefficient is far below its mean, the preconditioner understates the error by that factor.
        Conditioning = Math.Max(1, means.Contrast());
    }

    protected override void SolveWaves(double shift, Spectrum spectrum)
    {
        int widestVectors = Grid.ComponentLength / Lanes.Widest;
        int parts = Math.Min(widestVectors, PartsPerThread * Threads);
        int FirstWaveOf(int part) => (int)((long)part * widestVectors / parts) * Lanes.Widest;
        Workers.For(parts, Threads, part =>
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

    /// <summary>One component of κ, for every wave of the box.</summary>
    private double[] WaveNumbers(int gridAxis) =>
        SumOverAxes(other => other == gridAxis ? Waves[other].StaggeredNumbers : new double[Grid.Shape[other]]);

    /// <summary>K_l with mean rates, row by row, between the states' ranks.</summary>
    private double[] MeanDecay(int order, StaggeredCoefficients means)
    {
        var chain = coefficients.Chain;
        var decay = new double[layout.States * layout.States];
        int Entry(int toState, int fromState) => layout.RankOf(toState) * layout.States + layout.RankOf(fromState);

        for (int motifState = 0; motifState < layout.States; motifState++)
            decay[Entry(motifState, motifState)] = means.MeanOf(means.RotationalDecay(motifState, order, Parity.Even));
        for (int motifState = 0; order > 0 && motifState < layout.States; motifState++)
            decay[Entry(motifState, motifState)] += escapePerSpeed * means.MeanOf(means.Speed(motifState, Parity.Even));
        for (int transition = 0; transition < chain.Count; transition++)
        {
            int from = chain.From[transition];
            decay[Entry(from, from)] += means.MeanOf(means.Leaving(transition, Parity.Even));
            decay[Entry(chain.To[transition], from)] -= means.MeanOf(means.Arriving(transition, order, Parity.Even));
        }
        return decay;
    }

    /// <summary>Finds room for the amplitudes of some waves, and solves them.</summary>
    private unsafe void SolveRange<T>(double shift, Spectrum spectrum, int fromWave, int toWave)
        where T : unmanaged, IAmplitudes<T>
    {
        int length = 2 * AmplitudeCount + chains.InverseEntries;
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
        var inverses = room.Slice(2 * AmplitudeCount, chains.InverseEntries);
        double diffusivity = coefficients.Diffusivity;
        for (int wave = fromWave; wave < toWave; wave += Vector<double>.Count)
        {
            Load(real, imaginary, wave, amplitudes);
            rotation.Align(wave, amplitudes, spare);

            var kappa = new Vector<double>(rotation.Lengths, wave);
            var damping = new Vector<double>(shift) + diffusivity * kappa * kappa;
            T diagonal = T.Of(damping, new Vector<double>(frequencies, wave));
            chains.Solve(diagonal, kappa, amplitudes, inverses, spare);

            rotation.Restore(wave, amplitudes, spare);
            Store(real, imaginary, wave, amplitudes);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private void Load<T>(RawSpan<double> real, RawSpan<double> imaginary, int wave, RawSpan<T> amplitudes)
        where T : unmanaged, IAmplitudes<T>
    {
        int states = layout.States;
        nint componentLength = Grid.ComponentLength;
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
        nint componentLength = Grid.ComponentLength;
        nint index = wave;
        foreach (int harmonic in layout.KeptHarmonics)
        {
            var sign = new Vector<double>(signs[harmonic]);
            for (int rank = 0; rank < states; rank++, index += componentLength)
                T.Store(real, imaginary, index, amplitudes[harmonic * states + rank] * sign);
        }
    }
}

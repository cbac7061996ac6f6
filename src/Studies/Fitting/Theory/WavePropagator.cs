namespace MarkovianRobots;

/// <summary>
/// The master equation in a flat field for one wave number k, solved over 1, 2, 4, ... frames. With p_l the amplitudes
/// of the states in the heading's harmonic of order l about the wave's direction,
/// dp_l/dt = −K_l·p_l + k·v·(a_l·p_(l−1) − a_(l+1)·p_(l+1)), where a_l couples two orders through cos θ. A factor i^l
/// is taken out of p_l, so all is real. D0 is left out: it only adds a factor. See docs/methods.md, "Fitting".
/// </summary>
/// <remarks>
/// Amplitudes are row vectors with the state running fastest. The exponential is Taylor's series over a short time,
/// which is then squared. One object serves many motions in turn, and only one thread.
/// </remarks>
internal sealed class WavePropagator
{
    /// <summary>At this norm, the series up to the sixth power is right to 1e-8.</summary>
    private const double SeriesNorm = 0.25;

    private readonly Wave wave;
    private readonly int states;
    private readonly SquareMatrix generator;
    private readonly SquareMatrix first;
    private readonly SquareMatrix second;
    private readonly SquareMatrix third;

    /// <summary>The solution over 2^i frames.</summary>
    private readonly SquareMatrix[] powers;

    public WavePropagator(Wave wave, int states)
    {
        this.wave = wave;
        this.states = states;
        Size = (wave.TopOrder + 1) * states;
        generator = new(Size);
        first = new(Size);
        second = new(Size);
        third = new(Size);
        powers = [.. Enumerable.Range(0, wave.TopScale + 1).Select(_ => new SquareMatrix(Size))];
    }

    public int Size { get; }

    /// <summary>Solves for an individual whose speeds are a factor times those of a motion.</summary>
    public void Solve(MeanMotion motion, double speedFactor, double frameTime)
    {
        FillGenerator(motion, speedFactor * wave.Number);
        int squarings = (int)Math.Max(0, Math.Ceiling(Math.Log2(generator.Norm() * frameTime / SeriesNorm)));
        SumSeries(Math.ScaleB(frameTime, -squarings));
        for (int i = 0; i < squarings; i++)
        {
            first.CopyFrom(powers[0]);
            powers[0].SetProduct(first, first);
        }
        for (int scale = 1; scale < powers.Length; scale++)
            powers[scale].SetProduct(powers[scale - 1], powers[scale - 1]);
    }

    /// <summary>Carries amplitudes over 2^scale frames.</summary>
    public void Advance(ReadOnlySpan<double> amplitudes, int scale, Span<double> later) =>
        powers[scale].MultiplyRow(amplitudes, later);

    /// <summary>a_l, between the normalised harmonics of orders l − 1 and l.</summary>
    private static double Coupling(int order, int dimension) =>
        dimension switch
        {
            1 => 1,
            2 => order == 1 ? Math.Sqrt(0.5) : 0.5,
            _ => order / Math.Sqrt(4.0 * order * order - 1),
        };

    private void FillGenerator(MeanMotion motion, double waveNumber)
    {
        generator.Clear();
        for (int order = 0; order <= wave.TopOrder; order++)
        {
            int block = order * states;
            for (int from = 0; from < states; from++)
            {
                for (int to = 0; to < states; to++)
                    generator[block + from, block + to] = motion.Flow(order, from, to);
                if (order == 0)
                    continue;

                double streaming = waveNumber * motion.Speeds[from] * Coupling(order, motion.Dimension);
                generator[block - states + from, block + from] = streaming;
                generator[block + from, block - states + from] = -streaming;
            }
        }
    }

    /// <summary>exp X ≈ I + X + X²/2 + X³·(I/3! + X/4! + X²/5! + X³/6!), which takes three products.</summary>
    private void SumSeries(double time)
    {
        first.Clear();
        first.AddScaled(time, generator);
        second.SetProduct(first, first);
        third.SetProduct(first, second);

        var bracket = generator;
        bracket.Clear();
        bracket.AddToDiagonal(1.0 / 6);
        bracket.AddScaled(1.0 / 24, first);
        bracket.AddScaled(1.0 / 120, second);
        bracket.AddScaled(1.0 / 720, third);

        var sum = powers[0];
        sum.SetProduct(third, bracket);
        sum.AddScaled(0.5, second);
        sum.AddScaled(1, first);
        sum.AddToDiagonal(1);
    }
}

namespace MarkovianRobots;

/// <summary>
/// The exact means of a set of probes in a flat field. A probe is ⟨cos(k·Σ a_j·Δ_j)⟩ over successive steps Δ_j, so its
/// mean is the equilibrium carried through each step at the wave number a_j·k, and summed over the states. Brownian
/// motion and localisation noise are Gaussian and independent of that, so each gives a factor.
/// </summary>
/// <remarks>One object serves many motions in turn, and only one thread.</remarks>
internal sealed class Scattering
{
    private readonly ProbeSet probes;
    private readonly int states;
    private readonly WavePropagator[] propagators;
    private double[] amplitudes;
    private double[] spare;

    public Scattering(ProbeSet probes, int states)
    {
        this.probes = probes;
        this.states = states;
        propagators = Array.ConvertAll(probes.Waves, wave => new WavePropagator(wave, states));
        amplitudes = new double[propagators.Max(propagator => propagator.Size)];
        spare = new double[amplitudes.Length];
    }

    /// <summary>Gives the mean of each probe.</summary>
    /// <param name="motion">The rates and the speeds.</param>
    /// <param name="trial">D0, the noise and the individuals.</param>
    /// <param name="means">Receives a value for each probe.</param>
    public void Predict(MeanMotion motion, Trial trial, Span<double> means)
    {
        means.Clear();
        foreach (var (speedFactor, weight) in trial.Individuals)
        {
            foreach (var propagator in propagators)
                propagator.Solve(motion, speedFactor, probes.FrameTime);
            AddIndividual(motion, trial, weight, means);
        }
    }

    private void AddIndividual(MeanMotion motion, Trial trial, double weight, Span<double> means)
    {
        double diffusivity = trial.Study.Coefficients.Diffusivity;
        foreach (var pattern in probes.Patterns)
        {
            double ofDiffusion = 2 * diffusivity * probes.FrameTime * pattern.Shape.SquaredFactors * pattern.StepFrames;
            double variance = ofDiffusion + trial.NoiseVariance * pattern.Shape.SquaredWeights;
            foreach (var (index, rung) in pattern.Rungs.Index())
            {
                double waveNumber = pattern.WaveNumbers[index];
                double damping = Math.Exp(-variance * waveNumber * waveNumber / 2);
                means[pattern.FirstProbe + index] += weight * damping * OfSwimming(motion, pattern, rung);
            }
        }
    }

    private double OfSwimming(MeanMotion motion, Pattern pattern, int rung)
    {
        Array.Clear(amplitudes);
        motion.Occupancy.CopyTo(amplitudes, 0);
        foreach (int factor in pattern.Shape.Factors)
        {
            // A wave that runs the other way sees every heading mirrored.
            if (factor < 0)
                MirrorHeadings();
            propagators[probes.WaveOf(rung, factor)].Advance(amplitudes, pattern.Scale, spare);
            (amplitudes, spare) = (spare, amplitudes);
            if (factor < 0)
                MirrorHeadings();
        }

        double sum = 0;
        for (int state = 0; state < states; state++)
            sum += amplitudes[state];
        return sum;
    }

    /// <summary>Changes the sign of the odd orders.</summary>
    private void MirrorHeadings()
    {
        for (int block = states; block < amplitudes.Length; block += 2 * states)
        {
            for (int i = block; i < block + states; i++)
                amplitudes[i] = -amplitudes[i];
        }
    }
}

namespace MarkovianRobots;

/// <summary>
/// Inverts a <see cref="MasterBox"/>'s equation with its coefficients averaged over space: an
/// <see cref="AveragedEquation"/> in the waves of its grid.
/// </summary>
internal sealed class MasterPreconditioner : WavePreconditioner
{
    private readonly MasterBoxLayout layout;
    private readonly Coefficients coefficients;
    private readonly AveragedEquation averaged;

    public MasterPreconditioner(BoxGrid grid, MasterBoxLayout layout, Coefficients coefficients, int threads)
        : base(grid, layout.Parities, threads)
    {
        this.layout = layout;
        this.coefficients = coefficients;

        // The frame's travel gives a wave the frequency −U·κ′.
        double[] frequencies = SumOverAxes(gridAxis =>
            Array.ConvertAll(Waves[gridAxis].CentralNumbers, kappa => -grid.FieldSpeed(gridAxis) * kappa)
        );
        double[][] waveNumbers = [WaveNumbers(0), WaveNumbers(1), WaveNumbers(2)];
        averaged = new(layout, coefficients.Diffusivity, waveNumbers, frequencies, threads);
    }

    /// <summary>Takes the speeds and the matrices K_l from the coefficients' means over the box.</summary>
    public void Average(StaggeredCoefficients means)
    {
        double[] speeds = [.. coefficients.Speeds.Select((_, state) => means.MeanOf(means.Speed(state, Parity.Even)))];
        foreach (var (motifState, speed) in speeds.Index())
            averaged.Chains.SetSpeed(layout.RankOf(motifState), speed);
        for (int order = 0; order <= layout.Harmonics.TopOrder; order++)
            averaged.Chains.SetDecay(order, MeanDecay(order, means));

        var rates = coefficients.Chain.From.Select((_, k) => means.MeanOf(means.Leaving(k, Parity.Even)));
        Conditioning = AveragedEquation.Contrast(
            ((StudyEquation)Grid.Problem.Equation).Diagnosis.Exposure,
            rates,
            speeds
        );
    }

    protected override void SolveWaves(double shift, Spectrum spectrum) => averaged.Solve(shift, spectrum);

    /// <summary>One component of κ, for every wave of the box.</summary>
    private double[] WaveNumbers(int gridAxis) =>
        SumOverAxes(other => other == gridAxis ? Waves[other].StaggeredNumbers : new double[Grid.Shape[other]]);

    /// <summary>
    /// The waves are reflected by an absorbing wall, if with the other sign, and would ring between two walls. So
    /// headings are damped at about the rate at which a robot crosses the box.
    /// </summary>
    private double EscapeRate(double speed)
    {
        var lengths = Grid.UsedAxes.Where(Grid.HasGhost).Select(gridAxis => Grid.Meshes[gridAxis].Length);
        return lengths.Sum(length => (speed + coefficients.Diffusivity / length) / length);
    }

    /// <summary>K_l with mean rates, row by row, between the states' ranks.</summary>
    private double[] MeanDecay(int order, StaggeredCoefficients means)
    {
        var chain = coefficients.Chain;
        var decay = new double[layout.States * layout.States];
        int Entry(int toState, int fromState) => layout.RankOf(toState) * layout.States + layout.RankOf(fromState);

        for (int motifState = 0; motifState < layout.States; motifState++)
        {
            double rotation = means.MeanOf(means.RotationalDecay(motifState, order, Parity.Even));
            decay[Entry(motifState, motifState)] =
                rotation + means.MeanOf(means.Filter(motifState, order, Parity.Even));
        }
        for (int motifState = 0; order > 0 && motifState < layout.States; motifState++)
            decay[Entry(motifState, motifState)] += EscapeRate(means.MeanOf(means.Speed(motifState, Parity.Even)));
        for (int transition = 0; transition < chain.Count; transition++)
        {
            int from = chain.From[transition];
            decay[Entry(from, from)] += means.MeanOf(means.Leaving(transition, Parity.Even));
            decay[Entry(chain.To[transition], from)] -= means.MeanOf(means.Arriving(transition, order, Parity.Even));
        }
        return decay;
    }
}

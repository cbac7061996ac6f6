namespace MarkovianRobots;

/// <summary>The probes of some tracks, measured or simulated, and what a study predicts for them.</summary>
internal sealed class Evidence
{
    /// <summary>By group.</summary>
    private readonly GroupCounter[] counters;

    /// <summary>By block.</summary>
    private readonly Place[][] places;

    public Evidence(ProbeLayout layout, IReadOnlyList<FitTrack> tracks, Workforce workforce)
    {
        Layout = layout;
        double share = layout.Cells.KeptPlaces / tracks.Sum(track => (double)track.Length);
        var stretches = layout.Data.Groups.Divide(tracks);
        counters = workforce.Map(stretches.Length, group => Counted(new(layout, group, share), stretches[group]));
        Totals = [.. layout.Blocks.Select((_, block) => Total(block))];
        places = workforce.Map(layout.Blocks.Count, Representatives);
    }

    public ProbeLayout Layout { get; }

    /// <summary>By block.</summary>
    public Tally[] Totals { get; }

    public IEnumerable<Tally> Batches(int block) => counters.SelectMany(counter => counter.Batches[block]);

    /// <summary>
    /// The means in a flat field, with each cell's mean coefficients; null if a cell's chain has no one equilibrium.
    /// </summary>
    /// <param name="trial">The study and the noise.</param>
    /// <param name="rotation">How headings wander; by default they diffuse.</param>
    public double[]? Predict(Trial trial, Rotation? rotation = null)
    {
        var coefficients = trial.Study.Coefficients;
        var means = new double[Layout.Count];

        // Rounding is much like noise that is even over a pixel, and the twins show the rest.
        double ofRounding = Math.Pow(Layout.Data.PixelSpacing, 2) / 12;
        trial = trial with { NoiseVariance = trial.NoiseVariance + ofRounding };
        foreach (var alike in Layout.Blocks.Index().GroupBy(block => block.Item.Probes))
        {
            int topOrder = alike.Key.Waves.Max(wave => wave.TopOrder);
            var averager = new MeanMotion.Averager(
                trial.Study,
                topOrder,
                rotation ?? Rotation.ByDiffusion(coefficients)
            );
            var scattering = new Scattering(alike.Key, coefficients.States);
            foreach (var (index, block) in alike.Where(block => places[block.Index].Length > 0))
            {
                if (averager.Over(places[index]) is not { } motion)
                    return null;
                scattering.Predict(motion, trial, block.In(means));
            }
        }
        return means;
    }

    /// <summary>The measured means less the predicted ones.</summary>
    public double[] Residuals(double[] predicted) => Excess(Totals, predicted);

    /// <summary>The root mean square of the <see cref="Residuals"/>, each counted by its number of terms.</summary>
    public double TypicalResidual(double[] predicted)
    {
        double[] terms = [.. Totals.SelectMany(total => total.Counts)];
        return Math.Sqrt(
            Residuals(predicted).Zip(terms, (residual, count) => count * residual * residual).Sum() / terms.Sum()
        );
    }

    /// <summary>Each group's part in <see cref="Residuals"/>.</summary>
    public double[][] GroupResiduals(double[] predicted) =>
        Array.ConvertAll(counters, counter => Excess(counter.Totals, predicted));

    private static GroupCounter Counted(GroupCounter counter, List<Stretch> stretches)
    {
        counter.Count(stretches);
        return counter;
    }

    private double[] Excess(Tally[] part, double[] predicted)
    {
        var excess = new double[Layout.Count];
        foreach (var (index, block) in Layout.Blocks.Index())
        {
            for (int probe = 0; probe < block.Count && places[index].Length > 0; probe++)
            {
                double terms = Math.Max(1, Totals[index].Counts[probe]);
                excess[block.Start + probe] = part[index].Excess(probe, predicted[block.Start + probe]) / terms;
            }
        }
        return excess;
    }

    private Tally Total(int block)
    {
        var total = new Tally(Layout.Blocks[block].Count);
        foreach (var counter in counters)
            total.Add(counter.Totals[block]);
        return total;
    }

    private Place[] Representatives(int block) =>
        Layout.Cells.Representatives(counters.SelectMany(counter => counter.Samples[block]));
}

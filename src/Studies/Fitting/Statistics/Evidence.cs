namespace MarkovianRobots;

/// <summary>The probes of some tracks, measured or simulated, and what a study predicts for them.</summary>
internal sealed class Evidence
{
    /// <summary>About so many places are kept, from which those that stand for a cell are chosen.</summary>
    private const int SampledPlaces = 100_000;

    /// <summary>A cell's rates are the means over so many places, evenly spread in rank of the field.</summary>
    private const int PlacesInCell = 96;

    /// <summary>Or so many, if the field has parameters: its ranks are then no guide.</summary>
    private const int PlacesInFittedField = 600;

    /// <summary>By group.</summary>
    private readonly GroupCounter[] counters;

    /// <summary>By block.</summary>
    private readonly Place[][] places;

    public Evidence(ProbeLayout layout, IReadOnlyList<FitTrack> tracks, Workforce workforce)
    {
        Layout = layout;
        double share = SampledPlaces / tracks.Sum(track => (double)track.Length);
        var stretches = layout.Data.Groups.Divide(tracks);
        counters = workforce.Map(stretches.Length, group => Counted(new(layout, group, share), stretches[group]));
        Totals = [.. layout.Blocks.Select((_, block) => Total(block))];
        places = [.. layout.Blocks.Select((_, block) => Representatives(block))];
    }

    public ProbeLayout Layout { get; }

    /// <summary>By block.</summary>
    public Tally[] Totals { get; }

    public IEnumerable<Tally> Batches(int block) => counters.SelectMany(counter => counter.Batches[block]);

    /// <summary>
    /// The means in a flat field, with each cell's mean rates; null if a cell's chain has no one equilibrium.
    /// </summary>
    /// <param name="trial">The study and the noise.</param>
    /// <param name="rotationalDecay">By state and order; by default that of true rotational diffusion.</param>
    public double[]? Predict(Trial trial, Func<int, int, double>? rotationalDecay = null)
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
                coefficients,
                topOrder,
                rotationalDecay ?? coefficients.ConstantDecay
            );
            var scattering = new Scattering(alike.Key, coefficients.States);
            foreach (var (index, block) in alike.Where(block => places[block.Index].Length > 0))
            {
                double[] fields = Array.ConvertAll(places[index], place => place.FieldIn(trial.Study.Arena));
                if (averager.Over(fields) is not { } motion)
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

    private Place[] Representatives(int block)
    {
        var samples = counters.SelectMany(counter => counter.Samples[block]);
        var sorted = samples.OrderBy(at => (at.Field, at.Place.X, at.Place.Y, at.Place.Z, at.Place.Time)).ToList();
        int count = Math.Min(Layout.Cells.AreByPlace ? PlacesInFittedField : PlacesInCell, sorted.Count);
        return [.. Enumerable.Range(0, count).Select(i => sorted[(int)((i + 0.5) * sorted.Count / count)].Place)];
    }
}

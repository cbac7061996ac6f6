namespace MarkovianRobots;

/// <summary>Rough averages of rates over the states, the arena and the times up to a horizon.</summary>
internal static class TypicalRates
{
    /// <summary>Enough for an estimate of cost or of a step.</summary>
    private const int ScatteredPoints = 32;

    /// <summary>Roughly a robot's ticks in unit time.</summary>
    public static double OfTicks(Study study, double horizon, double[] clocks) => Mean(study, horizon, _ => clocks);

    /// <summary>Roughly how often a robot makes a transition, or loses its heading to rotational diffusion.</summary>
    public static double OfChanges(Study study, double horizon)
    {
        double[] ByState(LocalCoefficients local)
        {
            int decayPerRotation = study.Coefficients.DecayPerRotation(order: 1);
            double[] rates = Array.ConvertAll(local.RotationalDiffusivities, rotation => rotation * decayPerRotation);
            for (int k = 0; k < study.Chain.Count; k++)
                rates[study.Chain.From[k]] += local.Rates[k];
            return rates;
        }

        return Mean(study, horizon, ByState);
    }

    private static double Mean(Study study, double horizon, Func<LocalCoefficients, double[]> byState)
    {
        double MeanAt(double[] point)
        {
            var local = study.Coefficients.At(study.Fields.At(point));
            double[] rates = byState(local);
            double[]? occupancy = local.Occupancy();

            // An equilibrium that leaves a state out says nothing about the way there.
            if (occupancy is null || !Array.TrueForAll(occupancy, share => share > 0))
                return rates.Max();
            return occupancy.Zip(rates, (share, rate) => share * rate).Sum();
        }

        int points = study.Coefficients.FieldDependent.Any() ? ScatteredPoints : 1;
        Interval[] box = study.Domain.Extent(horizon);
        return Enumerable.Range(0, points).Average(index => MeanAt(SpaceTime.ScatteredPoint(box, index)));
    }
}

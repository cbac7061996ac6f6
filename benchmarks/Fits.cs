namespace MarkovianRobots.Benchmarks;

/// <summary>
/// Fits to simulated experiments whose truth is known, always from a poor first guess. Expect no bias, errors that
/// cover the truth 95 times in 100, p-values that are spread evenly, and a time in proportion to the points.
/// </summary>
internal static class Fits
{
    private const int DataSets = 100;

    /// <summary>Twins whose speed varies cost several times more.</summary>
    private const int LightDrivenDataSets = 20;

    private const int PointsInDataSet = 20_000;
    private const double MostBias = 0.5;

    /// <summary>The data sets that are covered may fall short of 95 % by so many standard deviations.</summary>
    private const double MostShortfall = 3;

    /// <summary>A 95 % interval reaches so many standard errors to either side.</summary>
    private const double Reach = 1.96;

    private const int UsualPoints = 50_000;
    private const int Growth = 10;
    private const double MostSeconds = 60;
    private const double MostGrowthOfTime = 12;

    private static readonly Experiment[] Experiments =
    [
        Experiment.RunAndTumble,
        Experiment.RunReverseFlick,
        Experiment.Motif1,
    ];

    public static void MeasureSpeed()
    {
        Table.Header("Fit", "Parameters", "50,000 points", "Goal", "500,000 points", "Growth", "Goal");
        foreach (var experiment in Experiments)
        {
            double usual = Seconds(experiment, UsualPoints);
            double large = Seconds(experiment, Growth * UsualPoints);
            Table.Row(
                experiment.Name,
                experiment.Unknowns.Length,
                new Timing(usual),
                Table.Goal($"{MostSeconds} s", usual <= MostSeconds),
                new Timing(large),
                Table.Round(large / usual),
                Table.Goal($"{MostGrowthOfTime}", large / usual <= MostGrowthOfTime)
            );
        }
    }

    public static void Calibrate()
    {
        Table.Header("Fit", "Parameter", "Truth", "Standard error", "Bias in errors", "Scatter in errors", "Covered");
        Experiment[] calibrated = [.. Experiments, FieldExperiments.LightStripes];
        List<double[]> pValues = [];
        foreach (var experiment in calibrated)
        {
            var outcomes = Repeat(experiment, experiment.Swimmer.SpeedProfile is null ? DataSets : LightDrivenDataSets);
            foreach (var unknown in experiment.Unknowns)
                PrintRow(experiment, unknown, outcomes.ConvertAll(outcome => outcome.Parameters[unknown.Name]));
            pValues.Add([.. outcomes.Select(outcome => outcome.PValue)]);
        }

        double[] levels = [0.001, 0.01, 0.05, 0.2, 0.5];
        Table.Header(["Test of fit", "Data sets", .. levels.Select(level => $"p < {level}")]);
        void PrintCounts(string name, double[] found) =>
            Table.Row([name, found.Length, .. levels.Select(level => (object)found.Count(p => p < level))]);
        foreach (var (experiment, found) in calibrated.Zip(pValues))
            PrintCounts(experiment.Name, found);

        const int WrongSets = 10;
        PrintCounts(
            Experiment.WrongMotif.Name,
            [.. Repeat(Experiment.WrongMotif, WrongSets).Select(fit => fit.PValue)]
        );
    }

    private static double Seconds(Experiment experiment, int points)
    {
        var tracks = experiment.Tracks(points, seed: 1);
        return Time.Once(() => Fitter.Fit(experiment.Model(), tracks));
    }

    private static List<Outcome> Repeat(Experiment experiment, int dataSets)
    {
        Outcome Fit(int seed)
        {
            var tracks = experiment.Tracks(PointsInDataSet, seed);
            var fit = Fitter.Fit(experiment.Model(), tracks, new() { Seed = seed, Threads = 1 });
            return new(fit.Parameters, fit.PValue);
        }
        return [.. Enumerable.Range(1, dataSets).AsParallel().AsOrdered().Select(Fit)];
    }

    /// <summary>A fit that gives no error counts as one that does not cover the truth.</summary>
    private static void PrintRow(Experiment experiment, Unknown unknown, List<FittedParameter> found)
    {
        var withErrors = found.FindAll(parameter => double.IsFinite(parameter.StandardError));
        double error = withErrors.Average(parameter => parameter.StandardError);
        double mean = found.Average(parameter => parameter.Value);
        double scatter = Math.Sqrt(found.Sum(parameter => Math.Pow(parameter.Value - mean, 2)) / (found.Count - 1));
        double bias = (mean - unknown.Truth) / error;
        int covered = withErrors.Count(fit => Math.Abs(fit.Value - unknown.Truth) <= Reach * fit.StandardError);
        Table.Row(
            experiment.Name,
            unknown.Name,
            unknown.Truth,
            $"{error:G2}",
            Table.Goal($"{bias:0.00}", Math.Abs(bias) < MostBias),
            $"{scatter / error:0.00}",
            Table.Goal($"{covered}", covered >= LeastCovered(found.Count))
        );
    }

    private static int LeastCovered(int dataSets)
    {
        const double Share = 0.95;
        return (int)(Share * dataSets - MostShortfall * Math.Sqrt(Share * (1 - Share) * dataSets));
    }

    private sealed record Outcome(IReadOnlyDictionary<string, FittedParameter> Parameters, double PValue);
}

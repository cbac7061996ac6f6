namespace MarkovianRobots.Tests;

/// <summary>Studies whose values were computed independently, by spectral methods.</summary>
public class CaseTests
{
    private const string ExitCase = "exit-ramp";
    private const string SlowCase = "space";

    /// <summary>Each solver, and the key of its densities in a file of expected values.</summary>
    private static readonly (Method Method, string Key)[] SolverKeys =
    [
        (Method.Master, "master"),
        (Method.FokkerPlanck, "fokker_planck"),
    ];

    private static IEnumerable<string> All =>
        Directory
            .GetFiles(Path.GetDirectoryName(CasePath("any")), "*.toml")
            .Select(Path.GetFileNameWithoutExtension)
            .Order();

    private static IEnumerable<string> InOneField => All.Where(name => Expected(name).TryGetProperty("c", out _));

    private static IEnumerable<string> WithDensities => All.Where(name => Expected(name).TryGetProperty("bins", out _));

    private static IEnumerable<string> QuickToSolve => WithDensities.Where(name => name != SlowCase);

    [TestCaseSource(nameof(InOneField))]
    public void Reduction(string name)
    {
        var reduction = Case(name).Reduce();
        double[] fieldValues = ExpectedValues(name, "c");
        var drift = fieldValues.Select(value => reduction.At(value).DriftCoefficient);
        var closedDrift = fieldValues.Select(value => reduction.ClosedForm.DriftCoefficient.Evaluate(("c", value)));
        var diffusion = fieldValues.Select(value => reduction.At(value).Diffusion);

        Assert.That(Distance(drift, ExpectedValues(name, "drift_coefficient")), Is.LessThan(1e-9));
        Assert.That(Distance(closedDrift, ExpectedValues(name, "drift_coefficient")), Is.LessThan(1e-9));
        Assert.That(Distance(diffusion, ExpectedValues(name, "diffusion")), Is.LessThan(1e-9));
    }

    [TestCaseSource(nameof(QuickToSolve))]
    [TestCase(SlowCase, Category = "Slow", Explicit = true)]
    public void Solvers(string name)
    {
        var expected = Expected(name);
        var study = Case(name);
        var query = QueryOf(name);
        double tolerance = ToleranceFor(study, query);
        double referenceError = expected.GetProperty("reference_error").GetDouble();
        foreach (var (method, key) in SolverKeys)
        {
            if (!expected.TryGetProperty(key, out var densities))
                continue;

            var answer = (query with { Tolerance = tolerance }).Ask(study, method);
            var wantedAtEachTime = Flat(densities).Chunk(answer.Densities[0].Values.Count);
            var errors = answer.Densities.Zip(wantedAtEachTime, (found, wanted) => Distance(found.Values, wanted));
            Assert.That(answer.Run.ErrorEstimate, Is.LessThanOrEqualTo(tolerance));
            Assert.That(errors.Max(), Is.LessThan(tolerance + referenceError), key);
        }
    }

    [TestCaseSource(nameof(WithDensities))]
    [Category("Slow"), Explicit]
    public void Robots(string name)
    {
        var study = Case(name);
        var query = QueryOf(name);
        var densities = (query with { Robots = RunFor(study, query) }).Ask(study, Method.Simulation).Densities;
        double[] found = [.. densities.SelectMany(density => density.Values)];
        double[] errors = [.. densities.SelectMany(density => density.StandardErrors)];
        double[] wanted = ExpectedValues(name, "master");
        int[] filledBins = [.. Enumerable.Range(0, wanted.Length).Where(bin => wanted[bin] > 0.01)];

        double meanSquareScore = filledBins.Average(bin => Math.Pow((found[bin] - wanted[bin]) / errors[bin], 2));
        double relativeError = filledBins.Sum(bin => errors[bin]) / filledBins.Sum(bin => wanted[bin]);
        Assert.That(Math.Sqrt(meanSquareScore), Is.LessThan(2.5));
        Assert.That(relativeError, Is.LessThan(study.Dimension == 1 ? 0.03 : 0.08));
    }

    [Test]
    public void Exits()
    {
        var study = Case(ExitCase);
        double probability = Expected(ExitCase).GetProperty("exit_probability_x_high").GetDouble();
        double meanTime = Expected(ExitCase).GetProperty("mean_exit_time").GetDouble();

        var solved = MasterEquation.Exit(study, tolerance: 1e-7);
        Assert.That(solved.Probabilities[Side.XHigh].Value, Is.EqualTo(probability).Within(1e-5).Percent);
        Assert.That(solved.MeanTime.Value, Is.EqualTo(meanTime).Within(1e-5).Percent);

        var robots = Simulation.Exit(study);
        ShouldMatch(robots.Probabilities[Side.XHigh], probability, 0.001);
        ShouldMatch(robots.MeanTime, meanTime, 0.05);
    }

    private static double[] ExpectedValues(string name, string key) => Flat(Expected(name).GetProperty(key));

    private static Query QueryOf(string name)
    {
        double[] times = Expected(name).TryGetProperty("times", out var listed) ? Flat(listed) : null;
        int[] bins = Array.ConvertAll(ExpectedValues(name, "bins"), count => (int)count);
        return new(Exits: false, times, Bins: bins);
    }

    private static double ToleranceFor(Study study, Query query)
    {
        if (study.Dimension == 1 && query.Times is null)
            return 1e-7;

        bool hasBinsAlongXOnly = query.Bins.Skip(1).All(count => count == 1);
        return hasBinsAlongXOnly ? 1e-6 : 2e-5;
    }

    private static SimulationOptions RunFor(Study study, Query query)
    {
        if (query.Times is not null)
            return new() { Robots = 100_000 };

        // The paper's slow robots get a smaller run than the default, to keep the tests quick.
        if (study.Until(0).TopSpeed == 0.01)
            return new() { Robots = 512, Duration = study.Dimension == 1 ? 100_000 : 50_000 };

        return new();
    }
}

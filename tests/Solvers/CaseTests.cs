namespace MarkovianRobots.Tests;

/// <summary>Studies whose values were computed independently, by spectral methods.</summary>
public class CaseTests
{
    private static IEnumerable<string> All =>
        Directory
            .GetFiles(Path.GetDirectoryName(CasePath("any")), "*.toml")
            .Select(Path.GetFileNameWithoutExtension)
            .Order();

    private static IEnumerable<string> WithDensities => All.Where(name => name != "exit-ramp");

    [TestCaseSource(nameof(All))]
    public void Reduction(string name)
    {
        var (expected, reduction) = (Expected(name), Case(name).Reduce());
        double[] levels = Flat(expected.GetProperty("c")),
            drift = Flat(expected.GetProperty("drift_coefficient"));
        Assert.That(Distance(levels.Select(level => reduction.At(level).DriftCoefficient), drift), Is.LessThan(1e-9));
        Assert.That(
            Distance(levels.Select(level => reduction.ClosedForm.DriftCoefficient.Evaluate(("c", level))), drift),
            Is.LessThan(1e-9)
        );
        Assert.That(
            Distance(levels.Select(level => reduction.At(level).Diffusion), Flat(expected.GetProperty("diffusion"))),
            Is.LessThan(1e-9)
        );
    }

    [TestCaseSource(nameof(WithDensities))]
    public void Solvers(string name)
    {
        var (expected, study, query) = (Expected(name), Case(name), QueryOf(name));
        double tolerance =
            study.Dimension == 1 && query.Times is null ? 1e-7
            : query.Bins.Skip(1).All(count => count == 1) ? 1e-6
            : 2e-5;
        foreach (
            var (method, key) in new[] { (Method.Master, "master"), (Method.FokkerPlanck, "fokker_planck") }.Where(
                pair => expected.TryGetProperty(pair.Item2, out _)
            )
        )
        {
            var answer = (query with { Tolerance = tolerance }).Ask(study, method);
            double error = answer
                .Densities.Zip(
                    Flat(expected.GetProperty(key)).Chunk(answer.Densities[0].Values.Count),
                    (found, wanted) => Distance(found.Values, wanted)
                )
                .Max();
            Assert.That(answer.Run.ErrorEstimate, Is.LessThanOrEqualTo(tolerance));
            Assert.That(error, Is.LessThan(tolerance + expected.GetProperty("reference_error").GetDouble()), key);
        }
    }

    [TestCaseSource(nameof(WithDensities))]
    [Category("Slow"), Explicit]
    public void Robots(string name)
    {
        var (study, query) = (Case(name), QueryOf(name));
        // The paper's slow robots get a smaller run than the default, to keep the tests quick.
        var options =
            query.Times is not null ? new SimulationOptions { Robots = 100_000 }
            : study.Coefficients.ConstantSpeeds[0] == 0.01
                ? new() { Robots = 512, Duration = study.Dimension == 1 ? 100_000 : 50_000 }
            : new();
        var rows = (query with { Robots = options })
            .Ask(study, Method.Simulation)
            .Densities.SelectMany(density => density.Values.Zip(density.StandardErrors))
            .Zip(Flat(Expected(name).GetProperty("master")), (found, wanted) =>
                (Value: found.First, Error: found.Second, Wanted: wanted)
            )
            .Where(row => row.Wanted > 0.01)
            .ToList();
        Assert.That(
            Math.Sqrt(rows.Average(row => Math.Pow((row.Value - row.Wanted) / row.Error, 2))),
            Is.LessThan(2.5)
        );
        Assert.That(
            rows.Sum(row => row.Error) / rows.Sum(row => row.Wanted),
            Is.LessThan(study.Dimension == 1 ? 0.03 : 0.08)
        );
    }

    [Test]
    public void Exits()
    {
        var (expected, study) = (Expected("exit-ramp"), Case("exit-ramp"));
        double high = expected.GetProperty("exit_probability_x_high").GetDouble(),
            time = expected.GetProperty("mean_exit_time").GetDouble();
        Exits solved = MasterEquation.Exit(study, tolerance: 1e-7),
            robots = Simulation.Exit(study);
        Assert.That(
            new[] { solved.Probabilities[Side.XHigh].Value, solved.MeanTime.Value },
            Is.EqualTo(new[] { high, time }).Within(1e-5).Percent
        );
        ShouldMatch(robots.Probabilities[Side.XHigh], high, 0.001);
        ShouldMatch(robots.MeanTime, time, 0.05);
    }

    private static Query QueryOf(string name) =>
        new(
            false,
            Expected(name).TryGetProperty("times", out var times) ? Flat(times) : null,
            Bins: [.. Flat(Expected(name).GetProperty("bins")).Select(count => (int)count)]
        );
}

namespace MarkovianRobots.Tests;

/// <summary>Along one axis, the true error stays within the estimate: for long runs, sharp starts and exits.</summary>
public class OneAxisErrorTests
{
    private const int Bins = 8;

    /// <summary>The lattice's own error, which is of fourth order.</summary>
    private const double LatticeError = 2e-7;

    private static IEnumerable<TestCaseData> DensitySeeds => Seeds(24, quick: 0);

    private static IEnumerable<TestCaseData> ExitSeeds => Seeds(24, quick: 6);

    private static IEnumerable<TestCaseData> SlabSeeds => Seeds(8, quick: 0);

    private static IEnumerable<TestCaseData> Seeds(int count, int quick) =>
        Enumerable
            .Range(1, count)
            .Select(seed => seed <= quick ? new(seed) : new TestCaseData(seed).SetCategory("Slow").Explicit());

    [TestCaseSource(nameof(DensitySeeds))]
    public void Densities_agree_with_a_lattice(int seed)
    {
        Start start = (seed % 3) switch
        {
            0 => Start.FromDensity(Exp(3 * Cos(2 * Pi * x))),
            1 => seed % 4 == 0 ? Start.At(5.0 / 16).InState("s0") : Start.At(5.0 / 16),
            _ => Start.FromDensity(Step(x - 3.0 / 16) * Step(9.0 / 16 - x) * (1 + x)),
        };
        bool isRing = seed % 2 == 0;
        Formula field = isRing ? 0.5 + 0.4 * Sin(2 * Pi * x) : Abs(x - 0.375);
        var random = OnLine(seed);
        var robot = (random with { Speeds = [.. random.Speeds.Select(halves => halves % 3)], Noise = 0 }).Robot(
            random.Motif(arrow => RandomMotif.RateOf(arrow) / 3)
        );
        var study = new Study(robot, Arena.Line(1, field, isRing ? Wall.Periodic : Wall.Reflecting), start);

        double[] times = [0.25, 1.25];
        double[][] references = Array.ConvertAll(times, time => LatticeSolver.Solve(study, time, Bins));
        foreach (double tolerance in new[] { 1e-3, 1e-4, 1e-5 })
        {
            var densities = MasterEquation.Evolve(study, times, tolerance, [Bins]).Densities;
            Assert.That(densities[0].Run.Converged, densities[0].Run.ToString());
            foreach (var (density, reference) in densities.Zip(references))
            {
                double error = Distance(density.Values.Select(value => value / Bins), reference);
                Assert.That(error, Is.LessThan(density.ErrorEstimate + LatticeError), $"t = {density.Time}");
            }
        }
    }

    [Test]
    [Category("Slow"), Explicit]
    public void Survival_curves_agree_with_a_lattice([Values(0.25, 0.436)] double start, [Values] bool rateJumps)
    {
        Formula field = rateJumps ? Floor(10 * x) / 3 : x;
        var robot = new Robot(Catalogue.Memoryless(1 + 2 * c, Turn.Reverse), speed: 1);
        var study = new Study(robot, Arena.Line(1, field, Wall.Absorbing), Start.At(start));
        double[] times = [.. Enumerable.Range(1, 50).Select(index => index * 0.04)];

        // The lattice errs in the first and the second power of its spacing.
        double[] Left(int sites) => LeftOnLattice(place => 1 + 2 * field.Evaluate(("x", place)), start, times, sites);
        double[] exact =
        [
            .. Left(1000).Zip(Left(2000), Left(4000)).Select(on => (on.First - 6 * on.Second + 8 * on.Third) / 3),
        ];
        foreach (double tolerance in new[] { 1e-4, 1e-6 })
        {
            var exits = MasterEquation.Exit(study, times, tolerance);
            Assert.That(exits.Run.Converged, exits.Run.ToString());
            var found = exits.Survival.Select(point => 1 - point.Survivors.Value);
            Assert.That(found, Is.EqualTo(exact).Within(exits.Run.ErrorEstimate.Value / 2));
        }
    }

    [TestCaseSource(nameof(ExitSeeds))]
    public void Exits_agree_with_differences(int seed)
    {
        Formula field = seed % 3 == 0 ? Abs(x - 0.31) + Step(x - 0.77) : 1 + Sin(5 * x);
        var robot = OnLine(seed).Robot(speed: seed % 2 == 0 ? 3 : 0.2);
        var study = new Study(robot, Arena.Line(1, field, Wall.Absorbing), Start.At(0.4));
        var reference = MasterEquation.Exit(study, tolerance: 1e-8, options: new() { AngularOrder = 1 });
        Assert.That(reference.Run.Converged);

        foreach (double tolerance in new[] { 1e-3, 1e-6 })
            ShouldBeWithinEstimate(MasterEquation.Exit(study, tolerance: tolerance), reference);
    }

    /// <summary>Harmonics converge as 1/order² at an absorbing wall, so they only check the first digits.</summary>
    [TestCaseSource(nameof(SlabSeeds))]
    public void Exits_of_slabs_agree_with_harmonics_and_with_a_finer_solve(int seed)
    {
        var random = RandomMotif.Seeded(seed, 2) with { Dimension = 2 + seed % 2 };
        var domain = Domain
            .Box([.. Enumerable.Repeat(1.0, random.Dimension)], Wall.Reflecting)
            .WithWalls(0, Wall.Reflecting, Wall.Absorbing);
        var start = Start.At([.. Enumerable.Repeat(0.4, random.Dimension)]);
        var study = new Study(random.Robot(), new Arena(domain, 1 + Sin(5 * x)), start);

        var finer = MasterEquation.Exit(study, tolerance: 1e-6);
        var harmonics = MasterEquation.Exit(study, tolerance: 1e-5, options: new() { AngularOrder = 31 });
        ShouldBeWithinEstimate(MasterEquation.Exit(study, tolerance: 1e-4), finer);
        Assert.That(finer.Run.Converged, finer.Run.ToString());
        Assert.That(finer.MeanTime.Value, Is.EqualTo(harmonics.MeanTime.Value).Within(0.1).Percent);
    }

    /// <summary>
    /// The share that has left by each time, of robots that hop from site to site and may reverse on the way.
    /// </summary>
    private static double[] LeftOnLattice(Func<double, double> rate, double start, double[] times, int sites)
    {
        double[] reversing = Array.ConvertAll(Mesh.Even(1, sites).Centres(), place =>
            (1 - Math.Exp(-2 * rate(place) / sites)) / 2
        );
        var up = new double[sites + 1];
        var down = new double[sites + 1];
        up[(int)Math.Round(start * sites)] = 0.5;
        down[(int)Math.Round(start * sites)] = 0.5;

        List<double> left = [0];
        while (left.Count <= Math.Round(times[^1] * sites))
        {
            double rising = 0;
            down[sites] = 0;
            for (int link = 0; link < sites; link++)
            {
                double exchanged = reversing[link] * (down[link + 1] - rising);
                down[link] = down[link + 1] - exchanged;
                (rising, up[link + 1]) = (up[link + 1], rising + exchanged);
            }
            left.Add(left[^1] + down[0] + up[sites]);
        }
        return Array.ConvertAll(times, time => left[(int)Math.Round(time * sites)]);
    }

    private static RandomMotif OnLine(int seed) => RandomMotif.Seeded(seed, 4) with { Dimension = 1 };

    private static void ShouldBeWithinEstimate(Exits found, Exits reference)
    {
        double percent = 100 * (found.Run.ErrorEstimate.Value + reference.Run.ErrorEstimate.Value);
        Assert.That(found.Run.Converged, found.Run.ToString());
        Assert.That(found.MeanTime.Value, Is.EqualTo(reference.MeanTime.Value).Within(percent).Percent);
        foreach (var (side, probability) in reference.Probabilities)
            Assert.That(found.Probabilities[side].Value, Is.EqualTo(probability.Value).Within(percent).Percent);
    }
}

namespace MarkovianRobots.Tests;

/// <summary>The master equation in time along two or three axes, against robots and against differences.</summary>
[Category("Slow"), Explicit]
public class WindowAgreementTests
{
    private const int Robots = 400_000;
    private const double Tolerance = 5e-3;

    private static readonly Formula Slope = x * (1 - y / 2);

    private static readonly SolverOptions OneThread = new() { Threads = 1 };
    private static readonly SimulationOptions Crowd = new() { Robots = Robots, Threads = 1 };

    private static IEnumerable<string> Features => Studies().Keys;

    [Test]
    public void Random_motifs_spread_from_a_point_as_robots_do([Range(1, 8)] int seed) =>
        ShouldAgree(FromPoint(seed), [0.1, 0.7]);

    [Test]
    public void Random_motifs_survive_as_robots_do([Range(11, 16)] int seed)
    {
        var motif = InBox(seed);
        var arena = SolverHelpers
            .Cube(motif.Dimension, Slope)
            .WithWalls(Axis.X, Wall.Reflecting, Wall.Absorbing)
            .WithWalls(Axis.Y, Wall.Absorbing, Wall.Absorbing);
        var study = new Study(motif.Robot(), arena, Start.At([.. new[] { 0.6, 0.3, 0.4 }.Take(motif.Dimension)]));
        double[] times = [0.5, 1.5];
        var solver = new Solver(
            new StudyEquation(study, Method.Master),
            Tolerance,
            OneThread,
            null,
            CancellationToken.None
        );
        var robots = Simulation.Evolve(study, times, [1], Crowd).Densities;
        foreach (var (point, counted) in solver.Survival(times).Zip(robots))
        {
            // Half of an L1 error is in the survivors. The robots' standard error is at most 1/(2·√N).
            Assert.That(point.ErrorEstimate, Is.LessThanOrEqualTo(Tolerance));
            Assert.That(
                point.Survivors.Value,
                Is.EqualTo(counted.Mass).Within(point.ErrorEstimate / 2 + 2 / Math.Sqrt(Robots))
            );
        }
    }

    /// <summary>
    /// An order of the user's own asks for second-order differences, which share no grid with elements.
    /// </summary>
    [Test]
    public void Random_motifs_with_long_runs_agree_with_differences([Range(21, 24)] int seed)
    {
        var motif = RandomMotif.Seeded(seed, mostStates: 2) with { Dimension = 2 };
        var start = Start.FromDensity(2 + Cos(Pi * x) * Cos(Pi * y));
        var study = new Study(
            motif.Robot(motif.Motif(arrow => RandomMotif.RateOf(arrow) / 4)),
            Arena.Plane(1, 1, Slope),
            start
        );
        var found = MasterEquation.Evolve(study, [1], 1e-4, [4], OneThread).Densities[0];
        var wanted = MasterEquation.Evolve(study, [1], 2e-5, [4], OneThread with { AngularOrder = 11 }).Densities[0];
        Assert.That(found.ErrorEstimate, Is.LessThanOrEqualTo(1e-4));
        Assert.That(Distance(found.Values, wanted.Values), Is.LessThan(found.ErrorEstimate + wanted.ErrorEstimate));
    }

    [TestCaseSource(nameof(Features))]
    public void Each_feature_spreads_as_robots_do(string feature) => ShouldAgree(Studies()[feature], [0, 0.35]);

    /// <summary>Left to itself, the solver takes paths alone at such a tolerance.</summary>
    [TestCaseSource(nameof(Features))]
    public void Each_feature_spreads_on_elements_as_on_paths(string feature) =>
        WaysShouldAgree(Studies()[feature], 0.35);

    [Test]
    public void Random_motifs_spread_on_elements_as_on_paths([Range(1, 4)] int seed) =>
        WaysShouldAgree(FromPoint(seed), 0.4);

    [Test]
    public void A_small_D0_beside_absorbing_walls_spreads_as_robots_do()
    {
        var robot = new Robot(Catalogue.Motif1(9 * c + 1, 5, Turn.Uniform), 1, diffusivity: 1e-3);
        ShouldAgree(new(robot, Arena.Plane(1, 1, Slope, Wall.Absorbing), Start.At(0.2, 0.3)), [0.7]);
    }

    [Test]
    public void Exits_in_a_changing_field_are_those_of_robots()
    {
        var arena = Arena.Plane(1, 1, Slope * (1 + Sin(3 * t) / 2), Wall.Absorbing);
        var study = new Study(new Robot(Catalogue.Motif1(9 * c + 1, 5, Turn.Uniform), 1), arena, Start.At(0.4, 0.6));
        var solved = MasterEquation.Exit(study, tolerance: 0.01, options: OneThread);
        var robots = Simulation.Exit(study, options: Crowd);
        void ShouldBeNear(Estimate found, Estimate counted) =>
            Assert.That(
                found.Value,
                Is.EqualTo(counted.Value)
                    .Within(solved.Run.ErrorEstimate.Value * counted.Value + 4 * counted.StandardError)
            );

        Assert.That(solved.Run.Converged);
        ShouldBeNear(solved.MeanTime, robots.MeanTime);
        foreach (var (side, probability) in robots.Probabilities)
            ShouldBeNear(solved.Probabilities[side], probability);
    }

    private static RandomMotif InBox(int seed) =>
        RandomMotif.Seeded(seed, mostStates: 3) with
        {
            Dimension = seed % 4 == 3 ? 3 : 2,
        };

    private static Study FromPoint(int seed)
    {
        var motif = InBox(seed);
        var walls = seed % 2 == 0 ? Wall.Periodic : Wall.Reflecting;
        var start = Start.At([.. new[] { 0.2, 0.55, 0.4 }.Take(motif.Dimension)]);
        return new(motif.Robot(), SolverHelpers.Cube(motif.Dimension, Slope, walls: walls), start);
    }

    private static void WaysShouldAgree(Study study, double time)
    {
        var ways = new WindowWays(study, time, study.Dimension == 2 ? 4 : 2);
        var onElements = ways.OnElements(2 * Tolerance);
        var onPaths = ways.OnPaths(Tolerance / 2);
        Assert.That(ways.Distance(onElements.Values, onPaths.Values), Is.LessThan(onElements.Error + onPaths.Error));
    }

    private static Dictionary<string, Study> Studies()
    {
        var climber = Catalogue.Motif1(9 * c + 1, 5, Turn.Uniform);
        var point = Start.At(0.3, 0.45);
        var plane = Arena.Plane(1, 1, Slope);
        var ring = Arena.Plane(1, 1, 0.5 + Sin(2 * Pi * x) * Cos(2 * Pi * y) / 2, Wall.Periodic);
        var steering = Motif.Empty.Transition("a", "a", 4, Turn.MeanCosine(1.5 * c - 0.7));
        var spread = Motif.Empty.Transition("a", "a", 2 + 4 * c, Turn.MeanAngle(68, 36));
        var caught = climber.Transition("1", "caught", 6 * c);
        var disc = Start.FromDensity(Step(0.04 - Pow(x - 0.4, 2) - Pow(y - 0.5, 2)));
        return new()
        {
            ["varying speed and Dr"] = new(new(climber, 0.4 + c, rotationalDiffusivity: c), plane, point),
            ["jump in the speed"] = new(new(climber, 1 - c / 2), Arena.Plane(1, 1, Step(x - 0.45)), point),
            ["slanted jump"] = new(new(climber, 1), Arena.Plane(1, 1, Step(x + y - 0.9)), point),
            ["varying turn"] = new(new(steering, 1), plane, point),
            ["spread of angles"] = new(new(spread, 1), plane, point),
            ["travelling field"] = new(new(climber, 1), ring.WithFieldVelocity(0.7, 0), point),
            ["switch in time"] = new(new(climber, 1), Arena.Plane(1, 1, Slope * Step(t - 0.1)), point),
            ["capture"] = new(new(caught, PerState.Of(("1", 1), ("2", 1), ("caught", 0))), plane, point.InState("1")),
            ["disc"] = new(new(climber, 1), Arena.Plane(1, 1, Slope, Wall.Absorbing), disc),
            ["stripe"] = new(new(climber, 1), plane, Start.FromDensity(Step(0.37 - x))),
        };
    }

    /// <summary>
    /// Four standard deviations above the mean L1 error of robots: |z| has the mean 0.8 and the spread 0.6.
    /// </summary>
    private static double MostNoise(Density counted)
    {
        var errors = counted.StandardErrors;
        return (0.8 * errors.Sum() + 4 * 0.6 * Math.Sqrt(errors.Sum(error => error * error))) / errors.Count;
    }

    private static void ShouldAgree(Study study, double[] times)
    {
        int[] bins = [study.Dimension == 2 ? 4 : 2];
        var solved = MasterEquation.Evolve(study, times, Tolerance, bins, OneThread).Densities;
        var robots = Simulation.Evolve(study, times, bins, Crowd).Densities;
        foreach (var (found, counted) in solved.Zip(robots))
        {
            const double Rounding = 1e-12;
            double error = found.Values.Zip(counted.Values, (a, b) => Math.Abs(a - b)).Average();
            Assert.That(found.ErrorEstimate, Is.LessThanOrEqualTo(Tolerance));
            Assert.That(error, Is.LessThan(found.ErrorEstimate + MostNoise(counted) + Rounding));
        }
    }
}

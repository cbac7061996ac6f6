using static MarkovianRobots.Tests.SolverHelpers;

namespace MarkovianRobots.Tests;

/// <summary>Error estimates can be trusted, on the kinds of input that trouble other solvers.</summary>
public class RobustnessTests
{
    private const int LastSeedWithConstantMotion = 24;

    private static IEnumerable<TestCaseData> RandomSolves()
    {
        const int Seeds = 32;
        const int SlowSeed = 9;
        foreach (int seed in Enumerable.Range(1, Seeds))
        {
            foreach (var method in Equations)
            {
                var solve = new TestCaseData(seed, method);
                yield return seed == SlowSeed ? solve.SetCategory("Slow").Explicit() : solve;
            }
        }
    }

    [TestCaseSource(nameof(RandomSolves))]
    public void The_true_error_stays_within_the_tolerance(int seed, Method method)
    {
        var study = RandomStudy(seed);
        bool inTime = seed % 6 == 1;
        double stationaryTolerance = study.Dimension == 1 ? 1e-9 : 1e-7;
        var query = new Query(
            Exits: false,
            Times: inTime ? [0.7, 9] : null,
            Tolerance: inTime ? 3e-6 : stationaryTolerance,
            Bins: BinsAlongX(7, study.Dimension)
        );
        var reference = query.Ask(study, method);
        Assert.That(reference.Run.Converged, reference.Run.ToString());

        double[] looserTolerances = [1e-3, inTime ? 1e-4 : 1e-5];
        foreach (double tolerance in looserTolerances)
        {
            var answer = (query with { Tolerance = tolerance }).Ask(study, method);
            var errors = answer.Densities.Zip(reference.Densities, (found, wanted) => found.DistanceTo(wanted));
            Assert.That(answer.Run.Converged);
            Assert.That(errors, Is.All.LessThan(tolerance));
        }
    }

    [Test]
    public void Flat_fields_and_zero_speeds_give_flat_densities(
        [Values(1, 2, 3)] int dimension,
        [ValueSource(typeof(SolverHelpers), nameof(Equations))] Method method
    )
    {
        Study[] studies =
        [
            new(new Robot(Tumbler, speed: 1), Cube(dimension, 0.5)),
            new(new Robot(Tumbler, speed: 0, diffusivity: 0.1), Cube(dimension, dimension == 1 ? x : x * y)),
            new(new Robot(Catalogue.Memoryless(1 + c, Turn.Uniform), speed: 1), Cube(dimension, x)),
        ];
        var query = Stationary with { Bins = [4] };
        foreach (var study in studies)
            Assert.That(query.Ask(study, method).Densities[0].Deviation, Is.LessThan(1e-7));
    }

    [Test]
    public void Very_large_Peclet_numbers()
    {
        // Pressed against a wall, all robots are in the last bin.
        var pressed = new DriftDiffusion(Arena.Line(1, 0), drift: [1], diffusion: 1e-9);
        var atWall = FokkerPlanck.Stationary(pressed, bins: [4]);
        Assert.That(atWall.Values, Is.EqualTo(new[] { 0, 0, 0, 4 }).Within(1e-12));

        // Carried out, they take the distance over the drift.
        var carried = new DriftDiffusion(Arena.Line(1, 0, Wall.Absorbing), drift: [2], diffusion: 1e-9, Start.At(0.3));
        Assert.That(FokkerPlanck.Exit(carried, tolerance: 1e-4).MeanTime.Value, Is.EqualTo(0.35).Within(0.35e-4));

        // Two wells behind a barrier of e^100, the second tilted down by a known amount.
        var potential = Pow(Cos(2 * Pi * x), 2) - 0.02 * x;
        var doubleWell = new DriftDiffusion(Arena.Line(1, 0), drift: [-potential.Derivative("x")], diffusion: 0.01);
        var wells = FokkerPlanck.Stationary(doubleWell, tolerance: 1e-7, bins: [2]);
        Assert.That(wells.Values[1] / wells.Values[0], Is.EqualTo(Math.E).Within(1e-6));

        // A field that travels far faster than the robots leaves them evenly spread.
        var outrun = new Study(Case("chase").Robot, Case("chase").Arena.WithFieldVelocity(100));
        foreach (var method in Equations)
        {
            var answer = Stationary.Ask(outrun, method);
            Assert.That(answer.Run.Converged);
            Assert.That(answer.Densities.Single().Deviation, Is.LessThan(1e-5));
        }
    }

    [Test, Category("Slow"), Explicit]
    public void A_finer_grid_stays_right_and_an_impossible_tolerance_is_owned_up_to(
        [ValueSource(typeof(SolverHelpers), nameof(Equations))] Method method
    )
    {
        double[] exact = Flat(Expected("ramp-up").GetProperty(method == Method.Master ? "master" : "fokker_planck"));
        Query[] queries =
        [
            new(Exits: false, Tolerance: 1e-6, Bins: [20], Solver: new() { Cells = [100_000] }),
            new(Exits: false, Tolerance: 1e-14, Bins: [20], Solver: new() { Effort = 0.02 }),
        ];
        foreach (var query in queries)
        {
            var answer = query.Ask(Case("ramp-up"), method);
            Assert.That(Distance(Values(answer), exact), Is.LessThan(answer.Run.ErrorEstimate + 1e-11));
            if (!answer.Run.Converged)
                Assert.That(answer.Run.Warnings[0], Does.Contain("not reached"));
        }
    }

    [Test]
    [Category("Slow"), Explicit]
    public void Stiff_rates_cost_no_extra_steps_and_lose_no_mass(
        [ValueSource(typeof(SolverHelpers), nameof(Equations))] Method method
    )
    {
        Answer Solve(double middleRate, SolverOptions options = null)
        {
            var robot = new Robot(Catalogue.Clock([1 + 9 * c, middleRate, 5]), 0.1);
            var study = new Study(robot, Arena.Line(1, x), Start.FromDensity(Exp(-30 * Pow(x - 0.4, 2))));
            return new Query(Exits: false, Times: [1, 1e4], Solver: options).Ask(study, method);
        }

        // Such a rate is left to differences, so the gentle one is held to them too.
        var stiff = Solve(1e9);
        Assert.That(stiff.Run.Steps, Is.LessThan(1.3 * Solve(10, new() { AngularOrder = 1 }).Run.Steps));
        Assert.That(stiff.Densities.Select(density => density.Mass), Is.All.EqualTo(1).Within(1e-12));
    }

    /// <summary>Each state's speed changes with the field in its own way, and so does Dr.</summary>
    private static Robot WithVaryingMotion(Robot robot)
    {
        var speeds = robot.Motif.States.Select((state, i) => (state, robot.Speeds[i] * (1.2 + Sin(2 * c + i))));
        return new(
            robot.Motif,
            PerState.Of([.. speeds]),
            robot.Diffusivity,
            robot.RotationalDiffusivities[0] * (1 + c)
        );
    }

    /// <summary>A random motif, with a field, a speed and walls that each cycle with the seed.</summary>
    private static Study RandomStudy(int seed)
    {
        var random = RandomMotif.Seeded(seed, 4);
        Formula field = (seed % 4) switch
        {
            0 => x,
            1 => 1 + Sin(5 * x),
            2 => Exp(-Pow((x - 0.43) / 0.05, 2)),
            _ => Abs(x - 0.31) + Step(x - 0.77),
        };
        var robot = random.Robot(speed: Math.Pow(10, -(seed % 3) * 0.8));
        if (seed > LastSeedWithConstantMotion)
            robot = WithVaryingMotion(robot);
        var walls = seed % 5 == 0 ? Wall.Periodic : Wall.Reflecting;
        var start = Start.FromDensity(Exp(-20 * Pow(x - 0.5, 2)));
        return new(robot, Cube(random.Dimension, field, size: 1, walls), start);
    }
}

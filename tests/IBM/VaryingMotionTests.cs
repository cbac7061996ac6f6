using static MarkovianRobots.Tests.SimulationHelpers;

namespace MarkovianRobots.Tests;

/// <summary>Robots whose speed or Dr depends on one field or on several.</summary>
public class VaryingMotionTests
{
    private static readonly Formula TenfoldSpeed = 0.1 + 0.9 * c;
    private static readonly Motif Tumbler = Catalogue.Memoryless(4, Turn.Uniform);

    [TestCase(1, false)]
    [TestCase(2, false)]
    [TestCase(3, false, Category = "Slow", Explicit = true)]
    [TestCase(1, true, Category = "Slow", Explicit = true)]
    [TestCase(2, true, Category = "Slow", Explicit = true)]
    [TestCase(3, true, Category = "Slow", Explicit = true)]
    public void The_density_is_one_over_the_speed_across_an_edge(int dimension, bool scalar)
    {
        // A plane through the centre, at right angles to the diagonal, cuts the lower half of x at a known share.
        Formula[] heights = [x, (x + y) / 2, (x + y + z) / 3];
        double[] darkShares = [1, 3.0 / 4, 17.0 / 24];
        var study = new Study(
            new Robot(Tumbler, TenfoldSpeed),
            UnitArena(dimension, Step(heights[dimension - 1] - 0.5))
        );
        var options = new SimulationOptions
        {
            Robots = scalar ? 64 : 256,
            Duration = scalar ? 400 : 100,
            Scalar = scalar,
        };

        var density = Simulation.Stationary(study, [2, .. Enumerable.Repeat(1, dimension - 1)], options);
        double exact = (1 + 9 * darkShares[dimension - 1]) / 5.5;
        ShouldMatch(new(density.Values[0], density.StandardErrors![0]), exact, mostError: 0.06);
    }

    [TestCase("light-driven")]
    [TestCase("two-fields")]
    [Category("Slow"), Explicit]
    public void Robots_match_the_spectral_reference(string name)
    {
        int[] bins = [.. Flat(Expected(name).GetProperty("bins")).Select(count => (int)count)];
        ShouldMatchEachBin(Simulation.Stationary(Case(name), bins), Flat(Expected(name).GetProperty("master")), 0.02);
    }

    [Test]
    [Category("Slow"), Explicit]
    public void Diffusion_across_an_edge_matches_the_master_equation([Values(0, 0.1)] double slow, [Values] bool scalar)
    {
        var study = new Study(new Robot(Tumbler, slow + c, diffusivity: 0.01), Arena.Line(1, Step(x - 0.5)));
        var options = new SimulationOptions
        {
            Robots = scalar ? 64 : 512,
            Duration = scalar ? 100 : 200,
            Scalar = scalar,
        };
        var exact = MasterEquation.Stationary(study, 1e-4, [10]).Values;
        ShouldMatchEachBin(Simulation.Stationary(study, [10], options), exact, scalar ? 0.1 : 0.02);
    }

    [Test]
    [Category("Slow"), Explicit]
    public void Exits_across_an_edge_match_the_master_equation([Values(0, 0.005)] double diffusivity)
    {
        var robot = new Robot(Tumbler, TenfoldSpeed, diffusivity);
        var study = new Study(robot, Arena.Line(1, Step(x - 0.5), Wall.Absorbing), Start.At(0.4));
        var exact = MasterEquation.Exit(study, tolerance: 1e-4);
        var exits = Simulation.Exit(study, options: new() { Robots = 40_000 });
        ShouldMatch(exits.Probabilities[Side.XHigh], exact.Probabilities[Side.XHigh].Value, 0.003);
        ShouldMatch(exits.MeanTime, exact.MeanTime.Value, 0.01 * exact.MeanTime.Value);
    }

    [TestCase("step(sin(6*t))*x", 0, 0)]
    [TestCase("0.5 + 0.5*sin(2*pi*x - 3*t)", 0.01, 0)]
    [TestCase("0.5 + 0.5*sin(2*pi*x)", 0.002, 0.4)]
    [Category("Slow"), Explicit]
    public void Light_that_changes_or_travels_matches_the_master_equation(string light, double noise, double travel)
    {
        var arena = Arena.Line(1, light, travel == 0 ? Wall.Reflecting : Wall.Periodic).WithFieldVelocity(travel);
        var study = new Study(new Robot(Tumbler, TenfoldSpeed, noise), arena);
        var exact = MasterEquation.Evolve(study, [1.5], 1e-4, [10]).Densities[0].Values;
        ShouldMatchEachBin(Simulation.Evolve(study, [1.5], [10]).Densities[0], exact, 0.006);
    }

    [Test]
    public void A_varying_Dr_matches_the_master_equation([Values(2, 3)] int dimension, [Values] bool scalar)
    {
        var robot = new Robot(Catalogue.Memoryless(0), speed: 1, rotationalDiffusivity: 12 * c * c);
        var study = new Study(robot, UnitArena(dimension, x), Start.FromDensity(Exp(-80 * Pow(x - 0.5, 2))));
        int[] bins = [6, .. Enumerable.Repeat(1, dimension - 1)];
        var options = new SimulationOptions { Robots = scalar ? 2000 : 20_000, Scalar = scalar };
        var exact = MasterEquation.Evolve(study, [0.4], 2e-3, bins).Densities[0].Values;
        ShouldMatchEachBin(Simulation.Evolve(study, [0.4], bins, options).Densities[0], exact, scalar ? 0.06 : 0.02);
    }

    [Test]
    public void Robots_that_stop_in_the_dark_never_leave([Values] bool scalar)
    {
        // Between exits at 0 and a, a robot from s that reverses at the rate k first meets a with the chance
        // (v/(2k) + s)/(v/k + a).
        var arena = Arena.Line(1, Step(0.7 - x), Wall.Absorbing);
        var study = new Study(new Robot(Catalogue.Memoryless(2), c), arena, Start.At(0.4));
        var exits = Simulation.Exit(study, options: new() { Robots = 4000, Scalar = scalar });
        ShouldMatch(exits.NeverLeaving, 0.65 / 1.2, mostError: 0.01);
        Assert.That(exits.Probabilities[Side.XHigh].Value, Is.Zero);
        Assert.That(exits.MeanTime.Value, Is.EqualTo(double.PositiveInfinity));
    }

    [Test]
    public void Two_fields_that_are_functions_of_each_other_give_the_paths_of_one()
    {
        static double[] Ends(Formula food, Formula light, Arena arena)
        {
            var motif = Motif.Empty.Transition("1", "2", 1 + 9 * food).Transition("2", "1", 5, Turn.MeanCosine(-light));
            var study = new Study(new Robot(motif, 0.2 + light, 0.01, rotationalDiffusivity: food), arena);
            var tracks = Simulation.Tracks(study, [0, 2]);
            return [.. tracks.Select(track => track.Coordinates(Axis.X)[1])];
        }

        double[] withOne = Ends(c, c * c, Arena.Plane(1, 1, x));
        double[] withTwo = Ends("food", "light", Arena.Plane(1, 1, [("food", x), ("light", x * x)]));
        Assert.That(withTwo, Is.EqualTo(withOne).Within(1e-4));
    }

    [Test]
    public void A_seed_gives_the_same_numbers_on_any_number_of_threads()
    {
        var study = new Study(new Robot(Tumbler, TenfoldSpeed, 0.01), Arena.Line(1, Step(x - 0.5)));
        var options = new SimulationOptions
        {
            Robots = 600,
            Duration = 0.1,
            BurnIn = 0,
        };
        IReadOnlyList<double> On(int threads) =>
            Simulation.Stationary(study, [8], options with { Threads = threads }).Values;
        Assert.That(On(3), Is.EqualTo(On(1)));
    }

    [Test]
    public void The_steps_shrink_as_the_precision_grows()
    {
        var study = new Study(new Robot(Tumbler, TenfoldSpeed, 0.01), Arena.Line(1, Step(x - 0.5)));
        var coarse = new Rules(study, 0, precision: 1e-3, resolution: 0.05).Strides;
        var fine = new Rules(study, 0, precision: 1e-3 / 8, resolution: 0.05).Strides;
        Assert.That(coarse.Tolerance / fine.Tolerance, Is.EqualTo(8).Within(1e-9));

        // The bias at a jump goes as the flight to the power 3/2.
        Assert.That(coarse.LongestFlight / fine.LongestFlight, Is.InRange(3, 5.5));
    }

    [Test]
    public void A_step_controller_says_that_it_presumes_one_field()
    {
        Refused(() => new StepController(Catalogue.Motif1("food", "light")), "presumes one field", "food", "light");
    }

    /// <summary>Every bin is within its error bar of the exact value, and the bars are small enough to tell.</summary>
    private static void ShouldMatchEachBin(Density density, IReadOnlyList<double> exact, double mostError)
    {
        Assert.That(density.Run.Precision, Is.LessThan(mostError), "the run is too small to tell");
        for (int bin = 0; bin < exact.Count; bin++)
            ShouldMatch(new(density.Values[bin], density.StandardErrors![bin]), exact[bin]);
    }
}

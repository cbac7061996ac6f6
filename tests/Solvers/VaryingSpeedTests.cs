using static MarkovianRobots.Tests.SolverHelpers;

namespace MarkovianRobots.Tests;

/// <summary>Both equations with speeds and rotational diffusivities that depend on the field.</summary>
public class VaryingSpeedTests
{
    private const int Bins = 10;

    private static readonly Motif Tumbles = Catalogue.Memoryless(4, Turn.Uniform);

    private static readonly Dictionary<string, (Formula Field, Func<double, double> Value)> Lights = new()
    {
        ["smooth"] = (Exp(-20 * Pow(x - 0.4, 2)), at => Math.Exp(-20 * Math.Pow(at - 0.4, 2))),
        ["sharp"] = (Step(x - 0.3), at => at < 0.3 ? 0 : 1),
    };

    [Test]
    public void Without_diffusion_one_state_is_spread_as_one_over_its_speed(
        [Values("smooth", "sharp")] string light,
        [Values(1, 2, 3)] int dimension,
        [ValueSource(typeof(SolverHelpers), nameof(Equations))] Method method
    )
    {
        // Neither the rate, the turn nor Dr matters, however they depend on the field.
        var motif = Catalogue.Memoryless(1 + 5 * c, Turn.MeanCosine(0.5 - c));
        var robot = new Robot(motif, speed: 0.05 + c, rotationalDiffusivity: 2 * c);
        var study = new Study(robot, Cube(dimension, Lights[light].Field));
        var query = Stationary with { Tolerance = 1e-8, Bins = BinsAlongX(Bins, dimension) };

        double[] exact = BinMeans(at => 1 / (0.05 + Lights[light].Value(at)), Bins);
        Assert.That(Distance(Values(query.Ask(study, method)), exact), Is.LessThan(1e-8));
    }

    [Test]
    public void That_holds_in_a_pattern_over_the_plane([Values] bool hasSharpEdges)
    {
        // The product of two patterns, so that the bins' means are products too.
        var (field, value) = Lights[hasSharpEdges ? "sharp" : "smooth"];
        var robot = new Robot(Tumbles, speed: 0.3 * c);
        var study = new Study(robot, Arena.Plane(1, 1, (0.5 + field) * (0.5 + field.Substitute("x", y))));
        double[] alongOne = BinMeans(at => 1 / (0.5 + value(at)), Bins);
        var exact = alongOne.SelectMany(first => alongOne.Select(second => first * second));

        var density = MasterEquation.Stationary(study, tolerance: 1e-4, bins: [Bins]);
        Assert.That(Distance(density.Values, exact), Is.LessThan(1e-4));
        Assert.That(density.Current(Axis.Y), Is.All.EqualTo(0).Within(1e-5));
    }

    [Test]
    public void Diffusion_softens_the_reduced_density([Values(1, 2, 3)] int dimension)
    {
        // P ∝ (v² + d·λ·D0)^(−1/2), which holds where the speed reaches zero too.
        const double Diffusivity = 0.003;
        var study = new Study(new Robot(Tumbles, speed: 0.4 * c, Diffusivity), Cube(dimension, x));
        double[] exact = BinMeans(at => 1 / Math.Sqrt(Math.Pow(0.4 * at, 2) + dimension * 4 * Diffusivity), Bins);
        var density = FokkerPlanck.Stationary(study, tolerance: 1e-9, bins: BinsAlongX(Bins, dimension));
        Assert.That(Distance(density.Values, exact), Is.LessThan(1e-9));
    }

    [Test]
    public void A_speed_that_vanishes_as_a_root_leaves_a_density(
        [Values(0, 0.5)] double zero,
        [ValueSource(typeof(SolverHelpers), nameof(Equations))] Method method
    )
    {
        var study = new Study(new Robot(Tumbles, speed: Sqrt(c)), Arena.Line(1, Abs(x - zero)));
        double Below(double at) => Math.Sign(at - zero) * Math.Sqrt(Math.Abs(at - zero));
        double MeanIn(int bin) =>
            Bins * (Below((bin + 1.0) / Bins) - Below((double)bin / Bins)) / (Below(1) - Below(0));

        var answer = (Stationary with { Tolerance = 1e-5, Bins = [Bins] }).Ask(study, method);
        Assert.That(answer.Run.Converged);
        Assert.That(Distance(Values(answer), Enumerable.Range(0, Bins).Select(MeanIn)), Is.LessThan(1e-5));
    }

    [Test, Category("Slow"), Explicit]
    public void So_does_a_speed_that_vanishes_as_a_cone_in_the_plane()
    {
        // The mass of 1/r in a square of side a, with a corner at the tip, is in proportion to a.
        var cone = Sqrt(Pow(x - 0.5, 2) + Pow(y - 0.5, 2));
        var density = MasterEquation.Stationary(new(new Robot(Tumbles, speed: c), Arena.Plane(1, 1, cone)), 1e-3, [4]);
        Assert.That(density.Run.Converged);
        Assert.That(density.MassIn(new(0.25, 0.75), new(0.25, 0.75)), Is.EqualTo(0.5).Within(5e-4));
        Assert.That(FokkerPlanck.Stationary(density.Study, 1e-3, [4]).PeakContrast, Is.NaN);
    }

    [Test]
    public void Only_the_clock_changes_with_the_speed()
    {
        // With the rate k·v, the path is that at unit speed. From x, a robot that reverses at the rate g per length
        // leaves on the right with the chance (1/2 + g·x)/(1 + g), whatever v is.
        var speed = 0.2 + c * c + Step(c - 0.6);
        var robot = new Robot(Catalogue.Memoryless(3 * speed, Turn.Reverse), speed);
        var exits = MasterEquation.Exit(new(robot, Arena.Line(1, x, Wall.Absorbing), Start.At(0.3)), tolerance: 1e-8);
        Assert.That(exits.Probabilities[Side.XHigh].Value, Is.EqualTo((0.5 + 3 * 0.3) / 4).Within(1e-8));
    }

    [Test]
    public void A_robot_that_never_turns_takes_the_integral_of_one_over_its_speed()
    {
        var robot = new Robot(Motif.Empty.State("run"), speed: 0.2 + c);
        var exits = MasterEquation.Exit(new(robot, Arena.Line(1, x, Wall.Absorbing), Start.At(0.3)), tolerance: 1e-8);

        // Half go each way, and the two times add up to that of the whole line.
        Assert.That(exits.MeanTime.Value, Is.EqualTo(Math.Log(1.2 / 0.2) / 2).Within(1e-8));
    }

    [Test]
    public void A_light_that_dims_everywhere_slows_time_down(
        [Values(1, 2)] int dimension,
        [ValueSource(typeof(SolverHelpers), nameof(Equations))] Method method
    )
    {
        // If the speed and the rate share a factor f(t), the density at t is that of constant ones at ∫f dt.
        var start = Start.FromDensity(2 + Cos(Pi * x) * (dimension == 1 ? 1 : Cos(Pi * y)));
        Density At(double time, Formula light)
        {
            var robot = new Robot(Catalogue.Memoryless(4 * c, Turn.Uniform), speed: c);
            var query = new Query(Exits: false, Times: [time], Tolerance: 1e-5, Bins: [4]);
            return query.Ask(new(robot, Cube(dimension, light), start), method).Densities[0];
        }

        var dimmed = At(0.5, Exp(-t));
        var steady = At(1 - Math.Exp(-0.5), 1);
        Assert.That(dimmed.DistanceTo(steady), Is.LessThan(2e-5));
        if (method == Method.Master)
            Assert.That(
                Distance(dimmed.Current(), steady.Current().Select(j => j * Math.Exp(-0.5))),
                Is.LessThan(1e-3)
            );
    }

    [Test]
    public void The_scheme_keeps_its_order_across_a_jump_in_the_speed([Values(1, 2)] int axes)
    {
        // Runs are long, so that even the coarsest grid resolves the layer at the jump.
        var robot = new Robot(Tumbler, PerState.Of(("1", 2 + 6 * c), ("2", 5 - 3 * c)), 0, 1 + c);
        var field = 0.5 * Step(x - 0.5) + 0.25 + 0.25 * Cos(Pi * (axes == 1 ? x : y));
        var study = new Study(robot, Cube(2, field));
        IEnumerable<double> On(int cells) =>
            MasterEquation.Stationary(study, bins: [2], options: new() { Cells = [cells], AngularOrder = 3 }).Values;

        Assert.That(Order(On, coarsest: 16), Is.EqualTo(2).Within(0.25));
    }

    [Test]
    public void The_papers_scheme_takes_a_varying_speed()
    {
        var study = new Study(new Robot(Climber, 0.1 + 0.3 * c, 0.01), Arena.Line(1, Pow(Sin(Pi * x), 2)));
        var options = new SolverOptions { Scheme = SolverScheme.CentralEuler };
        var density = MasterEquation.Evolve(study, [5], bins: [Bins], options: options).Densities[0];
        Assert.That(density.Deviation, Is.GreaterThan(0.05));
        Assert.That(density.ErrorEstimate, Is.LessThan(1e-3));
    }

    [Test]
    public void A_sharp_edge_without_speed_is_refused([Values] bool isSeam)
    {
        var robot = new Robot(Climber, PerState.Of(("1", c), ("2", 0.3)));
        var arena = isSeam ? Arena.Line(1, x, Wall.Periodic) : Arena.Line(1, Step(x - 0.5));
        Refused(() => MasterEquation.Evolve(new(robot, arena), [1]), "a speed jumps", "--method ibm");
    }

    [Test]
    public void Exits_past_a_place_that_no_robot_reaches_are_left_to_robots()
    {
        var study = new Study(new Robot(Tumbles, speed: c), Arena.Line(1, x, Wall.Absorbing), Start.At(0.5));
        Refused(() => MasterEquation.Exit(study), "No grid gives this answer", "x = 0");
        Assert.That(MethodChoice.ForExits(study).Method, Is.EqualTo(Method.Simulation));
    }
}

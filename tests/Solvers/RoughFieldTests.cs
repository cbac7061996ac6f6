using static MarkovianRobots.Tests.SolverHelpers;

namespace MarkovianRobots.Tests;

/// <summary>Jumps, narrow peaks and brief pulses of a field are seen by every method.</summary>
public class RoughFieldTests
{
    private const string JumpAtBinEdge = "step(x - 0.5)";
    private const string JumpInsideBin = "step(x - 0.4321)";
    private const string NarrowPeak = "100*exp(-((x - 0.61)/1e-3)^2)";
    private const string NarrowBlock = "50*step(1e-3 - abs(x - 0.33))";

    /// <summary>The integral of each rough field over each quarter of the unit line.</summary>
    private static readonly Dictionary<string, double[]> QuarterIntegrals = new()
    {
        [JumpAtBinEdge] = [0, 0, 0.25, 0.25],
        [JumpInsideBin] = [0, 0.0679, 0.25, 0.25],
        [NarrowPeak] = [0, 0, 0.1 * Math.Sqrt(Math.PI), 0],
        [NarrowBlock] = [0, 0.1, 0, 0],
    };

    [TestCase(JumpAtBinEdge, 1)]
    [TestCase(JumpAtBinEdge, 3)]
    [TestCase(JumpInsideBin, 1)]
    [TestCase(JumpInsideBin, 3)]
    [TestCase(NarrowPeak, 1)]
    [TestCase(NarrowPeak, 3, Category = "Slow", Explicit = true)]
    [TestCase(NarrowBlock, 1)]
    [TestCase(NarrowBlock, 3)]
    public void Jumps_and_narrow_peaks_are_seen(string field, int dimension)
    {
        // With one moving state P ∝ 3 + 8c exactly, so each bin holds its integral of c.
        var robot = new Robot(Catalogue.RunAndTumble(1 + 8 * c, 2), PerState.Of(("run", 0.3), ("tumble", 0)));
        var study = new Study(robot, Cube(dimension, field));
        double[] integrals = QuarterIntegrals[field];
        double[] exact = Array.ConvertAll(integrals, integral => (0.75 + 8 * integral) / (0.75 + 2 * integrals.Sum()));

        var query = Stationary with { Tolerance = 1e-7, Bins = BinsAlongX(4, dimension) };
        foreach (var method in Equations)
            Assert.That(Distance(Values(query.Ask(study, method)), exact), Is.LessThan(1e-7), method.ToString());

        var run = new SimulationOptions
        {
            Robots = 512,
            Duration = 60,
            BurnIn = 30,
        };
        var robots = (query with { Robots = run }).Ask(study, Method.Simulation).Densities[0];
        ShouldMatch(new(robots.Values[2], robots.StandardErrors[2]), exact[2], 0.1);
    }

    [Test]
    [Category("Slow"), Explicit]
    public void Jumps_in_a_rate_or_in_the_plane_agree_with_robots([Values("rate", "face", "cell", "disc")] string kind)
    {
        static Study InPlane(Formula field) => new(new Robot(Tumbler, 0.5, 0.003), Arena.Plane(1, 1, field));

        var study = kind switch
        {
            "rate" => new Study(new Robot(Catalogue.Motif1(1 + 9 * Step(c - 0.37), 5), 0.3), Arena.Line(1, x)),
            "face" => InPlane(Step(x - 0.5) * y),
            "cell" => InPlane(Step(x - 0.4321) * y),
            _ => InPlane(Step(0.09 - Pow(x - 0.5, 2) - Pow(y - 0.5, 2))),
        };
        var options = new ValidationOptions
        {
            Bins = [4],
            Tolerance = kind == "rate" ? null : 1e-3,
            Simulation = new() { Robots = 8192, Duration = 400 },
        };
        var validation = ShouldValidate(study, sensitivity: 0.06, options);
        Assert.That(validation.Warnings, Has.Some.Contain("jumps"));
    }

    [Test]
    [Category("Slow"), Explicit]
    public void A_narrow_peak_in_the_plane_is_resolved(
        [Values(0.03, 3e-3)] double width,
        [ValueSource(typeof(SolverHelpers), nameof(Equations))] Method method
    )
    {
        // P ∝ 2 + c exactly, and the whole peak lies in the second of four bins.
        var robot = new Robot(Catalogue.RunAndTumble(1 + c, 1), PerState.Of(("run", 0.3), ("tumble", 0)));
        var field = Exp(-(Pow(x - 0.3, 2) + Pow(y - 0.7, 2)) / (width * width)) * 30;
        double peakMass = 30 * Math.PI * width * width;
        double[] masses = [0.5, 0.5 + peakMass, 0.5, 0.5];
        double[] exact = Array.ConvertAll(masses, mass => 4 * mass / (2 + peakMass));

        var query = Stationary with { Tolerance = 1e-6, Bins = [2] };
        var answer = query.Ask(new(robot, Arena.Plane(1, 1, field)), method);
        Assert.That(Distance(Values(answer), exact), Is.LessThan(1e-6));
    }

    [Test]
    [Category("Slow"), Explicit]
    public void A_jump_inside_a_cell_of_the_plane_gives_what_the_line_solver_gives([Values] bool alongY)
    {
        static Density Solve(Formula field, int[] bins) =>
            MasterEquation.Stationary(new(new Robot(Tumbler, 0.5), Arena.Plane(1, 1, field)), tolerance: 1e-3, bins);

        // A slope too weak to matter keeps the other axis in the problem.
        var along = alongY ? y : x;
        var across = alongY ? x : y;
        var plane = Solve(Step(along - 0.4321) + 1e-6 * across, alongY ? [1, 4] : [4, 1]);
        var line = Solve(Step(x - 0.4321), [4, 1]);
        Assert.That(plane.Run.Cells.Min(), Is.GreaterThan(1));
        Assert.That(Distance(plane.Values, line.Values), Is.LessThan(1e-3));
    }

    [Test]
    public void A_late_brief_pulse_is_not_stepped_over(
        [Values("step(t - 900)*step(900.5 - t)", "exp(-((t - 900.25)/0.2)^2)")] string pulse,
        [ValueSource(typeof(SolverHelpers), nameof(Equations))] Method method
    )
    {
        Density After(string formula, double time)
        {
            var field = Formula.Parse(formula) * Pow(Sin(Pi * x / 2), 2);
            var study = new Study(new Robot(Climber, 0.5), Arena.Line(1, field));
            return new Query(Exits: false, Times: [time], Tolerance: 1e-5, Bins: [5]).Ask(study, method).Densities[0];
        }

        // Before the pulse nothing changes, so the same pulse at t = 2 must give the same density.
        var late = After(pulse, 901);
        var early = After(pulse.Replace("900", "2", StringComparison.Ordinal), 3);
        Assert.That(late.Deviation, Is.GreaterThan(0.01));
        Assert.That(late.DistanceTo(early), Is.LessThan(2e-5));
    }
}

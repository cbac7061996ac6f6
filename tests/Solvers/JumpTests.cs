namespace MarkovianRobots.Tests;

/// <summary>sign, floor and mod jump as step does: in space, in time and in c.</summary>
public class JumpTests
{
    private const string Stairs = "(step(x - 0.25) + step(x - 0.5) + step(x - 0.75) + step(x - 1))/4";
    private static readonly Method[] Equations = [Method.Master, Method.FokkerPlanck];

    [TestCase("floor(4*x)/4", Stairs, null)]
    [TestCase("(1 + sign(x - 0.5))/2", "step(x - 0.5)", null)]
    [TestCase("mod(x, 0.37)", "x - 0.37*(step(x - 0.37) + step(x - 0.74))", null)]
    [TestCase("x^2*mod(t, 1)", "x^2*(t - step(t - 1) - step(t - 2))", 2.2)]
    public void A_field_equals_the_same_written_with_steps(string field, string withSteps, double? time)
    {
        double tolerance = time is null ? 1e-8 : 1e-5;
        var query = new Query(Exits: false, time is { } end ? [end] : null, tolerance, [7]);
        foreach (var method in Equations)
        {
            Density With(Formula formula) => Solve(new(new Robot(Climber, 0.3), Arena.Line(1, formula)), method, query);
            var found = With(field);
            var wanted = With(withSteps);
            Assert.That(wanted.Deviation, Is.GreaterThan(0.01));
            Assert.That(found.DistanceTo(wanted), Is.LessThan(tolerance));
            Assert.That(found.Run.Cells, Is.EqualTo(wanted.Run.Cells));
            Assert.That(found.Run.Warnings, Is.EqualTo(wanted.Run.Warnings));
        }
    }

    [Test]
    public void Time_steps_stop_at_each_tooth_of_a_sawtooth()
    {
        var study = new Study(new Robot(Climber, 0.3), Arena.Line(1, x * Mod(t, 1)));
        var equation = new StudyEquation(study, Method.Master);
        var problem = new Problem(equation, Question.InTime, Binning.For(study.Arena, [4]), [3.3], new(), default);
        Assert.That(problem.Stops, Is.SupersetOf(new[] { 1.0, 2, 3 }));
    }

    // With one moving state P ∝ 2 + rate exactly. The numbers are the rate's means over four bins.
    [TestCase("1 + 3*floor(3*c)", "x", new[] { 1.0, 3, 5, 7 })]
    [TestCase("1 + 20*mod(c, 0.4)", "x", new[] { 3.5, 5.3, 5.5, 4.1 })]
    [TestCase("1 + 3*floor(c)", "floor(4*x)", new[] { 1.0, 4, 7, 10 })]
    [TestCase("5 + 4*sign(c - 1)", "floor(4*x)", new[] { 1.0, 5, 9, 9 })]
    [TestCase("1 + 8*sign(c)", "max(0, x - 0.5)", new[] { 1.0, 1, 9, 9 })]
    [TestCase("1 + 8*step(c - 1)", "step(x - 0.5)", new[] { 1.0, 1, 9, 9 })]
    [TestCase("1 + 8*floor(c/49)", "49*floor(2*x)", new[] { 1.0, 1, 9, 9 })]
    public void A_rate_that_jumps_gives_the_exact_density(string rate, string field, double[] meanRates)
    {
        var robot = new Robot(Catalogue.RunAndTumble(rate, 2), PerState.Of(("run", 1), ("tumble", 0)));
        var study = new Study(robot, Arena.Line(1, field));
        double[] exact = [.. meanRates.Select(mean => (2 + mean) / (2 + meanRates.Average()))];
        foreach (var method in Equations)
        {
            var density = Solve(study, method, new(Exits: false, Tolerance: 1e-7, Bins: [4]));
            Assert.That(Distance(density.Values, exact), Is.LessThan(1e-7), method.ToString());
        }

        var options = new SimulationOptions
        {
            Robots = 512,
            Duration = 100,
            BurnIn = 40,
        };
        var robots = Simulation.Stationary(study, [4], options);
        for (int bin = 0; bin < exact.Length; bin++)
            ShouldMatch(new(robots.Values[bin], robots.StandardErrors[bin]), exact[bin], 0.03);
    }

    // With one moving state P ∝ 2 + rate exactly, and the disc lies in the first of the bins.
    [Test, Category("Slow"), Explicit]
    public void A_rate_that_jumps_ten_thousand_times_round_a_disc_gives_the_exact_density()
    {
        const double Tolerance = 1e-3;
        var robot = new Robot(Catalogue.RunAndTumble(Pow(1e4, c), 2), PerState.Of(("run", 1), ("tumble", 0)));
        var arena = Arena.Plane(1, 1, Step(0.04 - Pow(x - 0.26, 2) - Pow(y - 0.23, 2)));
        var density = Solve(new(robot, arena), Method.Master, new(Exits: false, Tolerance: Tolerance, Bins: [2]));

        double inDisc = (1e4 - 1) * Math.PI * 0.04;
        double[] exact = [.. new[] { 3 + 4 * inDisc, 3, 3, 3 }.Select(mean => mean / (3 + inDisc))];
        Assert.That(Distance(density.Values, exact), Is.LessThan(Tolerance));
    }

    [Test, Category("Slow"), Explicit]
    public void Long_runs_across_a_round_jump_give_the_robots_density()
    {
        const double Tolerance = 1e-3;
        var robot = new Robot(Catalogue.Motif1(1 + 15 * c, 5, Turn.Uniform), speed: 1);
        var study = new Study(robot, Arena.Plane(1, 1, Step(0.09 - Pow(x - 0.5, 2) - Pow(y - 0.45, 2))));
        var density = Solve(study, Method.Master, new(Exits: false, Tolerance: Tolerance, Bins: [3]));
        var robots = Simulation.Stationary(study, [3], new() { Robots = 4096, Duration = 300 });

        Assert.That(density.Deviation, Is.GreaterThan(10 * Tolerance));
        Assert.That(density.DistanceTo(robots), Is.LessThan(Tolerance + 2 * robots.StandardErrors.Average()));
    }

    // Stripes along x + y on a torus are stripes along an axis, with the period 1/√2.
    [TestCase("1 + 9*c", "5", 0.01, 0, "step(sin(S) - 0.3)"), Category("Slow"), Explicit]
    [TestCase("1 + 9*c", "5", 0.05, 0, "step(sin(S) - 0.3)")]
    [TestCase("10^(3.5*c)", "2*10^(4*c)", 0.2, 0, "step(sin(S) - 0.3)")]
    [TestCase("2 + 4*c", "5", 0.01, 2e-5, "step(sin(S)) + 0.3*cos(S) + 0.3")]
    public void Short_runs_across_oblique_stripes_give_the_density_of_straight_ones(
        string forth,
        string back,
        double speed,
        double diffusivity,
        string field
    )
    {
        const double Tolerance = 1e-3;
        const int Bins = 4;
        const int Slices = 100;
        var motif = Motif.Empty.Transition("a", "b", forth).Transition("b", "a", back, Turn.Uniform);
        Study Across(string phase, double width) =>
            new(
                new Robot(motif, speed, diffusivity),
                Arena.Plane(width, 1, field.Replace("S", phase, StringComparison.Ordinal), Wall.Periodic)
            );

        var query = new Query(Exits: false, Tolerance: Tolerance, Bins: [Bins]);
        var oblique = Solve(Across("2*pi*(x + y)", width: 1), Method.Master, query);
        var alongAxis = Across("2*pi*sqrt(2)*x", Math.Sqrt(0.5));
        var straight = MasterEquation.Stationary(alongAxis, 3e-5, [Bins * Slices, 1], new() { AngularOrder = 23 });

        // Over a square bin, x + y has a triangular distribution that is two bins wide.
        double Weight(int slice) => (Slices - Math.Abs(slice + 0.5 - Slices)) / (Slices * Slices);
        double MeanOver(int bin) =>
            Enumerable
                .Range(0, 2 * Slices)
                .Sum(slice =>
                    Weight(slice) * straight.Values[((bin / Bins + bin % Bins) * Slices + slice) % (Bins * Slices)]
                );
        double[] exact = [.. Enumerable.Range(0, Bins * Bins).Select(bin => Math.Sqrt(0.5) * MeanOver(bin))];
        double error = exact.Zip(oblique.Values, (wanted, found) => Math.Abs(wanted - found)).Average();
        Assert.That(oblique.Deviation, Is.GreaterThan(10 * Tolerance));
        Assert.That(oblique.Run.Converged, oblique.Run.ToString());
        Assert.That(error, Is.LessThan(oblique.Run.ErrorEstimate!.Value));
    }

    // A stretch would make the longer runs fill the arena, and every grid would then give the same wrong density.
    [TestCase("1 + 9*c", "step(x + y - 1)", true)]
    [TestCase("0.01*10^(4*c)", "step(x + y - 1)", true)]
    [TestCase("10^(4*c)", "step(x + y - 1)", false)]
    [TestCase("0.01*10^(4*c)", "step(x + y - 1) + 0.1*x", false)]
    public void A_layer_is_widened_only_if_it_then_fits_in_the_arena(string rate, string field, bool isWidened)
    {
        var motif = Motif.Empty.Transition("a", "b", rate).Transition("b", "a", 2 * Pow(rate, 0.9), Turn.Uniform);
        var study = new Study(new Robot(motif, 0.01), Arena.Plane(1, 1, field));
        var equation = new StudyEquation(study, Method.Master);
        var problem = new Problem(equation, Question.Stationary, Binning.For(study.Arena, [4]), [], new(), default);
        Assert.That(ThinnedMedium.For(problem) is not null, Is.EqualTo(isWidened));
    }

    [Test]
    public void A_rate_may_be_negative_at_values_that_a_staircase_skips()
    {
        var study = new Study(new Robot(Catalogue.Motif1("8*(c - 0.5)^2 - 1", 5), 0.3), Arena.Line(1, Floor(2 * x)));
        Assert.That(MasterEquation.Stationary(study, bins: [4]).Deviation, Is.LessThan(1e-6));
    }

    [Test]
    public void Matrices_that_differ_only_past_a_jump_are_told_apart()
    {
        // The two diagonals differ for c from 0.5 to 0.6 alone.
        Formula[,] q =
        {
            { 1, -5 },
            { -1, 5 },
        };
        Formula[,] m =
        {
            { 1 + Floor(1.0025 / (1 + Pow(c - 0.55, 2))), 5 },
            { -1, 5 },
        };
        var motif = Motif.FromMatrices(q, m);
        Assert.That(motif.Transitions, Has.Exactly(3).Items);
    }

    private static Density Solve(Study study, Method method, Query query)
    {
        var answer = query.Ask(study, method);
        Assert.That(answer.Run.Converged, answer.Run.ToString());
        return answer.Densities[0];
    }
}

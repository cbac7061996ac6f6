using static MarkovianRobots.Tests.SolverHelpers;

namespace MarkovianRobots.Tests;

/// <summary>Both equations in several fields.</summary>
public class SeveralFieldsTests
{
    private static readonly Formula Food = Formula.Symbol("food");
    private static readonly Formula Light = Formula.Symbol("light");

    private static IEnumerable<TestCaseData> Patterns =>
        [
            new(1, x, Wall.Reflecting),
            new(1, x, Wall.Periodic),
            new(1, 0.2 * x + 0.8 * Step(x - 0.37), Wall.Reflecting),
            new(1, 0.5 * x + 0.01 * Step(x - 0.37), Wall.Periodic),
            new(2, 0.5 + 0.5 * Cos(Pi * x) * Cos(Pi * y), Wall.Reflecting),
        ];

    [TestCaseSource(nameof(Patterns))]
    public void Fields_that_are_functions_of_each_other_give_the_one_field_answer(
        int dimension,
        Formula food,
        Wall walls
    )
    {
        var (two, one) = TwoAndOne(dimension, food, walls, Start.Uniform);
        double tolerance = dimension == 1 ? 1e-7 : 1e-4;
        foreach (var method in Equations)
        {
            var query = Stationary with { Tolerance = tolerance, Bins = [5] };
            var density = query.Ask(two, method).Densities[0];
            Assert.That(density.Run.Converged);
            Assert.That(density.DistanceTo(query.Ask(one, method).Densities[0]), Is.LessThan(2 * tolerance));
            if (method == Method.FokkerPlanck)
                Assert.That(density.Current(), Is.All.EqualTo(0).Within(tolerance / 10));
        }
    }

    [Test]
    public void So_they_do_in_time_and_for_exits([ValueSource(typeof(SolverHelpers), nameof(Equations))] Method method)
    {
        var (two, one) = TwoAndOne(1, x * Exp(-t), Wall.Reflecting, Start.FromDensity(1 + x));
        var inTime = new Query(Exits: false, Times: [0.5], Tolerance: 1e-4, Bins: [5]);
        Assert.That(Distance(Values(inTime.Ask(two, method)), Values(inTime.Ask(one, method))), Is.LessThan(2e-4));

        (two, one) = TwoAndOne(1, x, Wall.Absorbing, Start.At(0.4));
        double MeanTime(Study study) => new Query(Exits: true).Ask(study, method).Exits.MeanTime.Value;
        Assert.That(MeanTime(two), Is.EqualTo(MeanTime(one)).Within(2e-4).Percent);
    }

    [Test]
    public void A_rate_that_jumps_is_passed_as_in_one_field()
    {
        Study In(Formula first, Formula second, Arena arena) =>
            new(new Robot(Catalogue.Motif1(1 + 6 * Step(first - 0.4), 2 + second), speed: 0.1), arena);

        var two = FokkerPlanck.Stationary(In(Food, Light, Arena.Line(1, [("food", x), ("light", x)])), 1e-8);
        Assert.That(two.DistanceTo(FokkerPlanck.Stationary(In(c, c, Arena.Line(1, x)), 1e-8)), Is.LessThan(2e-8));
        Assert.That(two.Run.Warnings, Has.One.Contain("limit of a gentle ramp"));
    }

    [Test]
    public void Two_waves_out_of_step_pump_robots_round_a_ring()
    {
        // One state with D0 has J = −(v/λ)·(v·P)′ − D0·P′. With A = v·v′/λ, D = v²/λ + D0 and Φ′ = −A/D, a constant J
        // needs P(x) = J·∫_x^{x+1} e^{Φ(x) − Φ(s)}/D ds/(1 − e^{−ΔΦ}).
        const double Diffusivity = 0.01;
        const int Steps = 2000;
        var robot = new Robot(Catalogue.Memoryless(3 + 2 * Food, Turn.Uniform), 0.2 + 0.1 * Light, Diffusivity);
        var ring = Arena.Line(1, [("food", Sin(2 * Pi * x)), ("light", Cos(2 * Pi * x))], Wall.Periodic);
        double Speed(double at) => 0.2 + 0.1 * Math.Cos(Math.Tau * at);
        double Run(double at) => Speed(at) / (3 + 2 * Math.Sin(Math.Tau * at));
        double Diffusion(double at) => Speed(at) * Run(at) + Diffusivity;

        var potential = new double[2 * Steps + 1];
        var resistance = new double[2 * Steps + 1];
        for (int i = 0; i < 2 * Steps; i++)
        {
            double middle = (i + 0.5) / Steps;
            double gain = Speed((i + 1.0) / Steps) - Speed((double)i / Steps);
            potential[i + 1] = potential[i] - Run(middle) * gain / Diffusion(middle);
            resistance[i + 1] =
                resistance[i] + Math.Exp(-(potential[i] + potential[i + 1]) / 2) / Diffusion(middle) / Steps;
        }
        double mass = Enumerable
            .Range(0, Steps)
            .Average(i => Math.Exp(potential[i]) * (resistance[i + Steps] - resistance[i]));
        double current = (1 - Math.Exp(-potential[Steps])) / mass;

        var density = FokkerPlanck.Stationary(new Study(robot, ring), tolerance: 1e-8);
        Assert.That(Math.Abs(current), Is.GreaterThan(1e-3));
        Assert.That(density.Current(), Is.All.EqualTo(current).Within(1e-3).Percent);
    }

    [Test]
    public void The_reduced_current_is_the_master_equations_when_runs_are_short()
    {
        var given = Case("two-fields");
        var speeds = PerState.Of(("1", 0.005 + 0.003 * Light), ("2", 0.004));
        var study = new Study(new Robot(given.Robot.Motif, speeds, 0, 0.5), given.Arena);
        var reduced = FokkerPlanck.Stationary(study, tolerance: 1e-3, bins: [4]);
        var full = MasterEquation.Stationary(study, tolerance: 1e-3, bins: [4]);
        foreach (var axis in new[] { Axis.X, Axis.Y })
            Assert.That(Distance(reduced.Current(axis), full.Current(axis)), Is.LessThan(0.02));
    }

    /// <summary>A study with light = 1 − food/2, and the same with one field.</summary>
    private static (Study Two, Study One) TwoAndOne(int dimension, Formula food, Wall walls, Start start)
    {
        static Robot Sensing(Formula food, Formula light) =>
            new(
                Catalogue.Motif1(1 + 9 * food, 8 - 6 * light, Turn.Uniform),
                PerState.Of(("1", 0.3 * light), ("2", 0.1)),
                0,
                light
            );

        var arena = Cube(dimension, food, walls: walls);
        var withLight = new Arena(arena.Domain, [("food", food), ("light", 1 - food / 2)]);
        return (new(Sensing(Food, Light), withLight, start), new(Sensing(c, 1 - c / 2), arena, start));
    }
}

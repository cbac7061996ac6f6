using MathNet.Numerics;
using static MarkovianRobots.Tests.SolverHelpers;

namespace MarkovianRobots.Tests;

/// <summary>Point starts and starts with jumps along one axis.</summary>
public class FrontTests
{
    private const double Reversals = 2;

    private static Robot Telegraph { get; } = new(Catalogue.Memoryless(Reversals, Turn.Reverse), speed: 1);

    private static IEnumerable<TestCaseData> UnusualStudies()
    {
        var motif = Motif
            .Empty.Transition("rest", "run", 2 + c, Turn.Uniform)
            .Transition("run", "dash", 1 + 2 * c, Turn.MeanCosine(0.8 - c))
            .Transition("dash", "rest", 1.5);
        Robot With(Formula run, double diffusivity = 0) =>
            new(motif, PerState.Of(("rest", 0), ("run", run), ("dash", 1.3)), diffusivity);

        var wave = 0.5 + 0.4 * Sin(2 * Pi * x);
        var resting = Start.At(0.5).InState("rest");
        var block = Start.FromDensity(Step(x - 0.2) * Step(0.45 - x));
        var halfOpen = Domain.Box([1.0], Wall.Reflecting).WithWalls(0, Wall.Reflecting, Wall.Absorbing);
        var slab = new Arena(Domain.Box([1.0, 1.0], Wall.Reflecting).WithWalls(0, Wall.Absorbing, Wall.Reflecting), x);
        (string Name, Study Study)[] studies =
        [
            ("At rest on an edge", new(With(0.7), Arena.Line(1, wave), resting)),
            ("A speed that jumps", new(With(0.4 + c), new Arena(halfOpen, 0.5 * Step(x - 0.6)), Start.At(0.437))),
            ("A changing field", new(With(0.4 + c), Arena.Line(1, wave * Cos(t), Wall.Absorbing), Start.At(0.437))),
            (
                "A travelling field",
                new(With(0.7), Arena.Line(1, wave, Wall.Periodic).WithFieldVelocity(0.37), Start.At(0.437))
            ),
            (
                "A travelling speed",
                new(With(0.5 + c / 2), Arena.Line(1, wave, Wall.Periodic).WithFieldVelocity(0.37), Start.At(0.437))
            ),
            ("A block", new(With(0.4 + c), new Arena(halfOpen, x), block)),
            ("With D0", new(With(0.7, diffusivity: 0.002), new Arena(halfOpen, x), Start.At(0.437))),
            ("A slab", new(With(0.7), slab, Start.At(0.437, 0.5))),
        ];
        return studies.Select(named => new TestCaseData(named.Study).SetArgDisplayNames(named.Name));
    }

    [Test]
    public void The_telegraph_propagator_comes_out([Values(0.2, 0.237)] double time)
    {
        const int Bins = 20;
        var study = new Study(Telegraph, Arena.Line(1, x), Start.At(0.5));
        var density = MasterEquation.Evolve(study, [time], bins: [Bins]).Densities[0];

        // At the round time each front lies on an edge, and half of it counts on either side.
        double[] exact =
        [
            .. Enumerable.Range(0, Bins).Select(bin => InsideFronts(bin / 20.0 - 0.5, (bin + 1) / 20.0 - 0.5, time)),
        ];
        foreach (double front in new[] { 0.5 - time, 0.5 + time })
        {
            exact[(int)(front * Bins - 1e-9)] += Math.Exp(-Reversals * time) / 4;
            exact[(int)(front * Bins + 1e-9)] += Math.Exp(-Reversals * time) / 4;
        }
        Assert.That(density.Run.Converged);
        Assert.That(Distance(density.Values.Select(value => value / Bins), exact), Is.LessThan(density.ErrorEstimate));
    }

    [Test]
    public void Fronts_carry_their_polarisation_and_current_through_a_mirror()
    {
        var unturning = new Robot(Catalogue.Memoryless(1e-9, Turn.Reverse), speed: 2);
        var study = new Study(unturning, Arena.Line(1, x), Start.At(0.9));
        var density = MasterEquation.Evolve(study, [0.175], bins: [10]).Densities[0];

        double[] expected = [0, 0, 0, 0, 0, 5, 0, 5, 0, 0];
        Assert.That(density.Values, Is.EqualTo(expected).Within(1e-7));
        Assert.That(density.Polarisation(), Is.EqualTo(expected.Select(value => -value)).Within(1e-7));
        Assert.That(density.Current(), Is.EqualTo(expected.Select(value => -2 * value)).Within(1e-7));
    }

    [Test]
    public void Survival_drops_when_the_front_arrives()
    {
        var study = new Study(Telegraph, Arena.Line(1, x, Wall.Absorbing), Start.At(0.25));
        var exits = MasterEquation.Exit(study, [0.2499, 0.25, 0.6]);

        // The density of first passages of robots that start towards the wall, and away from it.
        double Passing(double time)
        {
            const double Distance = 0.25;
            double root = Math.Sqrt(time * time - Distance * Distance);
            double i0 = SpecialFunctions.BesselI0(Reversals * root);
            double i1 = SpecialFunctions.BesselI1(Reversals * root);
            double towards = Reversals * Distance * i1 / root;
            double away = (Reversals * Distance * i0 + i1 * (time - Distance) / root) / (time + Distance);
            return Math.Exp(-Reversals * time) * (towards + away) / 2;
        }

        double front = Math.Exp(-Reversals * 0.25) / 2;
        double[] exact = [0, front, front + Integrate.GaussLegendre(Passing, 0.25, 0.6, 32)];
        Assert.That(exits.Run.Converged);
        Assert.That(exits.Survival.Select(point => point.Exited[Side.XLow]), Is.EqualTo(exact).Within(1e-6));
    }

    /// <summary>The 2D propagator, summed along y. Robots that have not turned are spread over a circle.</summary>
    [Test]
    [Category("Slow"), Explicit]
    public void The_propagator_of_a_slab_comes_out()
    {
        const int Bins = 10;
        const double Time = 0.35;
        const double Tumbles = 2;
        var robot = new Robot(Catalogue.Memoryless(Tumbles, Turn.Uniform), speed: 1);
        var study = new Study(robot, Arena.Plane(1, 1, x), Start.At(0.5, 0.5));
        var density = MasterEquation.Evolve(study, [Time], 1e-3, [Bins, 1]).Densities[0];

        // The mass per unit of the angle a, where x − 1/2 = Time·sin a.
        double AtAngle(double angle)
        {
            double reach = Tumbles * Time * Math.Cos(angle);
            double turned = Integrate.GaussLegendre(along => Math.Exp(reach * Math.Cos(along)), 0, Math.PI / 2, 32);
            return Math.Exp(-Tumbles * Time) / Math.PI * (1 + reach * turned);
        }

        double AngleOf(int edge) => Math.Asin(Math.Clamp(((double)edge / Bins - 0.5) / Time, -1, 1));
        var exact = Enumerable
            .Range(0, Bins)
            .Select(bin => Integrate.GaussLegendre(AtAngle, AngleOf(bin), AngleOf(bin + 1), 32));
        Assert.That(density.Run.Converged, density.Run.ToString());
        Assert.That(Distance(density.Values.Select(value => value / Bins), exact), Is.LessThan(density.ErrorEstimate));
    }

    [Test]
    public void A_constant_mean_cosine_may_be_a_formula()
    {
        double MeanTime(Formula meanCosine)
        {
            var robot = new Robot(Catalogue.Memoryless(3, Turn.MeanCosine(meanCosine)), speed: 1);
            return MasterEquation.Exit(new(robot, Arena.Line(1, x, Wall.Absorbing), Start.At(0.5))).MeanTime.Value;
        }

        // From the middle of a line of length L, T = L/(2v) + g·L²/(4v²) for the rate g of reversals.
        Assert.That(MeanTime(Cos(1)), Is.EqualTo(0.5 + 3 * (1 - Math.Cos(1)) / 2 / 4).Within(1e-6));
    }

    /// <summary>
    /// Rays and the grid must agree on a wake, or mass is lost; and it must take the jumps, or the effort falls short.
    /// </summary>
    [Test]
    public void A_wake_keeps_the_mass_and_leaves_no_jump([Values] bool speedVaries, [Values] bool travels)
    {
        var motif = Motif.Empty.Transition("a", "b", 1 + c, Turn.Uniform).Transition("b", "a", 2, Turn.Uniform);
        var robot = new Robot(motif, PerState.Of(("a", speedVaries ? 0.7 + c / 2 : 1), ("b", 0.3)));
        var wave = 0.5 + 0.4 * Sin(2 * Pi * x);
        var arena = travels ? Arena.Line(1, wave, Wall.Periodic).WithFieldVelocity(-0.5) : Arena.Line(1, wave);
        var study = new Study(robot, arena, Start.At(0.2));

        var density = MasterEquation.Evolve(study, [0.5], 1e-4, [50], new() { Effort = 0.02 }).Densities[0];
        Assert.That(density.Run.Converged, density.Run.ToString());
        Assert.That(density.Mass, Is.EqualTo(1).Within(density.ErrorEstimate.Value));
    }

    /// <summary>A kink at a third of a panel has no fourth difference, nor has it in any half that holds it.</summary>
    [Test]
    public void A_kink_does_not_hide_in_a_fan()
    {
        var study = new Study(Telegraph, Arena.Line(1, x), Start.At(0.5));
        var equation = new StudyEquation(study, Method.Master);
        var problem = new Problem(equation, Question.InTime, Binning.For(study.Arena, [1]), [0], new(), default);
        var tracer = new RayTracer(new(problem), Mesh.Even(1, 1), stops: []);
        var integral = new FanIntegral(tracer, panelError: 1e-9, FrontSearch.Skew, workLimit: 1e9);

        integral.Add(place => tracer.Launch(tracer.Rules.Convoys[0], [Math.Abs(place - 1.0 / 3)], place), [0, 1]);
        Assert.That(new Snapshot(problem, integral.Snapshots[0]).Mass, Is.EqualTo(5.0 / 18).Within(1e-7));
    }

    [Test]
    public void Resting_robots_on_an_edge_spread_to_both_sides()
    {
        var motif = Motif.Empty.Transition("rest", "run", 0.01, Turn.Uniform).Transition("run", "rest", 1);
        var robot = new Robot(motif, PerState.Of(("rest", 0), ("run", 1)), diffusivity: 1e-12);
        var study = new Study(robot, Arena.Line(1, x, Wall.Periodic), Start.At(0.5).InState("rest"));
        var density = MasterEquation.Evolve(study, [0.1], 1e-3, [2]).Densities[0];
        Assert.That(density.Values, Is.All.EqualTo(1).Within(1e-3));
    }

    [TestCaseSource(nameof(UnusualStudies))]
    [Category("Slow"), Explicit]
    public void Robots_agree(Study study)
    {
        var query = new Query(
            Exits: false,
            Times: [0.3, 1.1],
            Tolerance: study.Dimension == 1 ? 1e-4 : 1e-3,
            Bins: BinsAlongX(10, study.Dimension)
        );
        var solved = query.Ask(study, Method.Master);
        var robots = (query with { Robots = new() { Robots = 1_000_000 } }).Ask(study, Method.Simulation);
        Assert.That(solved.Run.Converged, solved.Run.ToString());

        // A bin's probability p has the variance p/N at most.
        double Score(double found, double wanted) =>
            Math.Abs(found - wanted) / 10 / Math.Sqrt((wanted / 10 + 1e-4) / 1e6);
        Assert.That(Values(robots).Zip(Values(solved), Score), Is.All.LessThan(4.5));
    }

    private static double InsideFronts(double from, double to, double time)
    {
        double Density(double place)
        {
            double z = Reversals * Math.Sqrt(time * time - place * place);
            double bessels = SpecialFunctions.BesselI0(z) + Reversals * time * SpecialFunctions.BesselI1(z) / z;
            return Math.Exp(-Reversals * time) * Reversals / 2 * bessels;
        }

        (from, to) = (Math.Max(from, -time), Math.Min(to, time));
        return to - from > 1e-12 ? Integrate.GaussLegendre(Density, from, to, 32) : 0;
    }
}

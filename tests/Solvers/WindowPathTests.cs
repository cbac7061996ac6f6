namespace MarkovianRobots.Tests;

/// <summary>The paths of the master equation in time, against exact results and against themselves.</summary>
public class WindowPathTests
{
    private static readonly SolverOptions OneThread = new() { Threads = 1 };

    private static Motif Tumbles(Formula rate) => Motif.Empty.Transition("run", "run", rate, Turn.Uniform);

    private static Study Drop(string state, Wall walls = Wall.Reflecting)
    {
        var motif = Catalogue.Motif1(9 * c + 1, 5, Turn.Uniform).Transition("rest", "1", 0.1);
        var robot = new Robot(motif, PerState.Of(("1", 0.5), ("2", 0.5), ("rest", 0)), rotationalDiffusivity: 0.2);
        return new(robot, Arena.Plane(1, 1, x, walls), Start.At(0.43, 0.52).InState(state));
    }

    private static double[] Follow<T>(PathRules rules, int parts, int paths)
        where T : struct, ILanes<T>
    {
        var tracer = new PathTracer(rules, rules.Problem.Times, parts, replicate: 0);
        tracer.Extend<T>(paths);
        return tracer.Means()[0];
    }

    private static double[] InLanes(WideLanes values) =>
        System.Runtime.InteropServices.MemoryMarshal.Cast<WideLanes, double>([values]).ToArray();

    [Test]
    public void Lanes_fold_as_one_coordinate_does([Values] bool isRing)
    {
        var axis = new UnfoldedAxis(Arena.Plane(0.7, 1, x, isRing ? Wall.Periodic : Wall.Reflecting).Domain, axis: 0);
        for (double coordinate = -3.01; coordinate < 3; coordinate += 0.13)
        {
            Assert.That(
                InLanes(axis.Fold<WideLanes>(coordinate))[0],
                Is.EqualTo(axis.Fold(coordinate).Place).Within(1e-14)
            );
            Assert.That(InLanes(axis.Sign<WideLanes>(coordinate))[0], Is.EqualTo(axis.Fold(coordinate).Sign));
        }
    }

    [Test]
    public void A_wait_is_the_negative_logarithm([Values(1e-10, 0.01, 0.25, 0.5, 0.7, 1 - 1e-10)] double share) =>
        Assert.That(InLanes(Variates<WideLanes>.Exponential(share))[0], Is.EqualTo(-Math.Log(share)).Within(1e-12));

    [Test]
    public void Turns_have_their_mean_cosines([Values(2, 3)] int dimension)
    {
        const int Shares = 2000;
        Turn[] turns =
        [
            Turn.Uniform,
            Turn.Reverse,
            Turn.MeanCosine(0.6),
            Turn.Angle(70),
            Turn.Cone(50),
            Turn.MeanAngle(68, 36),
        ];
        foreach (var turn in turns)
        {
            var angles = new TurnAngles(turn, dimension);
            double CosineAt(int i) => InLanes(angles.At<WideLanes>((i + 0.5) / Shares, turn.Parameter.Value).Cos)[0];
            double wanted = turn.Moment(1, dimension).Number!.Value;
            Assert.That(Enumerable.Range(0, Shares).Average(CosineAt), Is.EqualTo(wanted).Within(2e-4), $"{turn}");
        }
    }

    [TestCase(2, 1)]
    [TestCase(3, PathRules.AllTurns)]
    [Category("Slow"), Explicit]
    public void Paths_do_not_depend_on_the_lanes(int dimension, int mostTurns)
    {
        var robot = new Robot(Catalogue.Motif1(9 * c + 1, 5, Turn.Uniform), 1 - c / 2, rotationalDiffusivity: 0.3);
        var arena = SolverHelpers
            .Cube(dimension, Step(x - 0.45) * y)
            .WithWalls(Axis.Y, Wall.Absorbing, Wall.Reflecting);
        var study = new Study(robot, arena, Start.At([.. new[] { 0.3, 0.4, 0.5 }.Take(dimension)]));
        var rules = new PathRules(new WindowWays(study, 0.8, 8).Problem, mostTurns) { SharesWaits = dimension == 3 };
        Assert.That(Follow<PortableLanes>(rules, 1, 1024), Is.EqualTo(Follow<WideLanes>(rules, 1, 1024)).Within(1e-9));
    }

    [Test]
    public void Robots_that_rest_on_a_corner_count_a_quarter_in_each_bin()
    {
        var motif = Tumbles(1).Transition("rest", "run", 1e-9).Transition("run", "rest", 1);
        var robot = new Robot(motif, PerState.Of(("run", 1), ("rest", 0)));
        var study = new Study(robot, Arena.Plane(1, 1, x), Start.At(0.5, 0.5).InState("rest"));
        var density = MasterEquation.Evolve(study, [0.1], 0.01, [2], OneThread).Densities[0];
        Assert.That(density.Values, Is.All.EqualTo(1).Within(0.01));
    }

    [TestCase(1, 1e-3, 2)]
    [TestCase(1, 5e-3, 1)]
    [TestCase(1.5, 1e-3, 1)]
    public void Paths_take_a_second_turn_while_the_front_holds_many_tolerances(
        double time,
        double tolerance,
        int turns
    ) => Assert.That(new WindowWays(Drop("1"), time, 16).Plan(tolerance).Paths!.MostTurns, Is.EqualTo(turns));

    /// <summary>
    /// At the time 2 the front is light but sharp. Robots that rest keep their point in spite of noise.
    /// </summary>
    [TestCase("1", 2, true)]
    [TestCase("1", 4, false)]
    [TestCase("rest", 4, true)]
    public void A_front_has_faded_once_it_is_blurred_and_light(string state, double time, bool hasFronts) =>
        Assert.That(new WindowWays(Drop(state), time, 16).Plan(1e-3).HasFronts, Is.EqualTo(hasFronts));

    [TestCase(1.3, true)]
    [TestCase(2.5, false)]
    public void Paths_keep_a_front_that_has_only_just_left(double time, bool isKept) =>
        Assert.That(
            new WindowWays(Drop("1", Wall.Absorbing), time, 16).Plan(1e-3).Paths is not null,
            Is.EqualTo(isKept)
        );

    [TestCase(1, 1.5e-3)]
    [TestCase(3.5, 3e-3)]
    [Category("Slow"), Explicit]
    public void A_drop_on_elements_is_within_its_error_of_paths_alone(double time, double tolerance)
    {
        var ways = new WindowWays(Drop("1"), time, 4);
        var onElements = ways.OnElements(tolerance);
        var onPaths = ways.OnPaths(tolerance);
        Assert.That(onElements.Error, Is.LessThanOrEqualTo(tolerance));
        Assert.That(
            ways.Distance(onElements.Values, onPaths.Values),
            Is.LessThan(double.Hypot(onElements.Error, onPaths.Error))
        );
    }

    /// <summary>Few figures scatter widely, so one estimate may miss. It must seldom do so.</summary>
    [Test]
    [Category("Slow"), Explicit]
    public void The_error_of_a_single_figure_is_seldom_too_small()
    {
        const int Trials = 2000;
        const int Half = 8;
        var normal = new MathNet.Numerics.Distributions.Normal(new Random(1));
        bool Misses(int trial)
        {
            double[][] replicates = [.. Enumerable.Range(0, 2 * Half).Select(_ => new[] { normal.Sample() })];
            var error = PathError.Of(replicates[..Half], replicates[Half..], (a, b) => Math.Abs(a[0] - b[0]), 0);
            return Math.Abs(PathError.Mean(replicates)[0]) > error.Total;
        }
        Assert.That(Enumerable.Range(0, Trials).Count(Misses), Is.LessThan(0.07 * Trials));
    }

    /// <summary>Without swimming, the density is a product of sine series.</summary>
    [Test]
    [Category("Slow"), Explicit]
    public void D0_carries_paths_through_walls_as_the_heat_equation_says()
    {
        const double Diffusivity = 0.05;
        const int Bins = 4;
        var robot = new Robot(Tumbles(2), speed: 1e-9, diffusivity: Diffusivity);
        var ways = new WindowWays(new(robot, Arena.Plane(1, 1, x, Wall.Absorbing), Start.At(0.2, 0.6)), 1, Bins);
        var found = ways.OnPaths(2e-3);

        double[] Along(double start, Func<double, double, double> antiderivative)
        {
            double Term(int mode, int bin)
            {
                double wave = mode * Math.PI;
                double rise = antiderivative(wave, (bin + 1.0) / Bins) - antiderivative(wave, (double)bin / Bins);
                return 2 * Math.Sin(wave * start) * Math.Exp(-Diffusivity * wave * wave) * rise;
            }
            return [.. Enumerable.Range(0, Bins).Select(bin => Enumerable.Range(1, 20).Sum(mode => Term(mode, bin)))];
        }
        double Mass(double wave, double at) => -Math.Cos(wave * at) / wave;
        double Flow(double wave, double at) => -Diffusivity * Math.Sin(wave * at);
        double[] masses = WindowGrid.Product([Along(0.2, Mass), Along(0.6, Mass)]);
        double[] currents = WindowGrid.Product([Along(0.2, Flow), Along(0.6, Mass)]);

        var snapshot = new Snapshot(ways.Problem, found.Values);
        Assert.That(ProbabilityVector.Distance(ways.Total(found.Values), masses), Is.LessThan(found.Error));
        Assert.That(snapshot.Bins.Current(0).ToArray(), Is.EqualTo(currents).Within(0.05 * currents.Max(Math.Abs)));
        Assert.That(snapshot.Mass + snapshot.Tallies.Exited.ToArray().Sum(), Is.EqualTo(1).Within(1e-10));
    }

    /// <summary>
    /// A state is left in two ways, at the rates c and 1 − c. The share of the first is ∫c(s)·exp(−s) ds along the
    /// flight, which for c = x² is off at once if the choice is made with the rates of any other place.
    /// </summary>
    [Test]
    [Category("Slow"), Explicit]
    public void A_transition_is_chosen_by_the_rates_where_it_happens()
    {
        var motif = Motif.Empty.Transition("run", "a", c).Transition("run", "b", 1 - c);
        var robot = new Robot(motif, PerState.Of(("run", 1), ("a", 0), ("b", 0)));
        var arena = Arena.Plane(2, 2, Pow(x - 1, 2));
        var problem = new WindowWays(new(robot, arena, Start.At(1, 1).InState("run")), 1, 2).Problem;
        double[] found = Follow<PortableLanes>(new(problem, PathRules.AllTurns), parts: 1, paths: 1 << 20);
        Assert.That(new Snapshot(problem, found).Captured[0], Is.EqualTo((2 - 5 / Math.E) / 2).Within(5e-4));
    }
}

using MathNet.Numerics;

namespace MarkovianRobots.Tests;

/// <summary>The solvers against exact results, and against the symmetries and limits of their equations.</summary>
public class ExactTests
{
    private static readonly PerState OneMover = PerState.Of(("run", 0.3), ("tumble", 0));

    [Test]
    public void The_telegraph_propagator()
    {
        var density = MasterEquation.Evolve(TelegraphStudy(reversalRate: 20), [0.85], 1e-6, [20]).Densities[0];
        var probabilities = density.Values.Select(value => value / 10);
        Assert.That(density.Run.Converged);
        Assert.That(Distance(probabilities, Telegraph(20, 0.85, 20)), Is.LessThan(1e-6));
    }

    [Test]
    public void Sharp_fronts_are_owned_up_to()
    {
        var study = TelegraphStudy(reversalRate: 1);
        var density = MasterEquation.Evolve(study, [0.55], 1e-6, [20], new() { Effort = 0.02 }).Densities[0];
        var probabilities = density.Values.Select(value => value / 10);
        Assert.That(density.Run.Converged, Is.False);
        Assert.That(density.Run.Warnings[0], Does.Contain("sharp fronts"));
        Assert.That(Distance(probabilities, Telegraph(1, 0.55, 20)), Is.LessThan(density.Run.ErrorEstimate));
    }

    [TestCase(1)]
    [TestCase(2, Category = "Slow", Explicit = true)]
    public void A_point_diffuses_into_a_gaussian_and_stays_non_negative(int dimension)
    {
        var arena = dimension == 1 ? Arena.Line(1, 0) : Arena.Plane(1, 1, 0);
        var study = new Study(new Robot(Climber, 0, 0.01), arena, Start.At([.. Enumerable.Repeat(0.47, dimension)]));
        double[] times = dimension == 1 ? [0, 1e-4, 0.2] : [0.2];
        var evolution = FokkerPlanck.Evolve(study, times, null, [10], new() { KeepsNegatives = true });
        double tolerance = evolution.Run.Tolerance.Value;

        double[] alongAxis = BinMeans(at => Math.Exp(-Math.Pow(at - 0.47, 2) / 0.008), 10);
        double[] exact = dimension == 1 ? alongAxis : AlongBothAxes(alongAxis);
        Assert.That(Distance(evolution.Densities[^1].Values, exact), Is.LessThan(tolerance));

        // These are the solver's own values, before any redistribution.
        Assert.That(evolution.Densities.Select(NegativeMass), Is.All.LessThan(tolerance / 100));
        Assert.That(evolution.Densities.Select(density => density.Mass), Is.All.EqualTo(1).Within(1e-12));
    }

    [Test]
    public void Negative_values_are_redistributed_and_no_more_is_moved()
    {
        // A fixed, coarse grid rings behind the fronts.
        var study = TelegraphStudy(reversalRate: 1);
        Density Solve(bool raw) =>
            MasterEquation.Evolve(study, [0.55], 1e-3, [40], new() { Cells = [40], KeepsNegatives = raw }).Densities[0];
        var raw = Solve(raw: true);
        var shown = Solve(raw: false);
        Assert.That(NegativeMass(raw), Is.GreaterThan(1e-3));
        Assert.That(shown.Values, Is.All.GreaterThanOrEqualTo(0));
        Assert.That(shown.Mass, Is.EqualTo(raw.Mass).Within(1e-12));
        Assert.That(shown.DistanceTo(raw), Is.EqualTo(2 * NegativeMass(raw)).Within(1e-12));
    }

    [Test]
    public void One_moving_state_is_flat_in_every_dimension(
        [Values(1, 2, 3)] int dimension,
        [Values(Method.Master, Method.FokkerPlanck)] Method method
    )
    {
        var arena = dimension switch
        {
            1 => Arena.Line(1, x),
            2 => Arena.Plane(1, 1, x * y),
            _ => Arena.Space(1, 1, 1, x * y * z),
        };
        var robot = new Robot(Catalogue.RunAndTumble(1 + 8 * c, 2), OneMover, 0, 0.7);
        var density = new Query(Exits: false, Tolerance: 1e-7, Bins: [4]).Ask(new(robot, arena), method).Densities[0];

        // P ∝ 1/V_run = (3 + 8c)/2, whose mean over a bin is its value at the centre.
        var centres = Enumerable.Range(0, density.Values.Count).Select(density.Binning.Centre);
        double[] exact = [.. centres.Select(centre => 3 + 8 * arena.FieldAt(centre))];
        double mean = exact.Average();
        Assert.That(Distance(density.Values, exact.Select(value => value / mean)), Is.LessThan(1e-7));
        if (method == Method.Master)
            Assert.That(density.InState("run"), Is.All.EqualTo(2 / mean).Within(1e-6));
    }

    [Test]
    public void Exit_times_of_the_telegraph_and_of_diffusion()
    {
        static (double, double) TimeAndHighSide(Exits exits) =>
            (exits.MeanTime.Value, exits.Probabilities[Side.XHigh].Value);

        // From x0 between absorbing walls: T = L/(2v) + g·x0(L − x0)/v², and for diffusion x0(L − x0)/(2D).
        var study = new Study(new Robot(Catalogue.Memoryless(3), 0.5), Arena.Line(1, 0, Wall.Absorbing), Start.At(0.3));
        var full = MasterEquation.Exit(study, tolerance: 1e-9);
        var reduced = FokkerPlanck.Exit(study, [1, 3], 1e-8);
        Assert.That(TimeAndHighSide(full), Is.EqualTo((1 + 12 * 0.21, (0.3 + 1.0 / 12) / (1 + 1.0 / 6))).Within(1e-8));
        Assert.That(TimeAndHighSide(reduced), Is.EqualTo((12 * 0.21, 0.3)).Within(1e-7));

        // The Fourier series of the survivors at t = 3, with D = 1/24.
        var oddWaves = Enumerable.Range(0, 50).Select(k => (2 * k + 1) * Math.PI);
        double survival = oddWaves.Sum(wave => 4 / wave * Math.Sin(wave * 0.3) * Math.Exp(-wave * wave * 3 / 24));
        Assert.That(reduced.Survival[1].Survivors.Value, Is.EqualTo(survival).Within(1e-8));

        var totals = reduced.Survival.Select(point => point.Survivors.Value + point.Exited.Values.Sum());
        Assert.That(totals, Is.All.EqualTo(1).Within(1e-12));
    }

    [Test]
    public void Exits_from_a_square_and_a_cube([Values(2, 3)] int dimension)
    {
        var arena = dimension == 2 ? Arena.Plane(1, 1, 0, Wall.Absorbing) : Arena.Space(1, 1, 1, 0, Wall.Absorbing);
        var study = new Study(new Robot(Climber, 0, 1), arena, Start.At([.. Enumerable.Repeat(0.5, dimension)]));

        // The centre values of −∇²T = 1, from its Fourier series.
        double exact = dimension == 2 ? 0.0736713532815 : 0.0562128298;
        var exits = FokkerPlanck.Exit(study);
        var probabilities = exits.Probabilities.Values.Select(side => side.Value);
        Assert.That(exits.MeanTime.Value, Is.EqualTo(exact).Within(1e-2).Percent);
        Assert.That(probabilities, Is.All.EqualTo(0.5 / dimension).Within(1e-6));
        ShouldMatch(Simulation.Exit(study, options: new() { Robots = 100_000 }).MeanTime, exact, 2e-4);
        if (dimension == 2)
            Assert.That(
                MasterEquation.Exit(study, tolerance: 1e-4).MeanTime.Value,
                Is.EqualTo(exact).Within(1e-2).Percent
            );
    }

    [Test]
    public void A_users_own_drift_and_diffusion()
    {
        var well = FokkerPlanck.Stationary(new DriftDiffusion(Arena.Line(1, x), [0.3 - c], 0.02 * (1 + x)), 1e-9, [10]);
        double[] exactWell = BinMeans(at => Math.Exp(-50 * at) * Math.Pow(1 + at, 64), 10);
        Assert.That(Distance(well.Values, exactWell), Is.LessThan(1e-9));

        // A force round a circle, which is no gradient, leaves the density of a round well as it is.
        var dx = x - 0.5;
        var dy = y - 0.5;
        var stirredWell = new DriftDiffusion(Arena.Plane(1, 1, 0), [-dx - dy, dx - dy], 0.008);
        var vortex = FokkerPlanck.Stationary(stirredWell, 1e-4, [10]);
        double[] alongAxis = BinMeans(at => Math.Exp(-Math.Pow(at - 0.5, 2) / 0.016), 10);
        Assert.That(Distance(vortex.Values, AlongBothAxes(alongAxis)), Is.LessThan(1e-4));
    }

    [Test]
    public void The_master_equation_approaches_its_reduction_as_the_speed_falls()
    {
        static double ReductionError(double speed)
        {
            var full = MasterEquation.Stationary(Ramp(speed), 1e-10, [5]);
            return full.DistanceTo(FokkerPlanck.Stationary(Ramp(speed), 1e-10, [5]));
        }
        double[] errors = [ReductionError(0.04), ReductionError(0.02), ReductionError(0.01)];
        Assert.That(new[] { errors[0] / errors[1], errors[1] / errors[2] }, Is.All.EqualTo(4).Within(0.3));
    }

    [Test]
    [Category("Slow"), Explicit]
    public void The_moving_frame_equals_a_long_run_in_time(
        [Values(Method.Master, Method.FokkerPlanck)] Method method,
        [Values(1, 2)] int dimension
    )
    {
        var robot = new Robot(Catalogue.Motif1(1 + 9 * c, 5, Turn.MeanCosine(-0.5)), 1, 0, 1);
        Arena With(Formula at) =>
            dimension == 1
                ? Arena.Line(1, Pow(Sin(Pi * at), 2), Wall.Periodic)
                : Arena.Plane(1, 1, Pow(Sin(Pi * at) * Sin(Pi * y), 2), Wall.Periodic);
        var travelling = new Study(robot, With(x).WithFieldVelocity([0.5, .. new double[dimension - 1]]));
        var stationary = new Query(
            Exits: false,
            Tolerance: dimension == 1 ? 1e-6 : 1e-3,
            Bins: dimension == 1 ? [8] : [8, 1]
        );
        var inFrame = stationary.Ask(travelling, method).Densities[0].Values;

        // After 20.25 time units the field has gone ten times round, and one bin further.
        var longRun = stationary with { Times = [20.25] };
        double[] shifted = [inFrame[^1], .. inFrame.SkipLast(1)];

        // In 1D, a second run has the field as c(x, t).
        Study[] studies = dimension == 1 ? [travelling, new Study(robot, With(x - 0.5 * t))] : [travelling];
        foreach (var study in studies)
        {
            var found = longRun.Ask(study, method).Densities[0].Values;
            Assert.That(Distance(found, shifted), Is.LessThan(2 * stationary.Tolerance));
        }
    }

    [Test]
    public void Components_and_the_current_fit_together()
    {
        var robot = new Robot(Climber, PerState.Of(("1", 0.5), ("2", 0.2)));
        var study = new Study(robot, Arena.Line(1, Pow(Sin(Pi * x / 2), 2)), Start.FromDensity(2 + Cos(Pi * x)));
        var frames = MasterEquation.Evolve(study, [0.999, 1, 1.001], 1e-8, [400]).Densities;
        var middle = frames[1];

        var sumOfStates = middle.InState("1").Zip(middle.InState("2"), (a, b) => a + b);
        Assert.That(sumOfStates, Is.EqualTo(middle.Values).Within(1e-12));

        double[] Net(string state) =>
            [.. middle.InState(state, 1).Zip(middle.InState(state, -1), (right, left) => right - left)];
        Assert.That(middle.Current(), Is.EqualTo(Net("1").Zip(Net("2"), (a, b) => 0.5 * a + 0.2 * b)).Within(1e-12));

        // The mean current is the speed of the centre of mass.
        static double Centre(Density density) =>
            density.Centres().Zip(density.Values, (at, value) => at * value).Average();
        double speedOfCentre = (Centre(frames[2]) - Centre(frames[0])) / 0.002;
        Assert.That(middle.Current().Average(), Is.EqualTo(speedOfCentre).Within(1e-6));
    }

    [Test]
    public void Swapping_axes_swaps_the_answer([Values(2, 3)] int dimension)
    {
        var robot = new Robot(Catalogue.Motif1(1 + 4 * c, 5, Turn.Cone(120)), 0.4, 0.002, 0.5);
        static Formula Field(Formula a, Formula b) => a * (1 + 0.5 * Sin(Pi * b));
        Density Solve(Arena arena, Axis periodic, int[] bins) =>
            MasterEquation.Stationary(new(robot, arena.WithWalls(periodic, Wall.Periodic, Wall.Periodic)), 1e-3, bins);

        var original =
            dimension == 2
                ? Solve(Arena.Plane(1, 2, Field(x, y)), Axis.Y, [3, 4])
                : Solve(Arena.Space(1, 2, 3, Field(x, y)), Axis.Y, [3, 4, 1]);
        var swapped =
            dimension == 2
                ? Solve(Arena.Plane(2, 1, Field(y, x)), Axis.X, [4, 3])
                : Solve(Arena.Space(2, 3, 1, Field(z, x)), Axis.X, [4, 1, 3]);

        static double[] Transposed(IReadOnlyList<double> values) =>
            [.. Enumerable.Range(0, 12).Select(i => values[i % 4 * 3 + i / 4])];
        Assert.That(Distance(Transposed(swapped.Values), original.Values), Is.LessThan(1e-6));

        double[] polarisation = Transposed(swapped.Polarisation(Axis.X, "1"));
        Assert.That(Distance(polarisation, original.Polarisation(Axis.Y, "1")), Is.LessThan(1e-3));

        bool hasOneCellAlongY = swapped.Run.Cells[1] == 1;
        Assert.That(hasOneCellAlongY, Is.EqualTo(dimension == 3), "an axis on which nothing depends has one cell");
    }

    [Test]
    public void A_box_solves_a_field_along_one_axis_as_the_line_does([Values(2, 3)] int dimension)
    {
        var robot = new Robot(Catalogue.Motif1(1 + 6 * c, 5, Turn.MeanCosine(c - 0.8)), 0.5, 0.004, 0.5);
        int[] bins = dimension == 2 ? [4, 1] : [4, 1, 1];
        var options = new SolverOptions { Cells = dimension == 2 ? [16, 4] : [16, 4, 4], AngularOrder = 5 };
        Density Solve(Formula field)
        {
            var arena = dimension == 2 ? Arena.Plane(1, 1, field) : Arena.Space(1, 1, 1, field);
            return MasterEquation.Stationary(new(robot, arena), 1e-7, bins, options);
        }

        var line = Solve(x);
        var box = Solve(x + 1e-13 * (dimension == 2 ? y : y * z));
        Assert.That(Distance(box.Values, line.Values), Is.LessThan(1e-9));
        Assert.That(Distance(box.Polarisation(Axis.X, "2"), line.Polarisation(Axis.X, "2")), Is.LessThan(1e-7));
        Assert.That(box.Current(), Is.All.Zero.Within(1e-9));
    }

    /// <summary>
    /// The telegraph propagator from x = 1 with v = 1 and reversal rate g, as probabilities in the bins of a line of
    /// length 2.
    /// </summary>
    internal static double[] Telegraph(double g, double time, int bins)
    {
        double BetweenFronts(double at)
        {
            double argument = g * Math.Sqrt(time * time - at * at);
            if (!(argument > 0))
                return 0;
            double bessels =
                SpecialFunctions.BesselI0(argument) + g * time * SpecialFunctions.BesselI1(argument) / argument;
            return Math.Exp(-g * time) * g / 2 * bessels;
        }

        double Probability(int bin)
        {
            double low = 2.0 * bin / bins - 1;
            double high = low + 2.0 / bins;
            double from = Math.Max(low, -time);
            double to = Math.Min(high, time);
            double reversed = from < to ? Integrate.GaussLegendre(BetweenFronts, from, to, 64) : 0;

            // Robots that have never reversed are at the two fronts.
            int fronts = new[] { -time, time }.Count(front => front > low && front < high);
            return reversed + fronts * Math.Exp(-g * time) / 2;
        }
        return [.. Enumerable.Range(0, bins).Select(Probability)];
    }

    /// <summary>The study whose density is <see cref="Telegraph"/>.</summary>
    private static Study TelegraphStudy(double reversalRate) =>
        new(new Robot(Catalogue.Memoryless(reversalRate), 1), Arena.Line(2, 0), Start.At(1));

    private static double NegativeMass(Density density) =>
        density.Values.Sum(value => Math.Max(0, -value)) * density.Binning.BinVolume;

    /// <summary>The product of a profile along x and the same along y.</summary>
    private static double[] AlongBothAxes(double[] profile) => [.. profile.SelectMany(a => profile.Select(b => a * b))];
}

using static MarkovianRobots.Tests.SolverHelpers;

namespace MarkovianRobots.Tests;

/// <summary>Exits by paths, and blurred starts, against exact results and against solves along one axis.</summary>
public class WindowExitTests
{
    /// <summary>An estimate of one figure's scatter misses now and then, but hardly by this factor.</summary>
    private const double Margin = 1.5;

    private static PathExits Paths(Study study, double tolerance)
    {
        var equation = new StudyEquation(study, Method.Master);
        var binning = Binning.For(study.Arena, [1]);
        var problem = new Problem(equation, Question.Exit, binning, [], new() { Threads = 1 }, CancellationToken.None);
        return PathExits.For(problem, tolerance);
    }

    private static Arena Slab(int dimension, Formula field) =>
        Cube(dimension, field).WithWalls(Axis.X, Wall.Absorbing, Wall.Absorbing);

    /// <summary>This has no effect that can be seen, but makes the second axis matter.</summary>
    private static Formula AlongBothAxes(Formula field) => field + 1e-12 * y;

    private static void ShouldBeWithinError(double found, double wanted, SolvedTotals solved) =>
        Assert.That(found, Is.EqualTo(wanted).Within(100 * Margin * solved.Error).Percent);

    [TestCase(2, 0.002, 0.5)]
    [TestCase(3, 0.3, 0.5)]
    [Category("Slow"), Explicit]
    public void Paths_leave_a_slab_as_its_ordinates_do(int dimension, double start, double rotation)
    {
        var robot = new Robot(Catalogue.Motif1(3 * c + 1, 2, Turn.Uniform), 1 + c, rotationalDiffusivity: rotation);
        Study In(Formula field) =>
            new(robot, Slab(dimension, field), Start.At([.. new[] { start, 0.4, 0.5 }.Take(dimension)]));
        var wanted = MasterEquation.Exit(In(x), tolerance: 2e-4);
        var found = Paths(In(AlongBothAxes(x)), tolerance: 4e-3).Solve(progress: null);

        Assert.That(found.Run.Converged, found.Run.ToString());
        ShouldBeWithinError(found.Totals.WallMoment, wanted.MeanTime.Value, found);
        ShouldBeWithinError(found.Totals.Walls[(int)Side.XHigh], wanted.Probabilities[Side.XHigh].Value, found);
    }

    /// <summary>Robots fly straight out from the centre of a disc, in which they are caught at the rate 2.</summary>
    [Test, Category("Slow"), Explicit]
    public void Paths_are_captured_only_up_to_a_curved_jump()
    {
        const double Radius = 0.3;
        var robot = new Robot(Motif.Empty.Transition("run", "caught", 2 * c), PerState.Of(("run", 1), ("caught", 0)));
        var arena = Arena.Plane(1, 1, Step(Radius * Radius - Pow(x - 0.5, 2) - Pow(y - 0.5, 2)), Wall.Absorbing);
        var found = Paths(new(robot, arena, Start.At(0.5, 0.5).InState("run")), 1e-3).Solve(progress: null);

        double escaping = Math.Exp(-2 * Radius);
        ShouldBeWithinError(found.Totals.Captured[0], 1 - escaping, found);
        ShouldBeWithinError(found.Totals.CaptureMoments[0], (1 - escaping) / 2 - Radius * escaping, found);
        ShouldBeWithinError(found.Totals.WallMoment, escaping * 2 * Math.Asinh(1) / Math.PI, found);
    }

    [Test]
    public void Paths_give_no_totals_if_none_has_met_an_outcome()
    {
        var motif = Catalogue.Memoryless(1, Turn.Uniform);
        var arena = Arena.Plane(3, 0.1, x, Wall.Absorbing);
        var paths = Paths(new(new(motif, speed: 0.01), arena, Start.At(0.05, 0.05)), tolerance: 0.9);
        Assert.That(paths.Solve(progress: null), Is.Null);
    }

    [Test, Category("Slow"), Explicit]
    public void A_cube_with_long_runs_is_left_evenly_from_its_centre()
    {
        var robot = new Robot(Catalogue.Memoryless(1, Turn.Uniform), speed: 3);
        var arena = Slab(3, x).WithWalls(Axis.Y, Wall.Absorbing, Wall.Absorbing);
        var exits = MasterEquation.Exit(
            new(robot, arena.WithWalls(Axis.Z, Wall.Absorbing, Wall.Absorbing), Start.At(0.5, 0.5, 0.5))
        );

        Assert.That(exits.Run.Converged, exits.Run.ToString());
        Assert.That(exits.Run.Cells, Is.Empty);
        Assert.That(exits.Probabilities.Values.Select(side => side.Value), Is.All.EqualTo(1.0 / 6).Within(0.1).Percent);
    }

    /// <summary>
    /// After many runs the density is a sine series along x, as if the walls lay π/4 runs further out.
    /// </summary>
    [Test, Category("Slow"), Explicit]
    public void A_late_density_between_absorbing_walls_is_within_its_error()
    {
        const double Run = 2e-3;
        const double Time = 2e4;
        const int Bins = 4;
        var robot = new Robot(Catalogue.Memoryless(1, Turn.Uniform), speed: Run);
        var evolution = MasterEquation.Evolve(new(robot, Slab(2, x), Start.At(0.3, 0.6)), [Time], 5e-3, [Bins]);

        // The modes are cos(k·(x + beyond) − phase), and their antiderivatives give the bins.
        double[] Along(double start, double beyond, double phase, double mean)
        {
            double Term(int mode, int bin)
            {
                double wave = mode * Math.PI / (1 + 2 * beyond);
                double Angle(double place) => wave * (place + beyond) - phase;
                double amplitude = 2 * Math.Cos(Angle(start)) * Math.Exp(-Run * Run / 2 * wave * wave * Time);
                double rise = Math.Sin(Angle((bin + 1.0) / Bins)) - Math.Sin(Angle((double)bin / Bins));
                return amplitude * rise / (mode * Math.PI);
            }
            double InBin(int bin) => mean / Bins + Enumerable.Range(1, 20).Sum(mode => Term(mode, bin));
            return [.. Enumerable.Range(0, Bins).Select(InBin)];
        }
        double[] alongX = Along(0.3, beyond: Math.PI / 4 * Run, phase: Math.PI / 2, mean: 0);
        double[] alongY = Along(0.6, beyond: 0, phase: 0, mean: 1);
        var density = evolution.Densities[0];
        double[] masses = [.. density.Values.Select(value => value / (Bins * Bins))];
        Assert.That(
            ProbabilityVector.Distance(masses, WindowGrid.Product([alongX, alongY])),
            Is.LessThan(density.Run.ErrorEstimate)
        );
    }
}

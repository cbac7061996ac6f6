using MathNet.Numerics;
using static MarkovianRobots.Tests.SimulationHelpers;

namespace MarkovianRobots.Tests;

/// <summary>Simulated robots against results that are known exactly.</summary>
public class ExactSimulationTests
{
    [Test]
    public void The_telegraph_propagator_with_its_fronts([Values] bool scalar)
    {
        var study = new Study(new Robot(Catalogue.Memoryless(2), 1), Arena.Line(2, 0), Start.At(1));
        var evolution = Simulation.Evolve(study, [0.55], [20], new() { Scalar = scalar, Robots = 200_000 });
        ShouldFollow(evolution.Densities[0], ExactTests.Telegraph(2, 0.55, 20));
    }

    [Test]
    public void The_propagator_in_the_plane([Values] Method method)
    {
        const double Rate = 30;
        const double Time = 0.6;

        // Fourteen strips of width 0.1, with the start in the middle. No robot reaches the outermost two.
        double[] innerEdges = [.. Enumerable.Range(0, 10).Select(i => ShareLeftOf(0.1 * i - 0.5, Rate, Time))];
        double leftTail = innerEdges[0];
        double[] shareBelow = [0, 0, .. innerEdges, 1 - leftTail, 1, 1];
        double[] exact = [.. shareBelow.Zip(shareBelow.Skip(1), (left, right) => right - left)];

        var robot = new Robot(Catalogue.Memoryless(Rate, Turn.Uniform), 1);
        var study = new Study(robot, Arena.Plane(1.4, 1, 0), Start.At(0.7, 0.5));
        var density = new Query(false, [Time], 1e-5, [14, 1]).Ask(study, method).Densities[0];
        if (method == Method.Simulation)
        {
            ShouldFollow(density, exact);
            return;
        }
        double distance = Distance(density.Values.Select(value => value / 10), exact);
        Assert.That(distance, method == Method.Master ? Is.LessThan(1e-5) : Is.InRange(0.005, 0.05));
    }

    [Test]
    public void The_mean_square_displacement_of_run_and_tumble([Values(1, 2, 3)] int dimension)
    {
        const double Speed = 1.5;
        const double Persistence = 1 / (2 * 0.7);
        double[] times = [0.3, 2, 20];
        var study = new Study(new Robot(Catalogue.Memoryless(2, Turn.MeanCosine(0.3)), Speed), OpenSpace(dimension));

        var found = Simulation.MeanSquareDisplacement(study, times, new() { Robots = 10_000 });

        foreach (var (estimate, time) in found.Zip(times))
        {
            double scaledTime = time / Persistence;
            double exact = 2 * Speed * Speed * Persistence * Persistence * (scaledTime - 1 + Math.Exp(-scaledTime));
            ShouldMatch(estimate, exact, 0.02 * estimate.Value);
        }
    }

    [TestCase(2)]
    [TestCase(3, Category = "Slow", Explicit = true)]
    public void Headings_decorrelate_at_the_rate_of_rotational_diffusion(int dimension)
    {
        // Two very short steps show the headings at t = 0 and at t = 1.
        static double Correlation(Track track) =>
            track.Axes.Sum(along => (along[1] - along[0]) * (along[3] - along[2]) * 1e12);
        var study = new Study(new Robot(Motif.Empty.State("swim"), 1, 0, 0.4), OpenSpace(dimension));

        var tracks = Simulation.Tracks(study, [0, 1e-6, 1, 1 + 1e-6], new() { Robots = 20_000 });

        ShouldMatch(Estimate.MeanOf(tracks.Select(Correlation)), Math.Exp(-(dimension - 1) * 0.4), 0.005);
    }

    [Test]
    public void Run_times_match_their_distribution()
    {
        var study = new Study(new Robot(Catalogue.Adaptive(3, 1, 10), 1), OpenSpace(1));

        var runs = Simulation.RunTimes(study, 100, [0.5], new() { Robots = 1024 });

        ShouldMatch(runs.Mean, 1.1, 0.005);
        ShouldMatch(runs.Variance, 1.01, 0.02);
        ShouldMatch(runs.Survival[0], (10 * Math.Exp(-0.5) - Math.Exp(-5)) / 9, 0.003);
    }

    [Test]
    public void Flights_longer_than_the_box_fold_correctly(
        [Values(Wall.Reflecting, Wall.Periodic)] Wall walls,
        [Values] bool scalar
    )
    {
        // Without turns a robot is at ±7.3 from its start: at 0.45 or 0.95 between mirrors, at 0.55 or 0.95 on a ring.
        int[] expectedBins = walls == Wall.Reflecting ? [4, 9] : [5, 9];
        var study = new Study(new Robot(Motif.Empty.State("fly"), 1), Arena.Line(1, 0, walls), Start.At(0.25));

        var density = Simulation.Evolve(study, [7.3], [10], new() { Scalar = scalar, Robots = 1000 }).Densities[0];

        var occupiedBins = density.Values.Index().Where(bin => bin.Item > 0).Select(bin => bin.Index);
        Assert.That(occupiedBins, Is.EqualTo(expectedBins));
    }

    [Test]
    public void The_papers_fixed_steps_converge_to_the_exact_result()
    {
        var study = new Study(new Robot(Catalogue.Memoryless(4), 1), OpenSpace(1));

        // Steps of h with reversal probability p = 4h give the long-time diffusion h(1 − p)/(2p), not the exact 1/8.
        foreach (double step in new[] { 0.1, 0.02 })
        {
            double correlation = 1 - 2 * (4 * step);
            double steps = 10 / step;
            double diffusive = steps * (1 + correlation) / (1 - correlation);
            double transient = 2 * correlation * (1 - Math.Pow(correlation, steps)) / Math.Pow(1 - correlation, 2);

            var found = Simulation.MeanSquareDisplacement(study, [10], FixedSteps(step) with { Robots = 8000 });

            ShouldMatch(found[0], step * step * (diffusive - transient), 0.05);
        }
        Refused(() => Simulation.Evolve(study, [1], null, FixedSteps(0.3)), "no probability");
    }

    private static SimulationOptions FixedSteps(double step) =>
        new() { Scheme = SimulationScheme.FixedStep, TimeStep = step };

    /// <summary>Every bin is within 4.5 standard errors of its exact share.</summary>
    private static void ShouldFollow(Density density, IEnumerable<double> shares)
    {
        double Score(double share, int bin) =>
            Math.Abs(density.Values[bin] - share / density.Binning.BinVolume) / density.StandardErrors[bin];
        Assert.That(shares.Select(Score), Is.All.LessThan(4.5));
    }

    /// <summary>
    /// For uniform turns in the plane at unit speed, the share inside the radius r is 1 − exp(−λ(t − √(t² − r²))). Left
    /// of a line lies, of each ring that the line cuts, one arc.
    /// </summary>
    private static double ShareLeftOf(double edge, double rate, double time)
    {
        // A ring is named by its depth √(t² − r²).
        double LeftInRing(double depth)
        {
            double radius = Math.Sqrt(time * time - depth * depth + 1e-300);
            double arc = 1 - Math.Acos(Math.Clamp(edge / radius, -1, 1)) / Math.PI;
            return rate * Math.Exp(-rate * (time - depth)) * arc;
        }

        double deepestCut = Math.Sqrt(time * time - edge * edge);
        double inCutRings = Integrate.DoubleExponential(LeftInRing, 0, deepestCut, 1e-11);
        double inWholeRings = edge > 0 ? 1 - Math.Exp(-rate * (time - deepestCut)) : 0;
        return inCutRings + inWholeRings;
    }

    // The angle between two successive steps is Gaussian, with the variance (4/3)·Dr·τ.
    [Test]
    public void Tracks_with_rotational_diffusion_turn_by_Gaussian_angles()
    {
        const double FrameTime = 0.1;
        const double Rotation = 0.05;
        var robot = new Robot(Catalogue.Memoryless(0, Turn.Uniform), speed: 1, rotationalDiffusivity: Rotation);
        var times = Enumerable.Range(0, 1000).Select(frame => frame * FrameTime);
        var tracks = Simulation.Tracks(new(robot, Arena.Plane(1, 1, 0, Wall.Periodic)), times);

        static IEnumerable<double> Changes(IEnumerable<double> values) => values.Skip(1).Zip(values, (b, a) => b - a);
        static IEnumerable<double> Angles(Track track) =>
            Changes(Changes(track.Coordinates(Axis.Y)).Zip(Changes(track.Coordinates(Axis.X)), Math.Atan2));
        double[] squares =
        [
            .. tracks.SelectMany(Angles).Select(angle => Math.Pow(Math.IEEERemainder(angle, Math.Tau), 2)),
        ];

        Assert.That(squares.Average(), Is.EqualTo(4 * Rotation * FrameTime / 3).Within(6).Percent);
        Assert.That(
            squares.Average(square => square * square) / Math.Pow(squares.Average(), 2),
            Is.EqualTo(3).Within(0.3)
        );
    }

    [Test]
    public void A_robot_that_only_diffuses_has_tracks_whatever_its_rotational_diffusivity()
    {
        var robot = new Robot(
            Catalogue.Memoryless(1, Turn.Uniform),
            speed: 0,
            diffusivity: 0.5,
            rotationalDiffusivity: 1
        );
        var tracks = Simulation.Tracks(
            new(robot, Arena.Plane(1, 1, 0, Wall.Periodic)),
            [0, 1],
            new() { Robots = 2000 }
        );

        // 2·D0·t along one axis.
        var squares = tracks.Select(track => Math.Pow(track.Coordinates()[1] - track.Coordinates()[0], 2));
        ShouldMatch(Estimate.MeanOf(squares), 1, mostError: 0.05);
    }
}

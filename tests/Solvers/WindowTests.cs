using MathNet.Numerics.Integration;

namespace MarkovianRobots.Tests;

/// <summary>The master equation in time along two or three axes, against exact results.</summary>
public class WindowTests
{
    private static Robot Tumbling(double rate, double speed = 1) =>
        new(Motif.Empty.Transition("run", "run", rate, Turn.Uniform), speed);

    /// <summary>
    /// The masses in the bins of the unit square, from its centre at unit speed, before any wall is met.
    /// </summary>
    private static double[] Propagator(double rate, double time, int bins, int rays)
    {
        // The mass within a radius, the front's included, is 1 − exp(−λ·(t − s)) for s = √(t² − r²).
        double Within(double radius) =>
            radius >= time ? 1 : 1 - Math.Exp(-rate * (time - Math.Sqrt(time * time - radius * radius)));

        // The mass between the centre and a corner, with a sign, summed over rays.
        double UpTo(int i, int j)
        {
            double width = (double)i / bins - 0.5;
            double height = (double)j / bins - 0.5;
            double Along(int ray)
            {
                var (sin, cos) = double.SinCosPi((ray + 0.5) / rays / 2);
                return Within(Math.Min(Math.Abs(width) / cos, Math.Abs(height) / sin));
            }
            return Math.Sign(width * height) * Enumerable.Range(0, rays).Average(Along) / 4;
        }
        double[] corners =
        [
            .. Enumerable.Range(0, (bins + 1) * (bins + 1)).Select(n => UpTo(n / (bins + 1), n % (bins + 1))),
        ];
        double MassIn(int bin)
        {
            int low = bin + bin / bins;
            return corners[low] - corners[low + 1] - corners[low + bins + 1] + corners[low + bins + 2];
        }
        return [.. Enumerable.Range(0, bins * bins).Select(MassIn)];
    }

    /// <summary>With the first radius, the front touches the edges of four bins.</summary>
    [TestCase(0.25, 0.04)]
    [TestCase(0.25, 1e-3, Category = "Slow", Explicit = true)]
    [TestCase(0.41, 1e-3, Category = "Slow", Explicit = true)]
    public void A_point_in_the_plane_spreads_as_the_exact_propagator(double time, double tolerance)
    {
        const double Rate = 4;
        const int Bins = 8;
        var study = new Study(Tumbling(Rate), Arena.Plane(1, 1, x), Start.At(0.5, 0.5));
        var density = MasterEquation.Evolve(study, [time], tolerance, [Bins]).Densities[0];
        double[] exact = Propagator(Rate, time, Bins, rays: (int)(100 / tolerance));

        double error = density.Values.Select((value, bin) => Math.Abs(value / (Bins * Bins) - exact[bin])).Sum();
        Assert.That(error, Is.LessThan(density.ErrorEstimate).And.LessThan(tolerance));
        Assert.That(density.Run.Converged);

        var ways = new WindowWays(study, time, Bins);
        var onElements = ways.OnElements(3 * tolerance);
        double ofElements = ways.Total(onElements.Values).Select((mass, bin) => Math.Abs(mass - exact[bin])).Sum();
        Assert.That(ofElements, Is.LessThan(onElements.Error));
    }

    /// <summary>The estimate of paths is statistical, with a margin of three standard deviations.</summary>
    [Test]
    [Category("Slow"), Explicit]
    public void The_error_of_paths_seldom_exceeds_its_estimate([Values(6, 16)] int bins)
    {
        double ErrorOverEstimate(int trial)
        {
            double time = 0.1 + 0.01 * trial;
            double rate = 2 + trial % 7 * 3;
            var ways = new WindowWays(new(Tumbling(rate), Arena.Plane(1, 1, x), Start.At(0.5, 0.5)), time, bins);
            var found = ways.OnPaths(0.01);
            return ProbabilityVector.Distance(ways.Total(found.Values), Propagator(rate, time, bins, rays: 2000))
                / found.Error;
        }
        double[] ratios = [.. Enumerable.Range(0, 40).Select(ErrorOverEstimate)];
        Assert.That(ratios.Count(ratio => ratio > 1), Is.LessThanOrEqualTo(3));
        Assert.That(ratios, Is.All.LessThan(1.3));
        Assert.That(ratios.Average(), Is.GreaterThan(0.4));
    }

    /// <summary>Without turns, a wave decays as J0(kvt) in the plane, and as sin(kvt)/kvt in space.</summary>
    [TestCase(2)]
    [TestCase(3)]
    public void A_wave_of_straight_swimmers_has_its_exact_density_and_current(int dimension)
    {
        const double Time = 0.8;
        const int Bins = 4;
        var start = Start.FromDensity(1 + Cos(Pi * x) * Cos(Pi * y));
        var study = new Study(Tumbling(rate: 1e-12), SolverHelpers.Cube(dimension, x), start);
        var density = MasterEquation.Evolve(study, [Time], 1e-4, dimension == 2 ? [Bins] : [Bins, Bins, 1]).Densities[
            0
        ];

        // The mean over the angle between the heading and the wave.
        double phase = Math.Sqrt(2) * Math.PI * Time;
        double Mean(Func<double, double> ofCosine) =>
            GaussLegendreRule.Integrate(u => ofCosine(dimension == 2 ? double.CosPi(u) : 2 * u - 1), 0, 1, 32);
        double height = Mean(cosine => Math.Cos(phase * cosine));
        double flow = Mean(cosine => cosine * Math.Sin(phase * cosine)) / Math.Sqrt(2);
        double[] Rises(Func<double, double> wave) =>
            [
                .. Enumerable
                    .Range(0, Bins)
                    .Select(bin => (wave((bin + 1.0) / Bins) - wave((double)bin / Bins)) * Bins / Math.PI),
            ];
        double[] cosines = Rises(double.SinPi);
        double[] wanted = [.. cosines.SelectMany(a => cosines.Select(b => 1 + height * a * b))];
        double[] current = [.. Rises(at => -double.CosPi(at)).SelectMany(a => cosines.Select(b => flow * a * b))];

        Assert.That(Distance(density.Values, wanted), Is.LessThan(density.ErrorEstimate).And.LessThan(1e-4));
        Assert.That(density.Current(Axis.X), Is.EqualTo(current).Within(1e-3));
        Assert.That(
            density.PeakContrast,
            Is.EqualTo((1 + Math.Abs(height)) / (1 - Math.Abs(height))).Within(1).Percent
        );
    }

    [Test]
    public void Constants_that_are_formulas_act_as_their_values()
    {
        IReadOnlyList<double> Solve(Formula rate, Formula meanCosine)
        {
            var robot = new Robot(Motif.Empty.Transition("run", "run", rate, Turn.MeanCosine(meanCosine)), 1);
            var study = new Study(robot, Arena.Plane(1, 1, 0), Start.FromDensity(1 + Cos(Pi * x) * Cos(Pi * y)));
            return MasterEquation.Evolve(study, [0.5], 1e-3, [4]).Densities[0].Values;
        }

        // Turns by a mean cosine near one hardly act, however many there are.
        Assert.That(Solve(Pi, 0), Is.EqualTo(Solve(Sqrt(Pi * Pi), 0)).Within(1e-9));
        Assert.That(Solve(3, 0.9999), Is.EqualTo(Solve(1e-9, 0)).Within(1e-3));
    }

    /// <summary>The spread is a small part of the arena, and crosses its seams.</summary>
    [Test]
    public void After_many_runs_a_point_has_become_a_gaussian()
    {
        const double Rate = 1000;
        const double Time = 0.4;
        const int Bins = 24;
        var study = new Study(Tumbling(Rate), Arena.Plane(1, 1, 0, Wall.Periodic), Start.At(0.01, 0.98));
        var density = MasterEquation.Evolve(study, [Time], 2e-3, [Bins]).Densities[0];

        double deviation = Math.Sqrt((Time - 1 / Rate) / Rate);
        double[] Along(double centre) =>
            BinMeans(
                at => MathNet.Numerics.Distributions.Normal.PDF(0, deviation, Math.IEEERemainder(at - centre, 1)),
                Bins
            );
        double[] wanted = [.. Along(0.01).SelectMany(a => Along(0.98).Select(b => a * b))];

        // The Gaussian itself is off by the order of 1/λt.
        Assert.That(Distance(density.Values, wanted), Is.LessThan(density.ErrorEstimate + 1 / (Rate * Time)));
        Assert.That(density.PeakPosition, Is.EqualTo(new[] { 0.01, 0.98 }).Within(2e-3));
        Assert.That(density.Run.Converged);
    }

    [Test]
    [Category("Slow"), Explicit]
    public void The_result_does_not_depend_on_the_threads()
    {
        IReadOnlyList<double> On(int threads) =>
            MasterEquation.Evolve(Case("drop"), [0.3], 0.03, [10], new() { Threads = threads }).Densities[0].Values;
        Assert.That(On(3), Is.EqualTo(On(1)));
    }

    [Test]
    [Category("Slow"), Explicit]
    public void Too_little_effort_is_reported()
    {
        var run = MasterEquation.Evolve(Case("drop"), [0.3], 1e-6, [10], new() { Effort = 1e-3 }).Run;
        Assert.That(run.Converged, Is.False);
        Assert.That(run.Warnings[0], Does.Contain("was not reached"));
    }

    [Test]
    public void The_kernel_along_an_axis_equals_its_matrix([Values(1, 8, 40)] int stride, [Values(8, 48)] int length)
    {
        const int Lines = 3;
        var random = new Random(1);
        var matrix = new SparseAxisMatrix(length, length);
        for (int entry = 0; entry < 4 * length; entry++)
            matrix.Add(random.Next(length), random.Next(length), random.NextDouble());
        double[] block = [.. Enumerable.Range(0, Lines * length * stride).Select(_ => random.NextDouble())];

        var memory = new BlockMemory();
        var kernel = new AxisKernel(memory, matrix, factor: 1, stride, block.Length);
        int source = memory.Keep(block);
        int target = memory.Reserve(block.Length);
        memory.Allocate();
        kernel.Add(target, source);
        Assert.That(memory.At(target, block.Length).ToArray(), Is.EqualTo(matrix.Apply(block, Lines)).Within(1e-13));
    }

    /// <summary>A smaller number would make the time steps unstable.</summary>
    [Test]
    public void A_level_bounds_the_wave_numbers_of_its_elements([Range(0, 4)] int index)
    {
        var level = WindowLevel.Of(index, isBehindFront: false);
        var window = new WindowAxis(0, 2, [0, 1, 2], new(GridEdge.Absorb, GridEdge.Absorb), Cuts: []);
        var second = new StaggeredAxis(window, level, isInner: false, diffuses: true).SecondOfEven;
        double[] wave = [.. Enumerable.Range(0, second.Columns).Select(node => Math.Sin(node * node + 1))];
        double largest = 0;
        for (int i = 0; i < 500; i++)
        {
            wave = second.Apply(wave);
            largest = Math.Sqrt(Vectors.Dot(wave, wave));
            Vectors.Scale(wave, 1 / largest, wave);
        }
        Assert.That(Math.Sqrt(largest), Is.InRange(0.98 * level.WaveNumber, level.WaveNumber));
    }
}

using System.Numerics;
using MarkovianRobots.Benchmarks;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots.Tests;

/// <summary>The theory that a fit matches: the means of its probes in a flat field.</summary>
public class ScatteringTests
{
    private const double FrameTime = 0.25;

    private static readonly Workforce OneThread = new(1, CancellationToken.None);

    [Test]
    public void The_matrix_product_equals_the_plain_one_at_every_size()
    {
        for (int size = 1; size <= 21; size++)
        {
            var left = CreateMatrix.Random<double>(size, size, seed: size);
            var right = CreateMatrix.Random<double>(size, size, seed: -size);
            var product = new SquareMatrix(size);
            product.SetProduct(Copy(left), Copy(right));
            var found = CreateMatrix.Dense(size, size, (row, column) => product[row, column]);
            Assert.That((found - left * right).FrobeniusNorm(), Is.LessThan(1e-12));

            var row = new double[size];
            Copy(right).MultiplyRow(left.Row(0).ToArray(), row);
            Assert.That(row, Is.EqualTo((left * right).Row(0).ToArray()).Within(1e-12));
        }
    }

    [Test]
    public void One_step_has_the_scattering_function_of_the_telegraph_process()
    {
        const double Rate = 1.5;
        var (probes, means) = Predicted(new(Catalogue.Memoryless(Rate), speed: 2), dimension: 1);
        foreach (var pattern in probes.Patterns.Where(pattern => pattern.Shape.Factors is [1]))
        {
            double time = pattern.Span * FrameTime;
            double Exact(double k)
            {
                var frequency = Complex.Sqrt(4 * k * k - Rate * Rate);
                var waves = Complex.Cos(frequency * time) + Rate * Complex.Sin(frequency * time) / frequency;
                return Math.Exp(-Rate * time) * waves.Real;
            }
            Assert.That(Of(pattern, means), Is.EqualTo(pattern.WaveNumbers.Select(Exact)).Within(1e-6));
        }
    }

    // For straight runs every sum of steps is Σ a_j times one step.
    [TestCase(2)]
    [TestCase(3)]
    public void Straight_runs_give_the_isotropic_wave_damped_by_diffusion_and_noise(int dimension)
    {
        const double Diffusivity = 0.002;
        const double NoiseVariance = 0.0005;
        var robot = new Robot(Catalogue.Memoryless(0, Turn.Uniform), speed: 2, Diffusivity);
        var (probes, means) = Predicted(robot, dimension, NoiseVariance);
        foreach (var pattern in probes.Patterns)
        {
            int[] factors = pattern.Shape.Factors;
            double time = pattern.StepFrames * FrameTime;
            double weights = factors.Append(0).Zip(factors.Prepend(0), (a, b) => Math.Pow(a - b, 2)).Sum();
            double variance = 2 * Diffusivity * time * factors.Sum(a => a * a) + NoiseVariance * weights;
            double Exact(double k)
            {
                double phase = Math.Abs(k * 2 * time * factors.Sum());
                double wave = dimension == 2 ? SpecialFunctions.BesselJ(0, phase) : Trig.Sinc(phase / Math.PI);
                return wave * Math.Exp(-variance * k * k / 2);
            }
            Assert.That(Of(pattern, means), Is.EqualTo(pattern.WaveNumbers.Select(Exact)).Within(1e-4));
        }
    }

    [TestCase(1, 1, 0)]
    [TestCase(2, 2, 0)]
    [TestCase(3, 3, 0)]
    [TestCase(3, 2, 0)]
    [TestCase(2, 2, 0.1)]
    public void The_probes_of_independently_simulated_tracks_have_the_predicted_means(
        int dimension,
        int axes,
        double spread
    )
    {
        double flick = dimension == 1 ? 180 : 70;
        var swimmer = new Swimmer(
            Box: [.. Enumerable.Repeat(1e4, dimension)],
            Speeds: [2, 0.8],
            Transitions: [new(0, 1, _ => 1.5, _ => Math.PI), new(1, 0, _ => 3, _ => double.DegreesToRadians(flick))],
            RateBound: 3
        )
        {
            Diffusivity = 0.004,
            SpeedSpread = spread,
        };
        var turn = dimension == 1 ? Turn.Reverse : Turn.Angle(flick);
        var motif = Motif.Empty.Transition("1", "2", 1.5, Turn.Reverse).Transition("2", "1", 3, turn);
        double meanFactor = Math.Exp(spread * spread / 2);
        var robot = new Robot(motif, PerState.Of(("1", 2 * meanFactor), ("2", 0.8 * meanFactor)), 0.004);
        var microscope = new Microscope(FrameTime, Noise: 0.03) { Axes = axes };
        var tracks = microscope.Film(swimmer, points: 12_000, seed: 1).ConvertAll(filmed => filmed.Track);

        var study = new Study(robot, Flat(dimension));
        var data = new FitData(tracks, reading: null, study.Arena);
        var measured = new Evidence(ProbeLayout.Sharp(data, [study]), data.Tracks, OneThread);
        double[][] parts = measured.GroupResiduals(measured.Predict(new(study, 0.03 * 0.03, spread * spread)));

        double Deviations(int probe) =>
            parts.Sum(part => part[probe]) / Math.Sqrt(parts.Sum(part => Math.Pow(part[probe], 2)));
        Assert.That(measured.Layout.Count, Is.GreaterThan(40));
        Assert.That(Enumerable.Range(0, measured.Layout.Count).Select(Deviations), Has.All.InRange(-4.5, 4.5));
    }

    private static Arena Flat(int dimension) =>
        new(Domain.Box([.. Enumerable.Repeat(1e4, dimension)], Wall.Reflecting), 0);

    private static double[] Of(Pattern pattern, double[] means) =>
        means[pattern.FirstProbe..(pattern.FirstProbe + pattern.Rungs.Length)];

    private static (ProbeSet Probes, double[] Means) Predicted(Robot robot, int dimension, double noiseVariance = 0)
    {
        var study = new Study(robot, Flat(dimension));
        var times = Enumerable.Range(0, 40).Select(frame => frame * FrameTime);
        var data = new FitData(Simulation.Tracks(study, times, new() { Robots = 40 }), reading: null, study.Arena);
        var evidence = new Evidence(ProbeLayout.Sharp(data, [study]), data.Tracks, OneThread);
        return (evidence.Layout.Blocks[0].Probes, evidence.Predict(new(study, noiseVariance, SpreadVariance: 0)));
    }

    private static SquareMatrix Copy(Matrix<double> matrix)
    {
        var copy = new SquareMatrix(matrix.RowCount);
        foreach (var (row, column, entry) in matrix.EnumerateIndexed())
            copy[row, column] = entry;
        return copy;
    }
}

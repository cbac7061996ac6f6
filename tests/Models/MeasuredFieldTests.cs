namespace MarkovianRobots.Tests;

/// <summary>How samples meet the walls, how they are smoothed, and what bounds their table.</summary>
public class MeasuredFieldTests
{
    private static double[] Centres(int count) => [.. Enumerable.Range(0, count).Select(i => (i + 0.5) / count)];

    /// <summary>The edges of so many equal cells from 0 to 1.</summary>
    private static double[] Edges(int cells) => [.. Enumerable.Range(0, cells + 1).Select(i => (double)i / cells)];

    private static Formula Sampled(double[] places, Func<double, double> field) =>
        Field.FromArray(places, [.. places.Select(field)]);

    [TestCase(1, new[] { 0.125, 0.375, 0.625, 0.875 }, "pixel centres")]
    [TestCase(1, new[] { 0.167, 0.5, 0.833 }, "pixel centres")]
    [TestCase(0.9, new[] { 0.125, 0.375, 0.625, 0.875 }, "pixel centres")]
    [TestCase(1, new[] { 0, 0.99999994 }, "rounding")]
    [TestCase(2 * Math.PI, new[] { 0, 3.142, 6.283 }, "rounding")]
    public void Pixels_and_rounded_ends_reach_the_walls(double length, double[] places, string note)
    {
        var arena = Arena.Line(length, Sampled(places, at => at));
        Assert.That(arena.FieldAt([length]), Is.EqualTo(places[^1]));
        Assert.That(arena.FieldReadings.Single().Notes.Single(), Does.Contain(note));
    }

    [TestCase(1, new[] { 0, 0.9 })]
    [TestCase(1, new[] { 0, 0.4, 0.8 })]
    [TestCase(1, new[] { 0, 0.5, 0.999 })]
    [TestCase(1, new[] { 0.125, 0.375, 0.625 })]
    [TestCase(1, new[] { 0.125, 0.2, 0.625, 0.875 })]
    [TestCase(1.4, new[] { 0.0, 1 })]
    public void A_table_that_ends_short_is_refused(double length, double[] places) =>
        Refused(() => Arena.Line(length, Sampled(places, at => at)), "covers x from");

    [Test]
    public void Pixels_are_joined_across_a_periodic_wall()
    {
        var ring = Arena.Line(1, Sampled(Centres(4), at => at), Wall.Periodic);
        Assert.That(new[] { ring.FieldAt([0]), ring.FieldAt([1]) }, Is.All.EqualTo(0.5));
        Assert.That(ring.WithWalls(Axis.X, Wall.Reflecting, Wall.Reflecting).FieldAt([0]), Is.EqualTo(0.125));
    }

    [Test]
    public void Smoothing_leaves_a_ramp_as_it_is_up_to_its_edges([Values(1e-4, 0.03, 0.5)] double length)
    {
        static double Ramp(double across, double up) => 2 * across - 3 * up;

        double[] even = Centres(700);
        double[] uneven = [.. Edges(30).Select(at => Math.Pow(at, 2))];
        var values = new double[even.Length, uneven.Length];
        foreach (var (i, across) in even.Index())
        {
            foreach (var (j, up) in uneven.Index())
                values[i, j] = Ramp(across, up);
        }

        var smoothed = Field.Smooth(Field.FromArray(even, uneven, values), length);
        var arena = Arena.Plane(1, 1, smoothed);
        double[] places = [even[0], 0.01, 0.4, 0.98, even[^1]];
        foreach (double across in places)
        {
            foreach (double up in places)
                Assert.That(arena.FieldAt([across, up]), Is.EqualTo(Ramp(across, up)).Within(1e-12));
        }
    }

    [Test]
    public void The_length_is_a_standard_deviation_and_a_ring_has_no_edge(
        [Values(200, 3000)] int count,
        [Values] bool centred
    )
    {
        const double Length = 0.05;
        const double Wavenumber = 4 * Math.PI;
        static double Wave(double at) => Math.Cos(Wavenumber * at + 1);

        double[] places = centred ? Centres(count) : Edges(count);
        var ring = Arena.Line(1, Field.Smooth(Sampled(places, Wave), Length), Wall.Periodic);

        // A Gaussian damps a wave by exp(−k²σ²/2), and straight lines over steps h miss it by k²h²/8.
        double damping = Math.Exp(-Math.Pow(Wavenumber * Length, 2) / 2);
        int smoothedCells = Math.Min(count, 512);
        double interpolationError = Math.Pow(Wavenumber / smoothedCells, 2) / 8;
        foreach (double at in new[] { 0, 0.01, 0.3, 0.97, 1 })
            Assert.That(ring.FieldAt([at]), Is.EqualTo(damping * Wave(at)).Within(interpolationError));
    }

    [Test]
    public void Smoothing_stays_within_the_range_of_the_samples()
    {
        var bowl = Field.Smooth(Sampled(Centres(100), at => at * at), 0.1);
        Assert.That(Arena.Line(1, bowl).Fields.Only.InitialRange.Low, Is.GreaterThanOrEqualTo(0));
    }

    [Test]
    public void The_bounds_of_a_table_are_its_extremes_at_knots_and_cuts()
    {
        var random = new Random(1);
        double[][] knots =
        [
            [0, 0.1, 0.5, 1],
            [0, 0.5, 1],
            [0, 0.25, 0.5, 0.75, 1],
        ];
        double[] samples = [.. Enumerable.Range(0, 4 * 3 * 5).Select(_ => random.NextDouble())];
        var table = Field.FromGrid(knots, samples).External;

        // Eighths fall on knots, between them, and outside the table.
        Interval RandomSide()
        {
            double oneEnd = random.Next(-1, 10) / 8.0;
            double otherEnd = random.Next(-1, 10) / 8.0;
            return new(Math.Min(oneEnd, otherEnd), Math.Max(oneEnd, otherEnd));
        }

        for (int trial = 0; trial < 300; trial++)
        {
            Interval[] box = [RandomSide(), RandomSide(), RandomSide()];
            double[] values = [.. KnotsAndCuts(knots, box).Select(point => table.Evaluate(point))];
            Assert.That(table.Bounds(box), Is.EqualTo(new Interval(values.Min(), values.Max())));
        }
    }

    /// <summary>The points whose every coordinate is an end of the box or a knot inside it.</summary>
    private static IEnumerable<double[]> KnotsAndCuts(double[][] knots, Interval[] box)
    {
        double[] Along(int axis) => [box[axis].Low, box[axis].High, .. knots[axis].Where(box[axis].Contains)];

        foreach (double across in Along(0))
        {
            foreach (double up in Along(1))
            {
                foreach (double deep in Along(2))
                    yield return [across, up, deep];
            }
        }
    }
}

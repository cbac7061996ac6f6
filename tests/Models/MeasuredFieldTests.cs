namespace MarkovianRobots.Tests;

public class MeasuredFieldTests
{
    private static double[] Centres(int count) => [.. Enumerable.Range(0, count).Select(i => (i + 0.5) / count)];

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
        double[] even = Centres(700);
        double[] uneven = [.. Enumerable.Range(0, 31).Select(i => Math.Pow(i / 30.0, 2))];
        var values = new double[even.Length, uneven.Length];
        foreach (var (i, at) in even.Index())
        {
            foreach (var (j, up) in uneven.Index())
                values[i, j] = 2 * at - 3 * up;
        }

        var arena = Arena.Plane(1, 1, Field.Smooth(Field.FromArray(even, uneven, values), length));
        double[] places = [even[0], 0.01, 0.4, 0.98, even[^1]];
        var errors = from at in places from up in places select arena.FieldAt([at, up]) - (2 * at - 3 * up);
        Assert.That(errors, Is.All.EqualTo(0).Within(1e-12));
    }

    [Test]
    public void The_length_is_a_standard_deviation_and_a_ring_has_no_edge(
        [Values(200, 3000)] int count,
        [Values] bool centred
    )
    {
        const double Length = 0.05,
            Wavenumber = 4 * Math.PI;
        double[] places = centred ? Centres(count) : [.. Enumerable.Range(0, count + 1).Select(i => (double)i / count)];
        var field = Field.Smooth(Sampled(places, at => Math.Cos(Wavenumber * at + 1)), Length);
        var ring = Arena.Line(1, field, Wall.Periodic);

        double damping = Math.Exp(-Math.Pow(Wavenumber * Length, 2) / 2);
        double interpolation = Math.Pow(Wavenumber / Math.Min(count, 512), 2) / 8;
        foreach (double at in new[] { 0, 0.01, 0.3, 0.97, 1 })
            Assert.That(ring.FieldAt([at]), Is.EqualTo(damping * Math.Cos(Wavenumber * at + 1)).Within(interpolation));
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
        var table = Field.FromGrid(knots, [.. Enumerable.Range(0, 60).Select(_ => random.NextDouble())]).External;
        for (int trial = 0; trial < 300; trial++)
        {
            var ends = knots.Select(_ => new[] { random.Next(-1, 10) / 8.0, random.Next(-1, 10) / 8.0 });
            Interval[] box = [.. ends.Select(pair => new Interval(pair.Min(), pair.Max()))];
            IEnumerable<double> Along(int axis) =>
                [box[axis].Low, box[axis].High, .. knots[axis].Where(box[axis].Contains)];

            double[] values =
            [
                .. from i in Along(0) from j in Along(1) from k in Along(2) select table.Evaluate([i, j, k]),
            ];
            Assert.That(table.Bounds(box), Is.EqualTo(new Interval(values.Min(), values.Max())));
        }
    }
}

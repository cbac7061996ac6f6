namespace MarkovianRobots.Tests;

/// <summary>The searches for a formula's extremes and jumps.</summary>
public class FormulaSearchTests
{
    private static Interval[] UnitSquare => [new(0, 1), new(0, 1)];

    [Test]
    public void A_search_finds_a_peak_that_sampling_would_miss()
    {
        var squaredDistance = Pow(x - 0.3137, 2) + Pow(y - 0.7211, 2);
        var formula = x * y + 5 * Exp(-squaredDistance / 1e-12);
        var peak = new Extremes(formula, "x", "y").Largest(UnitSquare);
        Assert.That(peak.Value, Is.EqualTo(5 + 0.3137 * 0.7211).Within(1e-9));
        Assert.That(peak.Bound, Is.InRange(peak.Value, peak.Value + 1e-9));
    }

    // Each falls or rises wherever it is smooth, so a search that is blind to jumps looks only at one end.
    [TestCase("floor(3*c) - 2*c", 0.9, -2.0 / 3, 2.0 / 3)]
    [TestCase("sign(c - 0.3) - c", 1, -1.3, 0.7)]
    [TestCase("sign(max(0, c - 0.3)) - c", 1, -0.3, 0.7)]
    [TestCase("mod(c, 0.37)", 1, 0, 0.37)]
    [TestCase("mod(c + 0.1, 0.7)", 30_000, 0, 0.7)]
    [TestCase("mod(1, c + 0.3)", 0.4, 0, 0.5)]
    public void A_search_sees_across_jumps(string text, double end, double low, double high)
    {
        var range = new Extremes(text, "c").Range([new(0, end)]);
        Assert.That((range.Low, range.High), Is.EqualTo((low, high)).Within(1e-9));
    }

    [TestCase("floor(4*x)", new[] { 0.25, 0.5, 0.75 })]
    [TestCase("mod(x^2, 0.36)", new[] { 0.6, 0.848528137423857 })]
    [TestCase("sign(max(0, x - 0.3)) + sign(min(0, x - 0.6))", new[] { 0.3, 0.6 })]
    [TestCase("mod(floor(2*x) + floor(3*y), 2)", new[] { 0.5 })]
    public void Jumps_along_an_axis_are_found(string text, double[] places)
    {
        var features = new Features([text], ["x", "y"], UnitSquare);
        Assert.That(features.Switches(0, jumpsOnly: true), Is.EqualTo(places).Within(1e-13));
        Assert.That(features.HasLooseJumps, Is.False);
    }

    [TestCase("floor(x + y + 0.5)", true)]
    [TestCase("mod(x - y, 3)", true)]
    [TestCase("sign(x - y)", true)]
    [TestCase("mod(x + y, 3)", false)]
    public void Jumps_across_the_axes_are_noticed(string text, bool loose)
    {
        var features = new Features([text], ["x", "y"], UnitSquare);
        Assert.That(features.HasLooseJumps, Is.EqualTo(loose));
    }
}

using MathNet.Numerics.Integration;

namespace MarkovianRobots.Tests;

/// <summary>Good studies that lie at the edge of what rounding or a series can tell.</summary>
public class FalseRefusalTests
{
    private const double Beta = 5;
    private const double Speed = 0.01;
    private const int Bins = 4;

    [TestCase("1 + 9*(c/0.3)^2.5", "0.3 - 0.1*x", 2.5)]
    [TestCase("1 + 9*sqrt(1 - c)", "0.1*x/0.3", 0.5)]
    [TestCase("1 + 9*c/sqrt(0.3)", "sqrt(0.3 - 0.1*x)", 0.5)]
    [TestCase("1 + 9*sqrt((0.3 - 0.1*c)/0.3)", "x", 0.5)]
    public void Rounding_past_the_edge_of_a_root_is_allowed(string rate, string field, double power)
    {
        var study = Line(rate, field, length: 3);
        ShouldBeExact(study, at => 1 + 9 * Math.Pow(1 - at / 3, power));
        Assert.That(study.Reduce().Behaviour().FieldRange.Low, Is.Zero);

        // The robots' own tape, at the wall.
        var tape = new Rules(study, 0, 0.01, 1).Tape;
        double[][] rates = tape.Evaluate(1, [3], [0], [0], [0]);
        Assert.That(rates[0][0], Is.EqualTo(1).Within(1e-6));
    }

    [Test]
    public void A_delegate_may_round_below_zero()
    {
        var robot = new Robot(Catalogue.Motif1("1 + 9*sqrt(c/0.3)", Beta), Speed);
        var study = new Study(robot, Arena.Line(3, at => 0.3 - 0.1 * at));
        Assert.That(study.Until(0).Range, Is.EqualTo(new Interval(0, 0.3)));
    }

    [Test]
    public void A_field_that_is_switched_on_may_round_below_zero_later()
    {
        var study = Line("1 + sqrt(c)", "(1 - exp(-t))*(0.3 - 0.1*x)", length: 3);
        Assert.That(study.Until(50).Rates[0].Low, Is.EqualTo(1));
        Assert.That(study.Arena.FieldAt([3], 50), Is.Zero);
    }

    [Test]
    public void An_oscillating_field_is_reported_from_zero()
    {
        var behaviour = Line("1 + 9*c", "0.5 + (x - 0.5)*sin(t/10)").Reduce().Behaviour();
        Assert.That(behaviour.FieldRange, Is.EqualTo(new Interval(0, 1)));
    }

    [TestCase("1 + sqrt(c)", "x - 1e-13", "not finite at c = -1e-13")]
    [TestCase("1 + sqrt(1 - c)", "x + 1e-13", "not finite at c = 1")]
    [TestCase("1", "sqrt(1 - 1e-13 - x)", "field is not finite")]
    [TestCase("1 + sqrt(c)", "exp(40*x) - 1.001", "not finite")]
    [TestCase("1e-13*(c - 0.5)", "x", "negative (-5e-14)")]
    public void More_than_rounding_is_refused(string rate, string field, string message) =>
        Refused(() => Line(rate, field), message);

    [Test]
    public void A_tiny_rate_is_a_rate()
    {
        const double Alpha = 5.5e-13;
        const double Diffusion = Speed * Speed * (Alpha * Alpha + Beta * Beta) / (2 * Alpha * Beta * (Alpha + Beta));
        var study = Line("1e-13*(9*c + 1)", "x");
        Assert.That(study.Reduce().At(0.5).Diffusion, Is.EqualTo(Diffusion).Within(1e-8).Percent);
        Assert.That(Diagnosis.Of(study).Warnings, Is.Empty);
    }

    [Test]
    public void Tiny_rates_gather_robots_as_large_ones_do()
    {
        // A slow clock is a fast one in other units of time; the fast exchange in place changes nothing.
        var motif = Catalogue.Motif1("1e-13*(9*c + 1)", 5e-13).Transition("1", "1", 5);
        var slow = new Study(new Robot(motif, 1e-13 * Speed), Arena.Line(1, x));
        ShouldBeExact(slow, at => 9 * at + 1);

        var withLargeRates = MasterEquation.Stationary(Ramp(Speed), 1e-8, [Bins]);
        var withTinyRates = MasterEquation.Stationary(slow, 1e-8, [Bins]);
        Assert.That(withTinyRates.DistanceTo(withLargeRates), Is.LessThan(2e-8));
    }

    [TestCase(Wall.Reflecting)]
    [TestCase(Wall.Periodic)]
    public void A_rate_that_spans_many_decades_relaxes_to_its_stationary_density(Wall walls)
    {
        var arena = Arena.Line(1, "exp(-40*sin(pi*x)^2)", walls);
        var study = new Study(new Robot(Catalogue.Motif1("10*c", Beta), 1), arena);
        var late = FokkerPlanck.Evolve(study, [1000], bins: [Bins]).Densities[0];
        double[] exact = Exact(at => 10 * Math.Exp(-40 * Math.Pow(Math.Sin(Math.PI * at), 2)), 1);
        Assert.That(late.Run.Warnings, Has.All.StartWith("The bins hide"));
        Assert.That(Distance(late.Values, exact), Is.LessThan(1e-6));
    }

    [TestCase("0.1*3 - 0.3")]
    [TestCase("0.3 - 0.1*3")]
    [TestCase("(c + 0.1) - c - 0.1")]
    public void A_rate_of_rounding_errors_is_zero(string rate) => Refused(() => Line(rate, "x").Reduce(), "ballistic");

    [TestCase("(c - 0.3)^2", "x", true)]
    [TestCase("1 - c", "sin(2*x)", true)]
    [TestCase("exp(-40*c)", "x", false)]
    [TestCase("1e-14 + (c - 0.3)^2", "x", false)]
    public void A_rate_vanishes_only_if_it_reaches_zero(string rate, string field, bool vanishes)
    {
        double lowestRate = Line(rate, field).Until(0).Rates[0].Low;
        Assert.That(lowestRate == 0, Is.EqualTo(vanishes));
    }

    [Test]
    public void A_jump_in_a_tiny_rate_is_seen()
    {
        var study = Line("1e-13*(1 + step(c - 0.5))", "x");
        Assert.That(Diagnosis.Of(study).Potential.HasJumps);
    }

    [TestCase("1 + 9*sqrt(c)", "x")]
    [TestCase("1 + 9*c^0.25", "x")]
    [TestCase("9*sqrt(c)", "x")]
    [TestCase("1 + 9*c^(1/3)", "max(0, x - 0.5)")]
    [TestCase("1 + 9*abs(c - 0.5)^0.25", "min(x, 0.5)")]
    [TestCase("1 + 9*sqrt(abs(c - 0.5))", "x")]
    [TestCase("1 + 9*c^0.1", "exp(-100*x^2)")]
    public void A_root_of_c_converges(string rate, string field)
    {
        var study = Line(rate, field);
        var alpha = Formula.Parse(rate).Substitute("c", field);
        ShouldBeExact(study, at => alpha.Evaluate(("x", at)));
        Assert.That(Diagnosis.Of(study).Potential.HasJumps, Is.False);
    }

    [TestCase("sqrt(abs(c - 0.6))")]
    [TestCase("((c - 0.6)^2)^0.25")]
    public void A_cusp_may_cross_a_plane_obliquely(string root)
    {
        var motif = Catalogue.Motif1(1 + 9 * Formula.Parse(root), Beta);
        var study = new Study(new Robot(motif, Speed, rotationalDiffusivity: 1e-12), Arena.Plane(1, 1, x + y));
        Assert.That(study.Features.Refine(0, [0, 1], 0.1, finest: 1e-3), Has.Count.LessThan(100));

        double[] masses = [SquareMass(0.5), SquareMass(1), SquareMass(1), SquareMass(1.5)];
        var found = FokkerPlanck.Stationary(study, bins: [2]);
        Assert.That(found.Run.Converged);
        var exact = masses.Select(mass => mass / masses.Average());
        Assert.That(Distance(found.Values, exact), Is.LessThan(found.Run.ErrorEstimate));
    }

    private static Study Line(string rate, string field, double length = 1) =>
        new(new Robot(Catalogue.Motif1(rate, Beta), Speed), Arena.Line(length, (Formula)field));

    // The reduced stationary density of motif 1, from dΦ = 2β²·dα/((α + β)(α² + β²)).
    private static double Density(double alpha) =>
        (alpha + Beta) / Math.Sqrt(alpha * alpha + Beta * Beta) * Math.Exp(Math.Atan(alpha / Beta));

    // This rule is exact to rounding even with a root at an end.
    private static double Integral(Func<double, double> function, double low, double high) =>
        low < high ? DoubleExponentialTransformation.Integrate(function, low, high, 1e-14) : 0;

    // The mass of a square of side 0.5 under the oblique cusp, given s = x + y at its centre. It is an integral over s
    // with a triangular weight, taken in pieces that end at the kinks.
    private static double SquareMass(double centre)
    {
        const double Side = 0.5;
        const double Cusp = 0.6;

        double Weighted(double s)
        {
            double weight = Side - Math.Abs(s - centre);
            return weight * Density(1 + 9 * Math.Sqrt(Math.Abs(s - Cusp)));
        }

        double[] ends = [centre - Side, centre, centre + Side, Math.Clamp(Cusp, centre - Side, centre + Side)];
        Array.Sort(ends);
        return ends.Zip(ends.Skip(1), (low, high) => Integral(Weighted, low, high)).Sum();
    }

    // The reduced stationary density in each bin, given α as a function of x.
    private static double[] Exact(Func<double, double> alpha, double length)
    {
        double width = length / Bins;
        double Mass(int bin) => Integral(at => Density(alpha(at)), bin * width, (bin + 1) * width);
        double[] masses = [.. Enumerable.Range(0, Bins).Select(Mass)];
        return [.. masses.Select(mass => mass / masses.Sum() / width)];
    }

    private static void ShouldBeExact(Study study, Func<double, double> alpha)
    {
        var found = FokkerPlanck.Stationary(study, 1e-8, [Bins]);
        Assert.That(found.Run.Converged, found.ToString());
        double[] exact = Exact(alpha, study.Arena.Size[0]);
        Assert.That(Distance(found.Values, exact), Is.LessThan(found.Run.ErrorEstimate));
        Assert.That(MasterEquation.Stationary(study, 1e-8, [Bins]).Run.Converged);
    }
}

using FsCheck;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace MarkovianRobots.Tests;

public class FormulaTests
{
    [TestCase("1/2", 0.5)]
    [TestCase("-c^2", -9)]
    [TestCase("2^3^2", 512)]
    [TestCase("2**-1", 0.5)]
    [TestCase("1 - 2 - 3", -4)]
    [TestCase("12/2/3", 2)]
    [TestCase("min(c, 2) + max(c, 2) + abs(-c) + step(0) + step(-1)", 9)]
    [TestCase("2 × c − 1·c²", -3)]
    [TestCase("cos(π) + LN(exp(2)) + 1E-3 + .5", 1.501)]
    [TestCase("c⁻¹*[c + 3] + √4 + 1e−1", 4.1)]
    public void Text_has_its_usual_meaning(string text, double value) => Assert.That(Formula.Parse(text).Evaluate(("c", 3)), Is.EqualTo(value).Within(1e-14));

    [TestCase("9c", "Did you mean 9*c?")]
    [TestCase("2(c + 1)", "Did you mean 2*(...?")]
    [TestCase("0,5*c", "decimals with a point")]
    [TestCase("(c + 1", "closing )")]
    [TestCase("c +", "ends too early")]
    [TestCase("sin c", "in brackets")]
    [TestCase("min(c)", "second argument")]
    [TestCase("1e999", "not a finite number")]
    [TestCase("|c|", "abs(")]
    public void Bad_text_gets_its_place_and_a_remedy(string text, string remedy) => Refused(() => Formula.Parse(text), "at character", remedy);

    [Test]
    public void Depth_is_refused_in_text_and_harmless_in_code()
    {
        Refused(() => Formula.Parse(new string('(', 100_000) + "c"), "nested more than 200");
        Refused(() => Formula.Parse(new string('-', 100_000) + "c"), "nested more than 200");
        var sum = Formula.Parse(string.Join('+', Enumerable.Repeat("c*c", 20_000)));
        Assert.That(Formula.Parse(sum.Derivative("c").ToString()).Evaluate(("c", 1)), Is.EqualTo(40_000));
    }

    [Property(Replay = Seed, MaxTest = 2000)]
    public void Any_text_gives_a_formula_or_our_own_error(NonNegativeInt[] picks)
    {
        string[] pieces = ["c", "1", "2.5", "e", "E", "+", "-", "*", "**", "/", "^", "(", ")", "[", ",", "sin", "min", " ", "²", "⁻", "π", "'", ".", "\0", "\uD800", "é", "_", "√", "9999999999999999999"];
        try
        {
            var formula = Formula.Parse(string.Concat(picks.Take(9).Select(pick => pieces[pick.Get % pieces.Length])));
            Assert.That(formula.ToLatex(), Is.Not.Empty);
        }
        catch (StudyException error)
        {
            Assert.That(error.Remedy, Is.Not.Empty);
        }
    }

    [Property(Replay = Seed, MaxTest = 500, Arbitrary = [typeof(Generators)])]
    public void Printing_and_parsing_round_trips(Formula formula)
    {
        var again = Formula.Parse(formula.ToString());
        Assert.That(again.ToString(), Is.EqualTo(formula.ToString()));
        Assert.That(again.Evaluate(("c", 0.7)), Is.EqualTo(formula.Evaluate(("c", 0.7))));
    }

    [Property(Replay = Seed, MaxTest = 500, Arbitrary = [typeof(Generators)])]
    public void Bounds_hold_every_value(Formula formula, NormalFloat from, PositiveInt width)
    {
        var range = new Interval(from.Get % 4, from.Get % 4 + 1.0 / width.Get);
        var bounds = formula.Bounds(("c", range.Low, range.High));
        double[] values = [.. Enumerable.Range(0, 33).Select(i => formula.Evaluate(("c", range.At(i / 32.0)))).Where(double.IsFinite)];
        if (formula.Nodes.All(node => double.IsFinite(node.Evaluate(("c", range.Middle))))) Assert.That(values, Is.All.InRange(bounds.Low, bounds.High));
    }

    [TestCase("sin(2*c)*cos(c)/tan(c)")]
    [TestCase("tanh(c^3) - exp(-c)*log(c)")]
    [TestCase("sqrt(c)^c + c^2.5 + 2^c")]
    [TestCase("abs(1 - 2*c) + min(c, 1)*max(c^2, 0.1) + step(c)")]
    public void Derivatives_match_differences(string text)
    {
        Formula formula = text, sampled = Formula.Of(value => formula.Evaluate(("c", value)), c);
        double slope = formula.Derivative("c").Evaluate(("c", 0.7));
        Assert.That((formula.Evaluate(("c", 0.700001)) - formula.Evaluate(("c", 0.699999))) / 2e-6, Is.EqualTo(slope).Within(1e-8));
        Assert.That(sampled.Derivative("c").Evaluate(("c", 0.7)), Is.EqualTo(slope).Within(1e-10));
    }

    [Test]
    public unsafe void Vectors_match_their_scalar_twin_at_both_widths([Values("sin(c)", "cos(c)", "tan(c)", "tanh(c)", "exp(c)", "log(c)", "sqrt(c)", "abs(c)", "-c", "step(c)", "min(c, 1)", "max(1, c)", "c^2.5", "abs(c)^0.3", "c^-3", "3*c + 100")] string text)
    {
        var tape = new Tape([text], "c");
        var random = new Random(1);
        double[] points = [0, -0.0, 1, -1, 1e-300, 1e-9, 709, -745, 1e7, 1e300, double.NaN, double.PositiveInfinity, double.NegativeInfinity, Math.PI, 20, -20, .. Enumerable.Range(0, 496).Select(_ => Math.Sinh(12 * random.NextDouble() - 6))];
        var rows = new double[tape.Slots * points.Length];
        points.CopyTo(rows, 0);
        fixed (double* start = rows)
        {
            tape.FillConstants(start, points.Length);
            tape.Run<PortableLanes>(start, points.Length, points.Length);
        }
        void Check(IEnumerable<double> found)
        {
            foreach (var (value, point) in found.Zip(points)) Assert.That(value, Is.EqualTo(tape.Evaluate(point)).Within(text.Contains('^', StringComparison.Ordinal) ? 1e-11 : 2e-13).Percent.Or.EqualTo(tape.Evaluate(point)).Within(1e-13 * (text[0] == '3' ? 1 : 0)), $"at {point}");
        }

        Check(rows.Skip(tape.Outputs[0] * points.Length));
        foreach (int length in Enumerable.Range(1, 17).Append(300).Append(points.Length)) Check(Formula.Parse(text).Evaluate("c", points.AsSpan(0, length)));
    }

    [Test]
    public void A_search_finds_a_peak_that_sampling_would_miss()
    {
        var peak = new Extremes(x * y + 5 * Exp(-(Pow(x - 0.3137, 2) + Pow(y - 0.7211, 2)) / 1e-12), "x", "y").Largest([new(0, 1), new(0, 1)]);
        Assert.That(peak.Value, Is.EqualTo(5 + 0.3137 * 0.7211).Within(1e-9));
        Assert.That(peak.Bound, Is.InRange(peak.Value, peak.Value + 1e-9));
    }

    [Test]
    public void Latex_is_typeset_and_keeps_names_as_text() => Assert.That(Formula.Parse("v0^2*alpha'(c)/(2*my_long_name) - 1e-7*sqrt(Dr)*log(c)").ToLatex(),
        Is.EqualTo(@"\frac{v_{0}^{2}\,\alpha'(c)}{2\,\mathrm{my}_{\mathrm{long\_name}}} - 1 \cdot 10^{ - 7}\,\sqrt{D_{r}}\,\ln(c)"));

    [Test]
    public void A_table_never_overshoots_and_its_vectors_match_its_scalars()
    {
        var random = new Random(2);
        double[] xs = [0, 0.1, 0.15, 0.7, 1], ys = [0, 0.5, 1];
        var values = new double[5, 3, 3];
        for (int i = 0; i < 45; i++) values[i / 9, i / 3 % 3, i % 3] = random.Next(2);
        var tape = new Tape([Field.FromArray(xs, ys, ys, values)], "x", "y", "z");
        double[][] points = [.. Enumerable.Range(0, 3).Select(_ => Enumerable.Range(0, 200).Select(_ => 1.2 * random.NextDouble() - 0.1).ToArray())];
        double[] found = tape.Evaluate(200, points)[0];
        Assert.That(found, Is.All.InRange(0, 1));
        Assert.That(found, Is.EqualTo(Enumerable.Range(0, 200).Select(i => tape.Evaluate(points[0][i], points[1][i], points[2][i]))).Within(1e-14));
        Assert.That(tape.Evaluate(0.15, 0.25, 1), Is.EqualTo((values[2, 0, 2] + values[2, 1, 2]) / 2));
    }
}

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
    [TestCase("floor(2.7) + 10*floor(-0.2) + 100*sign(-c) + 1000*sign(0)", -108)]
    [TestCase("mod(7, c) + 10*mod(-1, c) + 100*mod(1, -c)", -179)]
    [TestCase("floor(log10(1000)) + 4*atan(1)/pi + cosh(log(2)) + 10*sinh(log(2))", 12.75)]
    [TestCase("erf(0.5)", 0.5204998778130465)]
    [TestCase("erfc(10)/2.088487583762545e-45", 1)]
    public void Text_has_its_usual_meaning(string text, double value) =>
        Assert.That(Formula.Parse(text).Evaluate(("c", 3)), Is.EqualTo(value).Within(1e-14));

    [TestCase("9c", "Did you mean 9*c?")]
    [TestCase("2(c + 1)", "Did you mean 2*(...?")]
    [TestCase("0,5*c", "decimals with a point")]
    [TestCase("(c + 1", "closing )")]
    [TestCase("c +", "ends too early")]
    [TestCase("sin c", "in brackets")]
    [TestCase("min(c)", "second argument")]
    [TestCase("1e999", "not a finite number")]
    [TestCase("|c|", "abs(")]
    [TestCase("floor c", "in brackets")]
    [TestCase("sinh²(c)", "in brackets")]
    [TestCase("mod(c)", "second argument")]
    [TestCase("t % 1", "mod(a, b)")]
    [TestCase("x > 0.5", "Write step(x - 0.5), which")]
    [TestCase("x > 0.5", "1 - step(0.5 - x) is 0 there")]
    [TestCase("1 + 9*(min(x, y) < a + b)", "Write step(a + b - min(x, y)), which")]
    [TestCase("2*x >= -1", "Write step(2*x + 1), which")]
    [TestCase("0.2 ≤ x <= 0.5", "Write step(x - 0.2)*step(0.5 - x), which")]
    [TestCase("x == 0.5", "step(w - abs(x - 0.5))")]
    [TestCase("x > 0.2 && y < 1", "Multiply two steps")]
    [TestCase("if(x, 1, 2)", "p*s + q*(1 - s)")]
    [TestCase("x >", "step(a - b)")]
    public void Bad_text_gets_its_place_and_a_remedy(string text, string remedy) =>
        Refused(() => Formula.Parse(text), "at character", remedy);

    [TestCase("x > 0.5 ? 7 : c")]
    [TestCase("(x > 0.5) ? 7 : c")]
    [TestCase("IF(x >= 0.5; 7; c)")]
    [TestCase("where(x < 0.5, c, 7)")]
    [TestCase("if x > 0.5 then 7 else c")]
    [TestCase("7 if x > 0.5 else c")]
    public void The_remedy_for_a_choice_is_a_formula_that_makes_it(string text)
    {
        string remedy = Refused(() => Formula.Parse(text), "for the choice").Remedy;
        Formula suggested = remedy["Write ".Length..remedy.IndexOf(" for the choice", StringComparison.Ordinal)];
        Assert.That(suggested.Evaluate(("x", 0.4), ("c", 3)), Is.EqualTo(3));
        Assert.That(suggested.Evaluate(("x", 0.6), ("c", 3)), Is.EqualTo(7));
    }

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
        string[] pieces =
        [
            "c",
            "1",
            "2.5",
            "e",
            "E",
            "+",
            "-",
            "*",
            "**",
            "/",
            "^",
            "(",
            ")",
            "[",
            ",",
            "sin",
            "min",
            " ",
            "²",
            "⁻",
            "π",
            "'",
            ".",
            "\0",
            "\uD800",
            "é",
            "_",
            "√",
            "9999999999999999999",
            "<",
            "==",
            "?",
            ":",
            " if ",
            " else ",
            "mod",
        ];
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
        double[] values =
        [
            .. Enumerable.Range(0, 33).Select(i => formula.Evaluate(("c", range.At(i / 32.0)))).Where(double.IsFinite),
        ];
        if (formula.Nodes.All(node => double.IsFinite(node.Evaluate(("c", range.Middle)))))
            Assert.That(values, Is.All.InRange(bounds.Low, bounds.High));
    }

    [TestCase("sin(2*c)*cos(c)/tan(c)")]
    [TestCase("tanh(c^3) - exp(-c)*log(c)")]
    [TestCase("sqrt(c)^c + c^2.5 + 2^c")]
    [TestCase("abs(1 - 2*c) + min(c, 1)*max(c^2, 0.1) + step(c)")]
    [TestCase("erf(2*c) + 3*erfc(c^2) + atan(3*c)")]
    [TestCase("sinh(2*c)/cosh(c) + log10(1 + c^2)")]
    [TestCase("c*sign(c - 1) + c*floor(5*c) + mod(4*c, c^2)")]
    public void Derivatives_match_differences(string text)
    {
        Formula formula = text,
            sampled = Formula.Of(value => formula.Evaluate(("c", value)), c);
        double slope = formula.Derivative("c").Evaluate(("c", 0.7));
        Assert.That(
            (formula.Evaluate(("c", 0.700001)) - formula.Evaluate(("c", 0.699999))) / 2e-6,
            Is.EqualTo(slope).Within(1e-8)
        );
        Assert.That(sampled.Derivative("c").Evaluate(("c", 0.7)), Is.EqualTo(slope).Within(1e-10));
    }

    [Test]
    public unsafe void Vectors_match_their_scalar_twin_at_both_widths(
        [Values(
            "erf(c)",
            "erfc(c)",
            "sinh(c)",
            "cosh(c)",
            "atan(c)",
            "log10(c)",
            "cosh(min(abs(c), 700))",
            "sinh(max(-700, min(c, 700)))",
            "sign(c)",
            "floor(c)",
            "mod(c, 0.1)",
            "mod(c, -3)",
            "mod(2, c)",
            "sin(c)",
            "cos(c)",
            "tan(c)",
            "tanh(c)",
            "exp(c)",
            "log(c)",
            "sqrt(c)",
            "abs(c)",
            "-c",
            "step(c)",
            "min(c, 1)",
            "max(1, c)",
            "c^2.5",
            "abs(c)^0.3",
            "c^-3",
            "3*c + 100"
        )]
            string text
    )
    {
        var tape = new Tape([text], "c");
        var random = new Random(1);
        double[] points =
        [
            0,
            -0.0,
            1,
            -1,
            1e-300,
            1e-9,
            709,
            -745,
            1e7,
            1e300,
            double.NaN,
            double.PositiveInfinity,
            double.NegativeInfinity,
            Math.PI,
            20,
            -20,
            .. Enumerable.Range(0, 496).Select(_ => Math.Sinh(12 * random.NextDouble() - 6)),
        ];
        var rows = new double[tape.Slots * points.Length];
        points.CopyTo(rows, 0);
        fixed (double* start = rows)
        {
            tape.FillConstants(start, points.Length);
            tape.Run<PortableLanes>(start, points.Length, points.Length);
        }
        void Check(IEnumerable<double> found)
        {
            foreach (var (value, point) in found.Zip(points))
                Assert.That(
                    value,
                    Is.EqualTo(tape.Evaluate(point))
                        .Within(text.Contains('^', StringComparison.Ordinal) ? 1e-11 : 2e-13)
                        .Percent.Or.EqualTo(tape.Evaluate(point))
                        .Within(1e-13 * (text[0] == '3' ? 1 : 0)),
                    $"at {point}"
                );
        }

        Check(rows.Skip(tape.Outputs[0] * points.Length));
        foreach (int length in Enumerable.Range(1, 17).Append(300).Append(points.Length))
            Check(Formula.Parse(text).Evaluate("c", points.AsSpan(0, length)));
    }

    [TestCase("mod(c, 0.25)", 0.3, 0.4, 0.05, 0.15)]
    [TestCase("mod(c, 0.25)", 0.2, 0.3, 0, 0.25)]
    [TestCase("mod(c, -1)", -7, 7, -1, 0)]
    [TestCase("mod(floor(c), 2)", 2, 2.9, 0, 0)]
    [TestCase("sign(c)", 0, 1, 0, 1)]
    [TestCase("cosh(c) + erfc(c)", 0, 0, 2, 2)]
    public void Bounds_are_tight(string text, double from, double to, double low, double high)
    {
        var bounds = Formula.Parse(text).Bounds(("c", from, to));
        Assert.That((bounds.Low, bounds.High), Is.EqualTo((low, high)).Within(1e-12));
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
        var features = new Features([text], ["x", "y"], [new(0, 1), new(0, 1)]);
        Assert.That(features.Switches(0, jumpsOnly: true), Is.EqualTo(places).Within(1e-13));
        Assert.That(features.HasLooseJumps, Is.False);
    }

    [TestCase("floor(x + y + 0.5)", true)]
    [TestCase("mod(x - y, 3)", true)]
    [TestCase("sign(x - y)", true)]
    [TestCase("mod(x + y, 3)", false)]
    public void Jumps_across_the_axes_are_noticed(string text, bool loose) =>
        Assert.That(new Features([text], ["x", "y"], [new(0, 1), new(0, 1)]).HasLooseJumps, Is.EqualTo(loose));

    // The values are those of the C library.
    [Test]
    public void Bounds_at_a_point_hold_the_true_error_function()
    {
        (double At, double Erfc)[] values =
        [
            (-0.7, 1.6778011938374184),
            (0.3, 0.6713732405408726),
            (1.1, 0.11979493042591827),
            (2.9, 4.109787809945886e-05),
            (6.3, 5.124221687395715e-19),
            (15.7, 3.201857744676582e-109),
            (25.9, 1.0202833184732667e-293),
        ];
        foreach (var (at, erfc) in values)
        {
            var bounds = Erfc(c).Bounds(("c", at, at));
            Assert.That(erfc, Is.InRange(bounds.Low, bounds.High));
            Assert.That(Erf(c).Evaluate(("c", at)), Is.EqualTo(1 - erfc).Within(1e-15));
        }
    }

    [Test]
    public void Floors_and_logarithms_are_typeset()
    {
        Formula formula = "floor(c) + log10(c) + atan(c) + mod(c, 2)";
        Assert.That(
            formula.ToLatex(),
            Is.EqualTo(
                @"\left\lfloor c\right\rfloor  + \log_{10}(c) + \arctan(c) + \operatorname{mod}\left(c, 2\right)"
            )
        );
        var markup = System.Xml.Linq.XElement.Parse($"<math>{new MathMl().Write(formula)}</math>");
        Assert.That(markup.Value, Is.EqualTo("⌊c⌋+log10(c)+arctan(c)+mod(c,2)"));
    }

    [Test]
    public void Closed_forms_agree_with_numbers(
        [Values("2 + erf(c) + erfc(2*c)", "cosh(c) + sinh(c)*atan(c)", "log10(2 + c)", "sign(c) + 1 + mod(c, 0.4)")]
            string rate
    )
    {
        var study = new Study(new Robot(Catalogue.Motif1(rate, 5), 0.1), Arena.Line(1, x));
        var reduction = study.Reduce();
        Formula printed = reduction.ClosedForm.DriftCoefficient.ToString();
        Assert.That(printed.Evaluate(("c", 0.7)), Is.EqualTo(reduction.At(0.7).DriftCoefficient).Within(1e-9).Percent);
    }

    [Test]
    public void A_search_finds_a_peak_that_sampling_would_miss()
    {
        var peak = new Extremes(x * y + 5 * Exp(-(Pow(x - 0.3137, 2) + Pow(y - 0.7211, 2)) / 1e-12), "x", "y").Largest([
            new(0, 1),
            new(0, 1),
        ]);
        Assert.That(peak.Value, Is.EqualTo(5 + 0.3137 * 0.7211).Within(1e-9));
        Assert.That(peak.Bound, Is.InRange(peak.Value, peak.Value + 1e-9));
    }

    [Test]
    public void Latex_is_typeset_and_keeps_names_as_text() =>
        Assert.That(
            Formula.Parse("v0^2*alpha'(c)/(2*my_long_name) - 1e-7*sqrt(Dr)*log(c)").ToLatex(),
            Is.EqualTo(
                @"\frac{v_{0}^{2}\,\alpha'(c)}{2\,\mathrm{my}_{\mathrm{long\_name}}} - 1 \cdot 10^{ - 7}\,\sqrt{D_{r}}\,\ln(c)"
            )
        );

    [Test]
    public void A_table_never_overshoots_and_its_vectors_match_its_scalars()
    {
        var random = new Random(2);
        double[] xs = [0, 0.1, 0.15, 0.7, 1],
            ys = [0, 0.5, 1];
        var values = new double[5, 3, 3];
        for (int i = 0; i < 45; i++)
            values[i / 9, i / 3 % 3, i % 3] = random.Next(2);
        var tape = new Tape([Field.FromArray(xs, ys, ys, values)], "x", "y", "z");
        double[][] points =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(_ => Enumerable.Range(0, 200).Select(_ => 1.2 * random.NextDouble() - 0.1).ToArray()),
        ];
        double[] found = tape.Evaluate(200, points)[0];
        Assert.That(found, Is.All.InRange(0, 1));
        Assert.That(
            found,
            Is.EqualTo(Enumerable.Range(0, 200).Select(i => tape.Evaluate(points[0][i], points[1][i], points[2][i])))
                .Within(1e-14)
        );
        Assert.That(tape.Evaluate(0.15, 0.25, 1), Is.EqualTo((values[2, 0, 2] + values[2, 1, 2]) / 2));
    }
}

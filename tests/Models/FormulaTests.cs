using FsCheck;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace MarkovianRobots.Tests;

/// <summary>The values of formulas: at points, on vectors, over intervals, and of their derivatives.</summary>
public class FormulaTests
{
    private const string FusedMultiplyAdd = "3*c + 100";

    private static readonly string[] VectorCases =
    [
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
        FusedMultiplyAdd,
    ];

    [Property(Replay = Seed, MaxTest = 500, Arbitrary = [typeof(Generators)])]
    public void Bounds_hold_every_value(Formula formula, NormalFloat from, PositiveInt width)
    {
        double low = from.Get % 4;
        var range = new Interval(low, low + 1.0 / width.Get);
        var bounds = formula.Bounds(("c", range.Low, range.High));
        var samples = Enumerable.Range(0, 33).Select(i => formula.Evaluate(("c", range.At(i / 32.0))));
        double[] values = [.. samples.Where(double.IsFinite)];

        bool everyPartIsFinite = formula.Nodes.All(node => double.IsFinite(node.Evaluate(("c", range.Middle))));
        if (everyPartIsFinite)
            Assert.That(values, Is.All.InRange(bounds.Low, bounds.High));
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

    [TestCase("sin(2*c)*cos(c)/tan(c)")]
    [TestCase("tanh(c^3) - exp(-c)*log(c)")]
    [TestCase("sqrt(c)^c + c^2.5 + 2^c")]
    [TestCase("abs(1 - 2*c) + min(c, 1)*max(c^2, 0.1) + step(c)")]
    [TestCase("erf(2*c) + 3*erfc(c^2) + atan(3*c)")]
    [TestCase("sinh(2*c)/cosh(c) + log10(1 + c^2)")]
    [TestCase("c*sign(c - 1) + c*floor(5*c) + mod(4*c, c^2)")]
    public void Derivatives_match_differences(string text)
    {
        Formula formula = text;
        double slope = formula.Derivative("c").Evaluate(("c", 0.7));
        double difference = (formula.Evaluate(("c", 0.700001)) - formula.Evaluate(("c", 0.699999))) / 2e-6;
        Assert.That(difference, Is.EqualTo(slope).Within(1e-8));

        var sampled = Formula.Of(value => formula.Evaluate(("c", value)), c);
        Assert.That(sampled.Derivative("c").Evaluate(("c", 0.7)), Is.EqualTo(slope).Within(1e-10));
    }

    [TestCaseSource(nameof(VectorCases))]
    public void Vectors_match_their_scalar_twin_at_both_widths(string text)
    {
        var tape = new Tape([text], "c");
        double[] points = SpecialAndRandomPoints();
        double percent = text.Contains('^', StringComparison.Ordinal) ? 1e-11 : 2e-13;
        // Vectors round a product and its sum once, which shows where the sum cancels.
        double absolute = text == FusedMultiplyAdd ? 1e-13 : 0;

        void ShouldMatchScalars(double[] found)
        {
            foreach (var (value, point) in found.Zip(points))
            {
                double scalar = tape.Evaluate(point);
                var isClose = Is.EqualTo(scalar).Within(percent).Percent.Or.EqualTo(scalar).Within(absolute);
                Assert.That(value, isClose, $"at {point}");
            }
        }

        ShouldMatchScalars(OnPortableLanes(tape, points));
        int[] lengths = [.. Enumerable.Range(1, 17), 300, points.Length];
        foreach (int length in lengths)
            ShouldMatchScalars(Formula.Parse(text).Evaluate("c", points.AsSpan(0, length)));
    }

    [TestCase("2 + erf(c) + erfc(2*c)")]
    [TestCase("cosh(c) + sinh(c)*atan(c)")]
    [TestCase("log10(2 + c)")]
    [TestCase("sign(c) + 1 + mod(c, 0.4)")]
    public void Closed_forms_agree_with_numbers(string rate)
    {
        var study = new Study(new Robot(Catalogue.Motif1(rate, 5), 0.1), Arena.Line(1, x));
        var reduction = study.Reduce();
        Formula printed = reduction.ClosedForm.DriftCoefficient.ToString();
        double expected = reduction.At(0.7).DriftCoefficient;
        Assert.That(printed.Evaluate(("c", 0.7)), Is.EqualTo(expected).Within(1e-9).Percent);
    }

    [Test]
    public void A_table_never_overshoots_and_its_vectors_match_its_scalars()
    {
        const int Count = 200;
        var random = new Random(2);
        double[] unevenKnots = [0, 0.1, 0.15, 0.7, 1];
        double[] evenKnots = [0, 0.5, 1];
        var values = new double[5, 3, 3];
        for (int i = 0; i < values.Length; i++)
            values[i / 9, i / 3 % 3, i % 3] = random.Next(2);
        var tape = new Tape([Field.FromArray(unevenKnots, evenKnots, evenKnots, values)], "x", "y", "z");

        // Some of the points lie outside the table.
        double[] Coordinates() => [.. Enumerable.Range(0, Count).Select(_ => 1.2 * random.NextDouble() - 0.1)];
        double[] xs = Coordinates();
        double[] ys = Coordinates();
        double[] zs = Coordinates();
        double[] found = tape.Evaluate(Count, xs, ys, zs)[0];
        var scalars = Enumerable.Range(0, Count).Select(i => tape.Evaluate(xs[i], ys[i], zs[i]));

        Assert.That(found, Is.All.InRange(0, 1));
        Assert.That(found, Is.EqualTo(scalars).Within(1e-14));
        Assert.That(tape.Evaluate(0.15, 0.25, 1), Is.EqualTo((values[2, 0, 2] + values[2, 1, 2]) / 2));
    }

    // 512 points, which fill whole vectors of any width.
    private static double[] SpecialAndRandomPoints()
    {
        var random = new Random(1);
        double[] extreme = [0, -0.0, 1, -1, 1e-300, 1e-9, 709, -745, 1e7, 1e300];
        double[] notFinite = [double.NaN, double.PositiveInfinity, double.NegativeInfinity];
        var ordinary = Enumerable.Range(0, 496).Select(_ => Math.Sinh(12 * random.NextDouble() - 6));
        return [.. extreme, .. notFinite, Math.PI, 20, -20, .. ordinary];
    }

    // The public evaluation takes the widest lanes that the processor has; this takes the other kind.
    private static unsafe double[] OnPortableLanes(Tape tape, double[] points)
    {
        var rows = new double[tape.Slots * points.Length];
        points.CopyTo(rows, 0);
        fixed (double* start = rows)
        {
            var block = new RowBlock(new Row(start, tape.Slots * points.Length), points.Length);
            tape.FillConstants(block);
            tape.Run<PortableLanes>(block, points.Length);
        }
        return rows.AsSpan(tape.Outputs[0] * points.Length, points.Length).ToArray();
    }
}

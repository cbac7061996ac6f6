using System.Xml.Linq;

namespace MarkovianRobots.Tests;

/// <summary>
/// Goes over every operation that a user can write, and holds what each part of the library knows of it against its
/// plain values. A new member of <see cref="Operation"/> is tested here without being listed.
/// </summary>
[TestFixtureSource(nameof(OperationNames))]
public class OperationTests(string operationName)
{
    private const double SecondArgument = 1.5;

    private readonly Operation operation = Enum.Parse<Operation>(operationName);

    // Impulses and combs arise only in derivatives.
    private static IEnumerable<string> OperationNames =>
        Enum.GetValues<Operation>()
            .Where(operation => operation.IsBuiltIn() && operation is not (Operation.Impulse or Operation.Comb))
            .Select(operation => operation.ToString());

    // They cover about −3 to 3. No end or sample is a round number, so jumps, kinks and poles fall between samples.
    private static IEnumerable<Interval> Cells =>
        Enumerable.Range(-12, 24).Select(i => new Interval(0.25 * i + 0.07, 0.25 * i + 0.32));

    /// <summary>The operation on c, with a constant as its second argument if it takes one.</summary>
    private Formula OfC =>
        operation.Arity() == 1 ? Formula.Apply(operation, c) : Formula.Apply(operation, c, SecondArgument);

    /// <summary>That, and the operation with c as its second argument.</summary>
    private Formula[] OfEachArgument =>
        operation.Arity() == 1 ? [OfC] : [OfC, Formula.Apply(operation, SecondArgument, c)];

    [Test]
    public void Its_text_reads_back() =>
        Assert.That(Formula.Parse(OfC.ToString()).Operation, Is.EqualTo(operation), "Add it to NamedFunction.");

    [Test]
    public void It_can_be_written_in_code()
    {
        var methods = typeof(Symbols).GetMethods().Where(method => method.IsStatic && !method.IsSpecialName);
        Formula[] arguments = [x, y];
        var functions = methods.Select(method => method.Invoke(null, arguments[..method.GetParameters().Length]));
        Formula[] written = [x + y, x - y, x * y, x / y, -x, .. functions.Cast<Formula>()];
        Assert.That(written.Select(formula => formula.Operation), Has.Member(operation), "Add it to Symbols.");
    }

    [Test]
    public void It_is_typeset()
    {
        Assert.That(OfC.ToLatex(), Does.Contain("c"));
        Assert.That(XElement.Parse($"<math>{new MathMl().Write(OfC)}</math>").Value, Does.Contain("c"));
    }

    [Test]
    public void Vectors_give_its_values()
    {
        double[] points = [.. Cells.SelectMany(Samples)];
        foreach (var formula in OfEachArgument)
        {
            var scalars = points.Select(point => ValueAt(formula, point));
            Assert.That(formula.Evaluate("c", points), Is.EqualTo(scalars).Within(1e-10).Percent);
        }
    }

    [Test]
    public void Its_bounds_hold_its_values()
    {
        foreach (var (formula, cell) in WhereDefined())
        {
            var bounds = BoundsOver(formula, cell);
            var values = Samples(cell).Select(point => ValueAt(formula, point));
            Assert.That(values, Is.All.InRange(bounds.Low, bounds.High), $"{formula} over {cell}");
        }
    }

    [Test]
    public void Its_derivative_matches_differences()
    {
        const double Offset = 1e-6;
        foreach (var (formula, cell) in WhereDefined())
        {
            double rise = ValueAt(formula, cell.Middle + Offset) - ValueAt(formula, cell.Middle - Offset);
            double slope = ValueAt(formula.Derivative("c"), cell.Middle);
            double tolerance = 1e-7 * (1 + Math.Abs(slope));
            Assert.That(rise / (2 * Offset), Is.EqualTo(slope).Within(tolerance), $"{formula} at {cell.Middle}");
        }
    }

    // The mean value theorem, on which the search for extremes rests. Across a jump it needs an impulse.
    [Test]
    public void The_bounds_of_its_slope_hold_its_chords()
    {
        foreach (var (formula, cell) in WhereDefined())
        {
            double chord = (ValueAt(formula, cell.High) - ValueAt(formula, cell.Low)) / cell.Width;
            double steepest = BoundsOver(SlopeWithImpulses(formula), cell).Magnitude;
            Assert.That(Math.Abs(chord), Is.LessThanOrEqualTo(steepest + 1e-12), $"{formula} over {cell}");
        }
    }

    [Test]
    public void Its_jumps_and_kinks_are_declared()
    {
        foreach (var (formula, cell) in WhereDefined())
        {
            var slope = SlopeWithImpulses(formula);
            bool jumps = double.IsInfinity(BoundsOver(slope, cell).Magnitude);
            bool kinks = double.IsInfinity(BoundsOver(SlopeWithImpulses(slope), cell).Magnitude);
            var switches = Switch.Of(formula).Where(change => change.HappensWithin(BoundsOver(change.Argument, cell)));

            Assert.That(switches.Any(change => change.Jumps), Is.EqualTo(jumps), $"{formula} over {cell}");
            Assert.That(switches.Any(), Is.EqualTo(jumps || kinks), $"{formula} over {cell}");
        }
        Assert.That(operation.Jumps(), Is.EqualTo(Switch.Of(OfC).Any(change => change.Jumps)));
    }

    [Test]
    public void Its_rounding_error_is_small()
    {
        foreach (var (formula, cell) in WhereDefined())
        {
            double error = Rounding.Error(formula, ["c"], [cell.Middle]);
            double size = 1 + Math.Abs(ValueAt(formula, cell.Middle));
            Assert.That(error, Is.InRange(0, 1e-12 * size), $"{formula} at {cell.Middle}");
        }
    }

    private static IEnumerable<double> Samples(Interval cell) => Enumerable.Range(0, 9).Select(i => cell.At(i / 8.0));

    private static double ValueAt(Formula formula, double point) => formula.Evaluate(("c", point));

    private static Interval BoundsOver(Formula formula, Interval cell) => formula.Bounds(("c", cell.Low, cell.High));

    private static Formula SlopeWithImpulses(Formula formula) => Derivatives.Of(formula, "c", impulses: true);

    // Each formula with each cell in which interval arithmetic vouches that it has values.
    private List<(Formula Formula, Interval Cell)> WhereDefined()
    {
        List<(Formula, Interval)> cases = [];
        foreach (var formula in OfEachArgument)
        {
            var tape = new Tape([formula], "c");
            var defined = Cells.Where(cell => !tape.Bounds([cell], results: []));
            cases.AddRange(defined.Select(cell => (formula, cell)));
        }
        Assert.That(cases, Is.Not.Empty);
        return cases;
    }
}

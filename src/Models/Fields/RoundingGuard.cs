namespace MarkovianRobots;

/// <summary>
/// Keeps a quantity that touches zero from rounding below it, where a root or a logarithm has no value.
/// The guard is max(a, min(0, a + ε)): a from zero upward, zero from −ε to zero, and still negative below that,
/// so what is really negative is still refused. It is an ordinary formula, and so holds in every evaluator.
/// </summary>
/// <param name="box">The ranges of x, y, z and t up to a time.</param>
internal sealed class RoundingGuard(Func<double, Interval[]> box)
{
    /// <summary>ε over the error bound: room for other places and times, and for the vector functions.</summary>
    private const double Margin = 8;

    /// <summary>ε is at most this share of the quantity's size, however its terms grow later.</summary>
    private const double LargestShare = 1e-12;

    private const double SearchPrecision = 1e-3;

    /// <summary>A field that is switched on or shifts in time touches zero only after the start.</summary>
    private static readonly double[] ProbeTimes = [0, 1, 100];

    /// <summary>Guards are told from a user's own min and max by this very node.</summary>
    private static readonly Formula Zero = 0;

    /// <summary>Whether a min or max belongs to a guard, and so is no kink.</summary>
    public static bool Owns(Formula node) =>
        node.Arguments.Contains(Zero)
        || (node.Operation == Operation.Max && node.Arguments[1].Arguments.Contains(Zero));

    /// <summary>The field with its roots guarded, and itself too if it rounds below zero.</summary>
    public Formula Field(Formula field)
    {
        var guarded = Roots(field, field: 0);
        if (IsPlainlyNonNegative(guarded))
            return guarded;
        var tape = new Tape([guarded], SpaceTime.Variables);
        double least = Math.Min(Lowest(guarded).Value, Probes(guarded).Min(point => tape.Evaluate(point)));
        if (!(least < 0))
            return guarded;
        double tolerance = Tolerance(guarded);
        return least >= -tolerance ? Guarded(guarded, tolerance) : guarded;
    }

    /// <summary>The formula, with c as the field, guarded under each root and logarithm that needs it.</summary>
    public Formula Roots(Formula formula, Formula field) =>
        formula.Rewrite(
            (node, arguments) =>
            {
                if (!NeedsNonNegative(node))
                    return null;
                var inSpace = arguments[0].Substitute("c", field);
                double tolerance = IsPlainlyNonNegative(inSpace) ? 0 : Tolerance(inSpace);
                if (!(tolerance > 0))
                    return null;
                return Formula.Apply(node.Operation, [Guarded(arguments[0], tolerance), .. arguments[1..]]);
            }
        );

    private static Formula Guarded(Formula a, double tolerance) => Symbols.Max(a, Symbols.Min(Zero, a + tolerance));

    private static bool NeedsNonNegative(Formula node) =>
        node.Operation switch
        {
            Operation.Sqrt or Operation.Log or Operation.Log10 => true,
            Operation.Power => node.Arguments[1].Number is not { } exponent || !double.IsInteger(exponent),
            _ => false,
        };

    private bool IsPlainlyNonNegative(Formula quantity)
    {
        if (quantity.Operation is Operation.Variable or Operation.Abs)
            return true;
        if (quantity.IsSampled)
            return false;
        return new Tape([quantity], SpaceTime.Variables).Bounds(box(double.PositiveInfinity)).Low > 0;
    }

    private Extreme Lowest(Formula quantity) =>
        new Extremes(quantity, SpaceTime.Variables).Smallest(box(0), SearchPrecision);

    // The error counts only where the quantity is lowest or zero: large terms elsewhere excuse nothing.
    private double Tolerance(Formula quantity)
    {
        double Error(double[] point) => Margin * Rounding.Error(quantity, SpaceTime.Variables, point);

        var tape = new Tape([quantity], SpaceTime.Variables);
        double atLowest = Error(Lowest(quantity).Point);
        double size = new Extremes(quantity, SpaceTime.Variables).Range(box(0), SearchPrecision).Magnitude;
        if (size < atLowest)
            return atLowest;

        double hidden = quantity.Has(Operation.External) ? Rounding.HiddenShare * size : 0;
        double tolerance = Math.Max(atLowest, hidden);
        foreach (double[] point in Probes(quantity))
        {
            double value = Math.Abs(tape.Evaluate(point));
            double error = Error(point);
            if (value <= error)
                tolerance = Math.Max(tolerance, error);
            if (point[^1] <= 1 && value > size)
                size = value;
        }
        return Math.Min(tolerance, LargestShare * size);
    }

    // The corners, the middles of the faces and the centre. A delegate is not called at times that nobody asked for.
    private List<double[]> Probes(Formula quantity)
    {
        double[] times = quantity.DependsOn("t") && !quantity.IsSampled ? ProbeTimes : [0];
        var places = Array.ConvertAll(box(0), side => new[] { side.Low, side.Middle, side.High }.Distinct());
        return
        [
            .. from x in places[0] from y in places[1] from z in places[2] from t in times select new[] { x, y, z, t },
        ];
    }
}

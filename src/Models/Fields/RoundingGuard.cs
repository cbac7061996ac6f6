namespace MarkovianRobots;

/// <summary>
/// Keeps a quantity that touches zero from rounding below it, where a root or a logarithm has no value.
/// The guard is max(a, min(0, a + ε)): a from zero upward, zero from −ε to zero, and still negative below that,
/// so what is really negative is still refused. It is an ordinary formula, and so holds in every evaluator.
/// The tolerance ε comes from the bound on the rounding error of a that <see cref="Rounding"/> gives.
/// </summary>
/// <param name="extentUpTo">The ranges of x, y, z and t up to a time.</param>
internal sealed class RoundingGuard(Func<double, Interval[]> extentUpTo)
{
    /// <summary>ε over the error bound: room for other places and times, and for the vector functions.</summary>
    private const double Margin = 8;

    /// <summary>ε is at most this share of the quantity's size, however its terms grow later.</summary>
    private const double LargestShare = 1e-12;

    /// <summary>The extremes only set the scale of ε, so a rough search serves.</summary>
    private const double SearchPrecision = 1e-3;

    /// <summary>Only probes up to this time count for a quantity's size, so that later growth does not.</summary>
    private const double LatestTimeForSize = 1;

    /// <summary>A field that is switched on or shifts in time touches zero only after the start.</summary>
    private static readonly double[] ProbeTimes = [0, 1, 100];

    /// <summary>Guards are told from a user's own min and max by this very node.</summary>
    private static readonly Formula Zero = 0;

    /// <summary>Whether a min or max belongs to a guard, and so is no kink.</summary>
    public static bool Owns(Formula node)
    {
        static bool IsInnerMin(Formula node) => node.Arguments.Contains(Zero);

        return IsInnerMin(node) || (node.Operation == Operation.Max && IsInnerMin(node.Arguments[1]));
    }

    /// <summary>The field with its roots guarded, and itself too if it rounds below zero.</summary>
    public Formula Field(Formula field)
    {
        var guarded = Roots(field, inSpace: part => part);
        if (IsPlainlyNonNegative(guarded))
            return guarded;

        var tape = new Tape([guarded], SpaceTime.Variables);
        double leastSearched = Lowest(guarded).Value;
        double leastProbed = Probes(guarded).Min(point => tape.Evaluate(point));
        double least = Math.Min(leastSearched, leastProbed);
        if (!(least < 0))
            return guarded;

        double tolerance = Tolerance(guarded);
        return least >= -tolerance ? Guarded(guarded, tolerance) : guarded;
    }

    /// <summary>The formula, guarded under each root and logarithm that needs it.</summary>
    /// <param name="formula">The formula.</param>
    /// <param name="inSpace">Writes a part of it in x, y, z and t.</param>
    public Formula Roots(Formula formula, Func<Formula, Formula> inSpace) =>
        formula.Rewrite((node, arguments) => WithGuardedArgument(node, arguments, inSpace));

    private static Formula Guarded(Formula a, double tolerance) => Symbols.Max(a, Symbols.Min(Zero, a + tolerance));

    /// <summary>Whether a node has no value where its first argument is below zero.</summary>
    private static bool DomainEndsAtZero(Formula node) =>
        node.Operation switch
        {
            Operation.Sqrt or Operation.Log or Operation.Log10 => true,
            Operation.Power => !IsWholeNumber(node.Arguments[1]),
            Operation.Constant or Operation.Variable or Operation.Abstract or Operation.External => false,
            Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Divide or Operation.Negate => false,
            Operation.Sin or Operation.Cos or Operation.Tan or Operation.Atan => false,
            Operation.Exp or Operation.Sinh or Operation.Cosh or Operation.Tanh => false,
            Operation.Erf or Operation.Erfc => false,
            Operation.Abs or Operation.Min or Operation.Max => false,
            Operation.Sign or Operation.Floor or Operation.Mod or Operation.Step => false,
            Operation.Impulse or Operation.Comb => false,
        };

    private static bool IsWholeNumber(Formula formula) => formula.Number is { } number && double.IsInteger(number);

    /// <summary>The node with a guard round its first argument; null if it needs none.</summary>
    private Formula? WithGuardedArgument(Formula node, Formula[] arguments, Func<Formula, Formula> writeInSpace)
    {
        if (!DomainEndsAtZero(node))
            return null;

        var inSpace = writeInSpace(arguments[0]);
        if (IsPlainlyNonNegative(inSpace))
            return null;

        double tolerance = Tolerance(inSpace);
        if (!(tolerance > 0))
            return null;

        return Formula.Apply(node.Operation, [Guarded(arguments[0], tolerance), .. arguments[1..]]);
    }

    private bool IsPlainlyNonNegative(Formula quantity)
    {
        if (quantity.Operation is Operation.Variable or Operation.Abs)
            return true;
        if (quantity.IsSampled)
            return false;

        var tape = new Tape([quantity], SpaceTime.Variables);
        return tape.Bounds(extentUpTo(double.PositiveInfinity)).Low > 0;
    }

    private Extreme Lowest(Formula quantity) =>
        new Extremes(quantity, SpaceTime.Variables).Smallest(extentUpTo(0), SearchPrecision);

    /// <summary>
    /// The tolerance ε. The error counts only where the quantity is lowest or zero: large terms elsewhere excuse
    /// nothing.
    /// </summary>
    private double Tolerance(Formula quantity)
    {
        double ErrorAt(double[] point) => Margin * Rounding.Error(quantity, SpaceTime.Variables, point);

        var tape = new Tape([quantity], SpaceTime.Variables);
        double errorAtLowest = ErrorAt(Lowest(quantity).Point);
        double size = new Extremes(quantity, SpaceTime.Variables).Range(extentUpTo(0), SearchPrecision).Magnitude;
        bool isAllRounding = size < errorAtLowest;
        if (isAllRounding)
            return errorAtLowest;

        double hiddenError = quantity.Has(Operation.External) ? Rounding.HiddenShare * size : 0;
        double tolerance = Math.Max(errorAtLowest, hiddenError);
        foreach (double[] point in Probes(quantity))
        {
            double magnitude = Math.Abs(tape.Evaluate(point));
            double error = ErrorAt(point);
            if (magnitude <= error)
                tolerance = Math.Max(tolerance, error);
            if (point[SpaceTime.Time] <= LatestTimeForSize && magnitude > size)
                size = magnitude;
        }
        return Math.Min(tolerance, LargestShare * size);
    }

    /// <summary>The corners of the arena, the middles of its edges and faces, and its centre.</summary>
    private List<double[]> Probes(Formula quantity)
    {
        static double[] EndsAndMiddle(Interval side) => [.. new[] { side.Low, side.Middle, side.High }.Distinct()];

        // A delegate is not called at times that nobody asked for.
        double[] times = quantity.DependsOn("t") && !quantity.IsSampled ? ProbeTimes : [0];
        double[][] places = Array.ConvertAll(extentUpTo(0), EndsAndMiddle);
        List<double[]> probes = [];
        foreach (double x in places[0])
        {
            foreach (double y in places[1])
            {
                foreach (double z in places[2])
                    probes.AddRange(times.Select(t => new[] { x, y, z, t }));
            }
        }
        return probes;
    }
}

namespace MarkovianRobots;

/// <summary>Where a function goes from one smooth branch to another: wherever a step or a floor changes.</summary>
/// <param name="Selector">Step or Floor.</param>
/// <param name="Argument">What the step or the floor is taken of.</param>
/// <param name="Jumps">Whether the function's value changes there, rather than only its slope.</param>
internal readonly record struct Switch(Operation Selector, Formula Argument, bool Jumps)
{
    /// <summary>A formula that numbers the branches.</summary>
    public Formula Branch => Formula.Apply(Selector, Argument);

    /// <summary>The switches of one node, without those inside its arguments.</summary>
    public static IEnumerable<Switch> Of(Formula node) =>
        Candidates(node.Operation, node.Arguments).Where(candidate => !IsStaircase(candidate.Argument));

    /// <summary>Whether the branch changes while the argument covers a range.</summary>
    public bool HappensWithin(Interval range) =>
        Operations.Apply(Selector, range.Low, 0) < Operations.Apply(Selector, range.High, 0);

    private static Switch[] Candidates(Operation operation, Formula[] arguments) =>
        operation switch
        {
            Operation.Abs => [KinkAtZeroOf(arguments[0])],
            Operation.Min or Operation.Max => [KinkAtZeroOf(arguments[0] - arguments[1])],
            Operation.Step => [JumpAtZeroOf(arguments[0])],
            // The argument may reach zero from either side, and stay there.
            Operation.Sign => [JumpAtZeroOf(arguments[0]), JumpAtZeroOf(-arguments[0])],
            Operation.Floor => [JumpsAtWholeValuesOf(arguments[0])],
            Operation.Mod => [JumpsAtWholeValuesOf(arguments[0] / arguments[1])],

            // These are smooth inside their domains.
            Operation.Constant or Operation.Variable or Operation.Negate => [],
            Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Divide or Operation.Power => [],
            Operation.Sin or Operation.Cos or Operation.Tan or Operation.Atan => [],
            Operation.Sinh or Operation.Cosh or Operation.Tanh or Operation.Erf or Operation.Erfc => [],
            Operation.Exp or Operation.Log or Operation.Log10 or Operation.Sqrt => [],

            // Nothing is known of their insides here. Features.Knots gives a table's kinks.
            Operation.Abstract or Operation.External => [],

            // These are zero at every point.
            Operation.Impulse or Operation.Comb => [],
        };

    private static Switch KinkAtZeroOf(Formula argument) => new(Operation.Step, argument, Jumps: false);

    private static Switch JumpAtZeroOf(Formula argument) => new(Operation.Step, argument, Jumps: true);

    private static Switch JumpsAtWholeValuesOf(Formula argument) => new(Operation.Floor, argument, Jumps: true);

    // A function of a staircase changes only at its stairs, so mod(floor(x) + floor(y), 2) jumps along the axes alone.
    private static bool IsStaircase(Formula formula) =>
        formula.MayJump && Array.TrueForAll(formula.Names, name => formula.Derivative(name).Is(0));
}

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
    public static IEnumerable<Switch> Of(Formula node)
    {
        var a = node.Arguments;
        Switch[] switches = node.Operation switch
        {
            Operation.Abs => [new(Operation.Step, a[0], Jumps: false)],
            Operation.Min or Operation.Max => [new(Operation.Step, a[0] - a[1], Jumps: false)],
            Operation.Step => [new(Operation.Step, a[0], Jumps: true)],
            // The argument may reach zero from either side, and stay there.
            Operation.Sign => [new(Operation.Step, a[0], Jumps: true), new(Operation.Step, -a[0], Jumps: true)],
            Operation.Floor => [new(Operation.Floor, a[0], Jumps: true)],
            Operation.Mod => [new(Operation.Floor, a[0] / a[1], Jumps: true)],
            _ => [],
        };
        return switches.Where(found => !IsStaircase(found.Argument));
    }

    /// <summary>Whether the branch changes while the argument covers a range.</summary>
    public bool HappensWithin(Interval range) =>
        Operations.Apply(Selector, range.Low, 0) < Operations.Apply(Selector, range.High, 0);

    // A function of a staircase changes only at its stairs, so mod(floor(x) + floor(y), 2) jumps along the axes alone.
    private static bool IsStaircase(Formula formula) =>
        formula.MayJump && Array.TrueForAll(formula.Names, name => formula.Derivative(name).Is(0));
}

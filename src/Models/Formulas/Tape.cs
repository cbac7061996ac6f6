namespace MarkovianRobots;

/// <summary>
/// Formulas flattened to a list of steps, with constants folded and shared parts computed once. Nothing is compiled
/// at run time, so a tape costs microseconds to build and runs as fast where dynamic code is switched off.
/// </summary>
/// <remarks>
/// Step i writes its result to slot i, and reads only earlier slots. The first slots hold the variables, in the order
/// given. A slot holds a number, an interval or a row of numbers, by the kind of evaluation.
/// </remarks>
internal sealed partial class Tape
{
    // Either takes 16 KB of the stack. Longer tapes keep their slots on the heap.
    private const int MostNumbersOnStack = 2048;
    private const int MostIntervalsOnStack = 1024;

    private readonly Step[] steps;

    /// <param name="formulas">What the tape computes.</param>
    /// <param name="variables">The names of a point's coordinates, in order.</param>
    /// <exception cref="StudyException">A formula holds another variable, or an abstract function.</exception>
    public Tape(IReadOnlyList<Formula> formulas, params string[] variables)
    {
        var builder = new Builder(variables);
        var outputs = new int[formulas.Count];
        for (int i = 0; i < outputs.Length; i++)
            outputs[i] = formulas[i].Fold<int>(builder.SlotOf);

        Inputs = variables.Length;
        Outputs = builder.DropUnusedConstants(outputs);
        steps = builder.ToSteps();
    }

    /// <summary>The number of variables.</summary>
    public int Inputs { get; }

    /// <summary>The slot of each formula's value.</summary>
    public int[] Outputs { get; }

    /// <summary>The number of slots, those of the variables included.</summary>
    public int Slots => steps.Length;

    /// <summary>What each step does, for estimates of cost.</summary>
    public IEnumerable<Operation> Steps => steps.Select(step => step.Operation);

    /// <summary>The first formula at one point.</summary>
    public double Evaluate(params ReadOnlySpan<double> point)
    {
        Span<double> results = stackalloc double[1];
        Evaluate(point, results);
        return results[0];
    }

    /// <summary>As many of the formulas as <paramref name="results"/> has room for, at one point.</summary>
    public void Evaluate(ReadOnlySpan<double> point, Span<double> results)
    {
        Span<double> slots = Slots <= MostNumbersOnStack ? stackalloc double[Slots] : new double[Slots];
        Span<double> arguments = stackalloc double[External.MostArguments];
        point[..Inputs].CopyTo(slots);
        for (int i = Inputs; i < steps.Length; i++)
        {
            ref readonly var step = ref steps[i];
            if (step.External is null)
            {
                bool isConstant = step.Operation == Operation.Constant;
                slots[i] = isConstant ? step.Value : Operations.Apply(step.Operation, slots[step.A], slots[step.B]);
                continue;
            }
            for (int k = 0; k < step.Arguments!.Length; k++)
                arguments[k] = slots[step.Arguments[k]];
            slots[i] = step.External.Evaluate(arguments[..step.Arguments.Length]);
        }
        for (int i = 0; i < results.Length; i++)
            results[i] = slots[Outputs[i]];
    }

    /// <summary>Encloses the first formula over a box.</summary>
    public Interval Bounds(params ReadOnlySpan<Interval> box)
    {
        Span<Interval> results = stackalloc Interval[1];
        Bounds(box, results);
        return results[0];
    }

    /// <summary>Encloses as many of the formulas as <paramref name="results"/> has room for, over a box.</summary>
    /// <returns>Whether any formula of the tape may be undefined somewhere in the box.</returns>
    public bool Bounds(ReadOnlySpan<Interval> box, Span<Interval> results)
    {
        Span<Interval> slots = Slots <= MostIntervalsOnStack ? stackalloc Interval[Slots] : new Interval[Slots];
        Span<Interval> arguments = stackalloc Interval[External.MostArguments];
        box[..Inputs].CopyTo(slots);
        bool mayBeUndefined = false;
        for (int i = Inputs; i < steps.Length; i++)
        {
            ref readonly var step = ref steps[i];
            if (step.External is null)
            {
                if (step.Operation == Operation.Constant)
                    slots[i] = new(step.Value, step.Value);
                else if (step.Operation == Operation.Multiply && step.A == step.B)
                    slots[i] = IntervalArithmetic.Square(slots[step.A]);
                else
                    slots[i] = IntervalArithmetic.Apply(
                        step.Operation,
                        slots[step.A],
                        slots[step.B],
                        ref mayBeUndefined
                    );
                continue;
            }
            for (int k = 0; k < step.Arguments!.Length; k++)
                arguments[k] = slots[step.Arguments[k]];
            slots[i] = step.External.Bounds(arguments[..step.Arguments.Length]);
        }
        for (int i = 0; i < results.Length; i++)
            results[i] = slots[Outputs[i]];
        return mayBeUndefined;
    }

    /// <summary>How one slot gets its value.</summary>
    /// <param name="Operation">What is computed.</param>
    /// <param name="A">The slot of a built-in operation's first argument.</param>
    /// <param name="B">The slot of its second argument; the same as A if it has only one.</param>
    /// <param name="Value">A constant's value.</param>
    /// <param name="External">The delegate or the table that is called.</param>
    /// <param name="Arguments">The slots of that call's arguments.</param>
    private readonly record struct Step(
        Operation Operation,
        int A = 0,
        int B = 0,
        double Value = 0,
        External? External = null,
        int[]? Arguments = null
    );
}

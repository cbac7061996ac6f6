namespace MarkovianRobots;

/// <summary>
/// Formulas flattened to a list of steps, with constants folded and shared parts computed once. Nothing is compiled
/// at run time, so a tape costs microseconds to build and runs as fast where dynamic code is switched off.
/// </summary>
internal sealed partial class Tape
{
    private readonly Step[] steps;

    /// <summary>Slot i holds variable i; the later slots hold the steps' results.</summary>
    public Tape(IReadOnlyList<Formula> formulas, params string[] variables)
    {
        var builder = new Builder(variables);
        Outputs = new int[formulas.Count];
        for (int i = 0; i < Outputs.Length; i++)
            Outputs[i] = formulas[i].Fold<int>(builder.Add);
        Inputs = variables.Length;
        steps = builder.Used(Outputs);
    }

    public int Inputs { get; }

    public int[] Outputs { get; }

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
        Span<double> slots = Slots <= 2048 ? stackalloc double[Slots] : new double[Slots],
            arguments = stackalloc double[4];
        point[..Inputs].CopyTo(slots);
        for (int i = Inputs; i < steps.Length; i++)
        {
            ref readonly var step = ref steps[i];
            if (step.External is null)
            {
                slots[i] =
                    step.Operation == Operation.Constant
                        ? step.Value
                        : Operations.Apply(step.Operation, slots[step.A], slots[step.B]);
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

    /// <summary>Encloses the formulas over a box, and says whether one may be undefined somewhere in it.</summary>
    public bool Bounds(ReadOnlySpan<Interval> box, Span<Interval> results)
    {
        Span<Interval> slots = Slots <= 1024 ? stackalloc Interval[Slots] : new Interval[Slots],
            arguments = stackalloc Interval[4];
        box[..Inputs].CopyTo(slots);
        bool doubtful = false;
        for (int i = Inputs; i < steps.Length; i++)
        {
            ref readonly var step = ref steps[i];
            if (step.External is null)
            {
                slots[i] =
                    step.Operation == Operation.Constant ? new(step.Value, step.Value)
                    : step.Operation == Operation.Multiply && step.A == step.B
                        ? IntervalArithmetic.Square(slots[step.A])
                    : IntervalArithmetic.Apply(step.Operation, slots[step.A], slots[step.B], ref doubtful);
                continue;
            }
            for (int k = 0; k < step.Arguments!.Length; k++)
                arguments[k] = slots[step.Arguments[k]];
            slots[i] = step.External.Bounds(arguments[..step.Arguments.Length]);
        }
        for (int i = 0; i < results.Length; i++)
            results[i] = slots[Outputs[i]];
        return doubtful;
    }

    private readonly record struct Step(
        Operation Operation,
        int A,
        int B,
        double Value = 0,
        External? External = null,
        int[]? Arguments = null
    );

    private sealed class Builder
    {
        private readonly string[] variables;
        private readonly List<Step> steps = [];
        private readonly Dictionary<long, int> constants = [],
            operations = [];

        public Builder(string[] variables)
        {
            this.variables = variables;
            foreach (string _ in variables)
                steps.Add(new(Operation.Variable, 0, 0));
        }

        public int Add(Formula node, int[] arguments)
        {
            switch (node.Operation)
            {
                case Operation.Constant:
                    return Constant(node.Value);
                case Operation.Variable when Array.IndexOf(variables, node.Name) is >= 0 and int input:
                    return input;
                case Operation.Variable or Operation.Abstract:
                    throw new StudyException(
                        $"{Words.Quoted(node.Name!)} has no value, so the formula gives no number.",
                        "Substitute a number or a formula for it."
                    );
                case Operation.External:
                    int known = steps.FindIndex(step =>
                        step.External == node.External && step.Arguments.SequenceEqual(arguments)
                    );
                    return known >= 0 ? known : Append(new(Operation.External, 0, 0, 0, node.External, arguments));
                case Operation.Power
                    when steps[arguments[1]] is { Operation: Operation.Constant, Value: var exponent }
                        && steps[arguments[0]].Operation != Operation.Constant:
                    if (exponent == 0.5)
                        return Apply(Operation.Sqrt, arguments[0], arguments[0]);
                    if (!double.IsInteger(exponent) || Math.Abs(exponent) is 0 or > 64)
                        break;
                    int power = Power(arguments[0], (int)Math.Abs(exponent));
                    return exponent > 0 ? power : Apply(Operation.Divide, Constant(1), power);
            }
            return Apply(node.Operation, arguments[0], arguments[^1]);
        }

        /// <summary>Drops the constants that folding left unused, and renumbers the rest, <paramref name="outputs"/> too.</summary>
        public Step[] Used(int[] outputs)
        {
            var used = new bool[steps.Count];
            foreach (int output in outputs)
                used[output] = true;
            foreach (var step in steps)
            {
                if (step.Operation > Operation.External)
                    used[step.A] = used[step.B] = true;
                foreach (int argument in step.Arguments ?? [])
                    used[argument] = true;
            }
            var moved = new int[steps.Count];
            var kept = new List<Step>(steps.Count);
            for (int i = 0; i < steps.Count; i++)
            {
                var step = steps[i];
                if (!used[i] && step.Operation == Operation.Constant)
                    continue;
                moved[i] = kept.Count;
                kept.Add(
                    step with
                    {
                        A = moved[step.A],
                        B = moved[step.B],
                        Arguments = step.Arguments?.Select(slot => moved[slot]).ToArray(),
                    }
                );
            }
            for (int i = 0; i < outputs.Length; i++)
                outputs[i] = moved[outputs[i]];
            return [.. kept];
        }

        private int Power(int slot, int exponent)
        {
            if (exponent == 1)
                return slot;
            int half = Power(slot, exponent / 2),
                square = Apply(Operation.Multiply, half, half);
            return exponent % 2 == 0 ? square : Apply(Operation.Multiply, square, slot);
        }

        private int Constant(double value) =>
            Shared(constants, BitConverter.DoubleToInt64Bits(value), new(Operation.Constant, 0, 0, value));

        private int Apply(Operation operation, int a, int b) =>
            steps[a].Operation == Operation.Constant && steps[b].Operation == Operation.Constant
                ? Constant(Operations.Apply(operation, steps[a].Value, steps[b].Value))
                : Shared(operations, ((long)operation << 56) + ((long)a << 28) + b, new(operation, a, b));

        private int Shared(Dictionary<long, int> known, long key, Step step) =>
            known.TryGetValue(key, out int slot) ? slot : known[key] = Append(step);

        private int Append(Step step)
        {
            steps.Add(step);
            return steps.Count - 1;
        }
    }
}

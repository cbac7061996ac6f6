namespace MarkovianRobots;

internal sealed partial class Tape
{
    /// <summary>Collects the steps of formulas, so that equal parts get one slot and constants are folded.</summary>
    private sealed class Builder
    {
        /// <summary>Whole powers up to this become products, which are faster than a general power.</summary>
        private const int LargestMultipliedPower = 64;

        /// <summary>The bits of a slot's number in the key that identifies a step.</summary>
        private const int SlotBits = 28;

        private readonly string[] variables;
        private readonly Dictionary<long, int> slotsOfConstants = [];
        private readonly Dictionary<long, int> slotsOfOperations = [];
        private List<Step> steps = [];

        public Builder(string[] variables)
        {
            this.variables = variables;
            foreach (string _ in variables)
                steps.Add(new(Operation.Variable));
        }

        /// <summary>The slot of a node's value, given those of its arguments. Adds the steps that it needs.</summary>
        public int SlotOf(Formula node, int[] arguments) =>
            node.Operation switch
            {
                Operation.Constant => Constant(node.Value),
                Operation.Variable => Variable(node.Name!),
                Operation.Abstract => throw NoValue(node.Name!),
                Operation.External => Call(node.External!, arguments),
                Operation.Power => Power(arguments[0], arguments[1]),
                _ => Apply(node.Operation, arguments[0], arguments[^1]),
            };

        /// <summary>Drops the constants that folding left unused. No step can be added after this.</summary>
        /// <param name="outputs">The slots that the tape's user reads.</param>
        /// <returns>The new numbers of those slots.</returns>
        public int[] DropUnusedConstants(int[] outputs)
        {
            bool[] isRead = SlotsRead(outputs);
            var newSlots = new int[steps.Count];
            var kept = new List<Step>(steps.Count);
            for (int slot = 0; slot < steps.Count; slot++)
            {
                var step = steps[slot];
                if (!isRead[slot] && step.Operation == Operation.Constant)
                    continue;
                newSlots[slot] = kept.Count;
                int[]? arguments = step.Arguments is null ? null : Renumbered(step.Arguments, newSlots);
                kept.Add(step with { A = newSlots[step.A], B = newSlots[step.B], Arguments = arguments });
            }
            steps = kept;
            return Renumbered(outputs, newSlots);
        }

        public Step[] ToSteps() => [.. steps];

        private static int[] Renumbered(int[] slots, int[] newSlots)
        {
            var renumbered = new int[slots.Length];
            for (int i = 0; i < slots.Length; i++)
                renumbered[i] = newSlots[slots[i]];
            return renumbered;
        }

        private static StudyException NoValue(string name) =>
            new(
                $"{Words.Quoted(name)} has no value, so the formula gives no number.",
                "Substitute a number or a formula for it."
            );

        private bool[] SlotsRead(int[] outputs)
        {
            var isRead = new bool[steps.Count];
            foreach (int output in outputs)
                isRead[output] = true;
            foreach (var step in steps)
            {
                if (step.Operation.IsBuiltIn())
                {
                    isRead[step.A] = true;
                    isRead[step.B] = true;
                }
                foreach (int argument in step.Arguments ?? [])
                    isRead[argument] = true;
            }
            return isRead;
        }

        private int Constant(double value)
        {
            long key = BitConverter.DoubleToInt64Bits(value);
            return FindOrAppend(slotsOfConstants, key, new(Operation.Constant, Value: value));
        }

        private int Variable(string name)
        {
            int slot = Array.IndexOf(variables, name);
            if (slot < 0)
                throw NoValue(name);
            return slot;
        }

        private int Call(External function, int[] arguments)
        {
            int slot = steps.FindIndex(step => step.External == function && step.Arguments.SequenceEqual(arguments));
            return slot >= 0 ? slot : Append(new(Operation.External, External: function, Arguments: arguments));
        }

        // A constant exponent may allow something cheaper: a square root, or a few products.
        private int Power(int baseSlot, int exponentSlot)
        {
            if (IsConstant(baseSlot) || !IsConstant(exponentSlot))
                return Apply(Operation.Power, baseSlot, exponentSlot);

            double exponent = steps[exponentSlot].Value;
            if (exponent == 0.5)
                return Apply(Operation.Sqrt, baseSlot, baseSlot);

            double degree = Math.Abs(exponent);
            if (!double.IsInteger(degree) || degree is 0 or > LargestMultipliedPower)
                return Apply(Operation.Power, baseSlot, exponentSlot);

            int product = PowerBySquaring(baseSlot, (int)degree);
            return exponent > 0 ? product : Apply(Operation.Divide, Constant(1), product);
        }

        private int PowerBySquaring(int slot, int degree)
        {
            if (degree == 1)
                return slot;
            int root = PowerBySquaring(slot, degree / 2);
            int square = Apply(Operation.Multiply, root, root);
            return degree % 2 == 0 ? square : Apply(Operation.Multiply, square, slot);
        }

        private int Apply(Operation operation, int a, int b)
        {
            if (IsConstant(a) && IsConstant(b))
                return Constant(Operations.Apply(operation, steps[a].Value, steps[b].Value));

            long key = ((long)operation << (2 * SlotBits)) + ((long)a << SlotBits) + b;
            return FindOrAppend(slotsOfOperations, key, new(operation, a, b));
        }

        private bool IsConstant(int slot) => steps[slot].Operation == Operation.Constant;

        private int FindOrAppend(Dictionary<long, int> slots, long key, Step step)
        {
            if (!slots.TryGetValue(key, out int slot))
            {
                slot = Append(step);
                slots[key] = slot;
            }
            return slot;
        }

        private int Append(Step step)
        {
            steps.Add(step);
            return steps.Count - 1;
        }
    }
}

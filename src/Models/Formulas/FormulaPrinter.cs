using System.Globalization;
using System.Text;

namespace MarkovianRobots;

/// <summary>How tightly a piece of a formula holds together.</summary>
internal enum Binding
{
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

/// <summary>Writes formulas as text. The other notations share its walk and its rules for brackets.</summary>
internal static class FormulaPrinter
{
    public static string Text(Formula formula) => Write(formula, node =>
        {
            var a = node.Arguments;
            return node.Operation switch
            {
                Operation.Constant => [node.Name ?? Digits(node)],
                Operation.Variable => [node.Name!],
                Operation.Add => [a[0], " + ", .. Inside(a[1], Binding.Product)],
                Operation.Subtract => [a[0], " - ", .. Inside(a[1], Binding.Product)],
                Operation.Multiply => [.. Inside(a[0], Binding.Product), "*", .. Inside(a[1], Binding.Power)],
                Operation.Divide => [.. Inside(a[0], Binding.Product), "/", .. Inside(a[1], Binding.Power)],
                Operation.Power => [.. Inside(a[0], Binding.Atom), "^", .. Inside(a[1], Binding.Atom)],
                Operation.Negate => ["-", .. Inside(a[0], Binding.Sign)],
                _ => [FunctionName(node), "(", .. Separated(a, ", "), ")"],
            };
        });

    /// <summary>Expands each node into strings and nodes, with a stack of its own.</summary>
    public static string Write(Formula formula, Func<Formula, object[]> expand)
    {
        Limits.AtMost(
            formula.Size,
            100 * Limits.FormulaOperations,
            "operations in a formula that is to be written out",
            "Evaluate it instead."
        );
        var text = new StringBuilder();
        var pending = new Stack<object>([formula]);
        while (pending.TryPop(out object? piece))
        {
            if (piece is not Formula node)
                text.Append((string)piece);
            else
                foreach (object part in Enumerable.Reverse(expand(node)))
                    pending.Push(part);
        }
        return text.ToString();
    }

    public static string Digits(Formula constant) =>
        constant.Digits?.ToString(CultureInfo.InvariantCulture) ?? constant.Value.Exact();

    public static string FunctionName(Formula node) =>
        node.Operation == Operation.Abstract
            ? node.Name + new string('\'', (int)node.Value)
            : node.External?.Name ?? node.Operation.Name();

    public static IEnumerable<object> Separated(Formula[] arguments, string separator) =>
        arguments.SelectMany(argument => new object[] { separator, argument }).Skip(1);

    public static Binding BindingOf(Formula node) =>
        node.Operation switch
        {
            Operation.Add or Operation.Subtract => Binding.Sum,
            Operation.Multiply or Operation.Divide => Binding.Product,
            Operation.Negate => Binding.Sign,
            Operation.Power => Binding.Power,
            Operation.Constant when node.Value < 0 => Binding.Sign,
            _ => Binding.Atom,
        };

    private static object[] Inside(Formula node, Binding needed) =>
        BindingOf(node) >= needed ? [node] : ["(", node, ")"];
}

using System.Globalization;
using System.Text;

namespace MarkovianRobots;

/// <summary>Writes formulas as text. The other notations share its walk and its rules for brackets.</summary>
/// <remarks>
/// A notation expands a node into pieces. Each piece is a string, which is written as it stands, or a
/// <see cref="Formula"/>, which is expanded in its turn.
/// </remarks>
internal static class FormulaPrinter
{
    /// <summary>Derivatives and closed forms may be far larger than any formula that a user may give.</summary>
    private const int MostOperations = 100 * Limits.FormulaOperations;

    public static string Text(Formula formula) => Write(formula, Expand);

    /// <summary>Writes a formula in a notation, with a stack of its own, so that any depth is safe.</summary>
    /// <param name="formula">The formula.</param>
    /// <param name="expand">The pieces of one node.</param>
    public static string Write(Formula formula, Func<Formula, object[]> expand)
    {
        Limits.AtMost(
            formula.Size,
            MostOperations,
            "operations in a formula that is to be written out",
            "Evaluate it instead."
        );
        var text = new StringBuilder();
        var pending = new Stack<object>([formula]);
        while (pending.TryPop(out object? piece))
        {
            if (piece is string literal)
            {
                text.Append(literal);
                continue;
            }
            object[] pieces = expand((Formula)piece);
            for (int i = pieces.Length - 1; i >= 0; i--)
                pending.Push(pieces[i]);
        }
        return text.ToString();
    }

    /// <summary>The shortest digits that read back as the constant.</summary>
    public static string Digits(Formula constant) =>
        constant.Digits?.ToString(CultureInfo.InvariantCulture) ?? constant.Value.Exact();

    /// <summary>What stands before the brackets of a call.</summary>
    public static string FunctionName(Formula node)
    {
        if (node.Operation == Operation.Abstract)
            return node.Name + new string('\'', node.DerivativeOrder);
        return node.External?.Name ?? node.Operation.Name();
    }

    /// <summary>The arguments, with a separator between each two.</summary>
    public static IEnumerable<object> Separated(Formula[] arguments, string separator) =>
        arguments.SelectMany(argument => new object[] { separator, argument }).Skip(1);

    /// <summary>How tightly a node holds together. A name and a call of any function are atoms.</summary>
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

    // Whatever has no sign of its own is written as a call.
    private static object[] Expand(Formula node) =>
        node.Operation switch
        {
            Operation.Constant => [node.Name ?? Digits(node)],
            Operation.Variable => [node.Name!],
            Operation.Add => Infix(node, Binding.Sum, " + ", Binding.Product),
            Operation.Subtract => Infix(node, Binding.Sum, " - ", Binding.Product),
            Operation.Multiply => Infix(node, Binding.Product, "*", Binding.Power),
            Operation.Divide => Infix(node, Binding.Product, "/", Binding.Power),
            Operation.Power => Infix(node, Binding.Atom, "^", Binding.Atom),
            Operation.Negate => ["-", .. Operand(node.Arguments[0], Binding.Sign)],
            _ => [FunctionName(node), "(", .. Separated(node.Arguments, ", "), ")"],
        };

    private static object[] Infix(Formula node, Binding left, string sign, Binding right) =>
        [.. Operand(node.Arguments[0], left), sign, .. Operand(node.Arguments[1], right)];

    // In brackets, if it binds more loosely than its place needs.
    private static object[] Operand(Formula node, Binding needed) =>
        BindingOf(node) >= needed ? [node] : ["(", node, ")"];
}

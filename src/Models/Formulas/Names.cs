namespace MarkovianRobots;

/// <summary>Checks that a formula uses only the names that its place allows.</summary>
internal static class Names
{
    /// <summary>Refuses other variables, abstract functions and oversized formulas. <paramref name="alsoKnown"/> only feeds the suggestion.</summary>
    public static void Require(
        Formula formula,
        string[] allowed,
        string what,
        string? subject,
        IEnumerable<string>? alsoKnown = null
    )
    {
        Limits.AtMost(
            formula.Size,
            Limits.FormulaOperations,
            $"operations in {what}, with its parameters written out,",
            "Simplify it.",
            subject
        );
        foreach (var node in formula.Nodes)
        {
            if (node.Operation == Operation.Abstract)
            {
                throw new StudyException(
                    $"In {what}, {Words.Quoted(node.Name!)} is no known function.",
                    alsoKnown?.Contains(node.Name) == true
                        ? $"Write the parameter as plain {node.Name}, or {node.Name}*(...) for a product."
                        : Words.Suggest(node.Name!, FormulaParser.FunctionNames),
                    subject
                );
            }
            if (node.Operation != Operation.Variable || allowed.Contains(node.Name))
                continue;
            if (node.Name is "c" or "x" or "y" or "z" or "t")
                throw new StudyException(
                    $"In {what}, the variable {node.Name} cannot be used.",
                    allowed.Length == 0
                        ? "Use numbers and parameters only."
                        : $"It may depend on {Words.List(allowed)} only.",
                    subject
                );
            throw new StudyException(
                $"In {what}, the name {Words.Quoted(node.Name!)} is unknown.",
                node.Name == "e"
                    ? "Write exp(...) for a power of e."
                    : Words.Suggest(node.Name!, [.. allowed, .. alsoKnown ?? [], "pi"]),
                subject
            );
        }
    }
}

namespace MarkovianRobots;

/// <summary>Checks that a formula uses only the names that its place allows.</summary>
internal static class Names
{
    /// <summary>Refuses other variables, abstract functions and oversized formulas.</summary>
    /// <param name="formula">The formula to check.</param>
    /// <param name="allowed">The variables that it may use.</param>
    /// <param name="what">What a message calls it, such as "the field".</param>
    /// <param name="subject">The part of the study that an error points to.</param>
    /// <param name="alsoKnown">The study's parameters. They only feed the remedy.</param>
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
                throw UnknownFunction(node.Name!, what, subject, alsoKnown ?? []);
            if (node.Operation != Operation.Variable || allowed.Contains(node.Name))
                continue;
            if (FormulaParser.IsStandardVariable(node.Name!))
                throw MisplacedVariable(node.Name!, what, subject, allowed);
            throw UnknownName(node.Name!, what, subject, [.. allowed, .. alsoKnown ?? [], "pi"]);
        }
    }

    private static StudyException UnknownFunction(
        string name,
        string what,
        string? subject,
        IEnumerable<string> parameters
    )
    {
        string remedy = parameters.Contains(name)
            ? $"Write the parameter as plain {name}, or {name}*(...) for a product."
            : Words.Suggest(name, NamedFunction.AllNames);
        return new($"In {what}, {Words.Quoted(name)} is no known function.", remedy, subject);
    }

    private static StudyException MisplacedVariable(string name, string what, string? subject, string[] allowed)
    {
        string remedy =
            allowed.Length == 0 ? "Use numbers and parameters only." : $"It may depend on {Words.List(allowed)} only.";
        return new($"In {what}, the variable {name} cannot be used.", remedy, subject);
    }

    private static StudyException UnknownName(string name, string what, string? subject, string[] known)
    {
        string remedy = name == "e" ? "Write exp(...) for a power of e." : Words.Suggest(name, known);
        return new($"In {what}, the name {Words.Quoted(name)} is unknown.", remedy, subject);
    }
}

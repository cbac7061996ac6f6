namespace MarkovianRobots;

/// <summary>A function that a formula's text may call.</summary>
internal sealed class NamedFunction(Operation operation)
{
    private static readonly Dictionary<string, NamedFunction> ByName = new(StringComparer.OrdinalIgnoreCase)
    {
        ["sin"] = new(Operation.Sin),
        ["cos"] = new(Operation.Cos),
        ["tan"] = new(Operation.Tan),
        ["tanh"] = new(Operation.Tanh),
        ["exp"] = new(Operation.Exp),
        ["log"] = new(Operation.Log),
        ["ln"] = new(Operation.Log),
        ["sqrt"] = new(Operation.Sqrt),
        ["abs"] = new(Operation.Abs),
        ["step"] = new(Operation.Step),
        ["min"] = new(Operation.Min),
        ["max"] = new(Operation.Max),
        ["erf"] = new(Operation.Erf),
        ["erfc"] = new(Operation.Erfc),
        ["sinh"] = new(Operation.Sinh),
        ["cosh"] = new(Operation.Cosh),
        ["atan"] = new(Operation.Atan),
        ["log10"] = new(Operation.Log10),
        ["sign"] = new(Operation.Sign),
        ["floor"] = new(Operation.Floor),
        ["mod"] = new(Operation.Mod),
    };

    /// <summary>All the names, in the order in which messages list them.</summary>
    public static IEnumerable<string> AllNames => ByName.Keys;

    public int Arity => operation.Arity();

    /// <summary>The function of that name, in upper or lower case; null if there is none.</summary>
    public static NamedFunction? Find(string name) => ByName.TryGetValue(name, out var function) ? function : null;

    public Formula Of(Formula[] arguments) => Formula.Apply(operation, arguments);
}

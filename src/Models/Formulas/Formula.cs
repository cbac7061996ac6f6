using System.Numerics;

namespace MarkovianRobots;

/// <summary>
/// An immutable expression: a rate in c, a field in x, y, z and t, or a closed form. Build one from text, or with
/// C# operators from the members of <see cref="Symbols"/>.
/// </summary>
public sealed partial class Formula
{
    private Formula[]? nodes;
    private Tape? tape;
    private string[]? names;

    private Formula(Operation operation, params Formula[] arguments)
    {
        (Operation, Arguments) = (operation, arguments);
        Size = 1;
        foreach (var argument in arguments)
            Size += argument.Size;
    }

    /// <summary>The variables and symbols that the formula uses, in ordinal order.</summary>
    public IReadOnlyList<string> Variables => Array.AsReadOnly(Names);

    internal Operation Operation { get; }

    internal Formula[] Arguments { get; }

    /// <summary>The number of nodes when shared parts are written out. A double, because sharing can make it astronomical.</summary>
    internal double Size { get; }

    /// <summary>A constant's value, or the order of an abstract function's derivative.</summary>
    internal double Value { get; private init; }

    /// <summary>The digits of a whole constant too long for a double.</summary>
    internal BigInteger? Digits { get; private init; }

    internal string? Name { get; private init; }

    internal External? External { get; private init; }

    internal string[] Names =>
        names ??= [
            .. Nodes
                .Where(node => node.Operation == Operation.Variable)
                .Select(node => node.Name!)
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];

    internal bool IsAbstract => Has(Operation.Abstract);

    /// <summary>Whether a function that jumps is inside. <see cref="Features"/> finds where, if anywhere.</summary>
    internal bool MayJump => Array.Exists(Nodes, node => node.Operation.Jumps());

    /// <summary>Whether a delegate is inside, so that bounds can only come from samples.</summary>
    internal bool IsSampled => Array.Exists(Nodes, node => node.External is { IsSampled: true });

    /// <summary>The value, if the formula is one plain number however it is written.</summary>
    internal double? Number =>
        Operation == Operation.Constant ? Value
        : Names.Length == 0 && !IsAbstract ? Evaluate()
        : null;

    /// <summary>Each distinct node once, arguments first. Every algorithm walks this list, so none can overflow the stack.</summary>
    internal Formula[] Nodes => nodes ??= Walk();

    /// <summary>Reads a formula such as <c>9*c + 1</c>. Unknown names become symbols, and <c>alpha(c)</c> an abstract function.</summary>
    /// <exception cref="StudyException">The text is no formula.</exception>
    public static Formula Parse(string text) => FormulaParser.Parse(text);

    /// <summary>A named quantity without a value, such as v0, for closed forms.</summary>
    public static Formula Symbol(string name) => Variable(FormulaParser.CheckedName(name));

    /// <summary>An abstract function of c, such as α(c), for closed forms. Its derivative prints as <c>alpha'(c)</c>.</summary>
    public static Formula Function(string name) => Abstract(FormulaParser.CheckedName(name), 0, Symbols.c);

    /// <summary>A delegate of one argument. It must be pure and safe to call from many threads. It can only be sampled, so a narrow feature may be missed.</summary>
    public static Formula Of(Func<double, double> function, Formula argument) =>
        Call(new Sampled(values => function(values[0])), argument);

    /// <summary>A delegate of two arguments, such as x and t. See <see cref="Of(Func{double, double}, Formula)"/>.</summary>
    public static Formula Of(Func<double, double, double> function, Formula first, Formula second) =>
        Call(new Sampled(values => function(values[0], values[1])), first, second);

    /// <summary>A delegate of three arguments. See <see cref="Of(Func{double, double}, Formula)"/>.</summary>
    public static Formula Of(
        Func<double, double, double, double> function,
        Formula first,
        Formula second,
        Formula third
    ) => Call(new Sampled(values => function(values[0], values[1], values[2])), first, second, third);

    /// <summary>A delegate of four arguments. See <see cref="Of(Func{double, double}, Formula)"/>.</summary>
    public static Formula Of(
        Func<double, double, double, double, double> function,
        Formula first,
        Formula second,
        Formula third,
        Formula fourth
    ) =>
        Call(new Sampled(values => function(values[0], values[1], values[2], values[3])), first, second, third, fourth);

    /// <summary>The value, given one for each variable: <c>rate.Evaluate(("c", 0.5))</c>.</summary>
    public double Evaluate(params (string Name, double Value)[] values) =>
        Compiled.Evaluate(Ordered(values, pair => pair.Name, pair => pair.Value));

    /// <summary>The values at many points of the formula's one variable, computed on whole vectors.</summary>
    public double[] Evaluate(string variable, ReadOnlySpan<double> points) =>
        new Tape([this], variable).Evaluate(points.Length, points.ToArray())[0];

    /// <summary>An interval that holds every value over the given ranges. It may be wider than the true range; for a delegate it comes from samples.</summary>
    public Interval Bounds(params (string Name, double Low, double High)[] ranges) =>
        Compiled.Bounds(Ordered(ranges, range => range.Name, range => new Interval(range.Low, range.High)));

    /// <summary>The exact derivative. A jump counts as flat; delegates and tables are differenced numerically.</summary>
    public Formula Derivative(string variable) => Derivatives.Of(this, variable, impulses: false);

    /// <summary>The formula with a variable or symbol replaced, or with an abstract function replaced by a formula in c.</summary>
    public Formula Substitute(string name, Formula value) =>
        Rewrite(
            (node, arguments) =>
                node.Name != name || node.Operation == Operation.Constant ? null
                : node.Operation == Operation.Variable ? value
                : Enumerable
                    .Range(0, (int)node.Value)
                    .Aggregate(value, (body, _) => body.Derivative("c"))
                    .Substitute("c", arguments[0])
        );

    /// <summary>Text that <see cref="Parse"/> reads back, unless the formula holds a delegate or a table.</summary>
    public override string ToString() => FormulaPrinter.Text(this);

    /// <summary>LaTeX for mathematics mode.</summary>
    public string ToLatex() => LatexPrinter.Text(this);

    internal bool DependsOn(string variable) => Array.IndexOf(Names, variable) >= 0;

    internal bool Has(Operation operation) => Array.Exists(Nodes, node => node.Operation == operation);

    internal bool Is(double value) => Operation == Operation.Constant && Value == value;

    /// <summary>Computes a result for each node from those of its arguments.</summary>
    internal T Fold<T>(Func<Formula, T[], T> combine)
    {
        var results = new Dictionary<Formula, T>(Nodes.Length);
        foreach (var node in Nodes)
        {
            var arguments = node.Arguments.Length == 0 ? [] : new T[node.Arguments.Length];
            for (int i = 0; i < arguments.Length; i++)
                arguments[i] = results[node.Arguments[i]];
            results[node] = combine(node, arguments);
        }
        return results[this];
    }

    /// <summary>Rebuilds the formula from its leaves; a null from <paramref name="replace"/> keeps the node.</summary>
    internal Formula Rewrite(Func<Formula, Formula[], Formula?> replace) =>
        Fold<Formula>(
            (node, arguments) =>
                replace(node, arguments) ?? (arguments.SequenceEqual(node.Arguments) ? node : node.With(arguments))
        );

    private Tape Compiled => tape ??= new Tape([this], Names);

    private TValue[] Ordered<TGiven, TValue>(TGiven[] given, Func<TGiven, string> name, Func<TGiven, TValue> value) =>
        Array.ConvertAll(Names, wanted =>
            Array.FindIndex(given, item => name(item) == wanted) is >= 0 and int at
                ? value(given[at])
                : throw new StudyException(
                    $"The formula needs a value for {Words.Quoted(wanted)}.",
                    $"Give values for {Words.List(Names)}."
                )
        );

    private Formula[] Walk()
    {
        if (Arguments.Length == 0)
            return [this];
        List<Formula> order = [];
        HashSet<Formula> seen = [this];
        var pending = new Stack<(Formula Node, int Next)>();
        pending.Push((this, 0));
        while (pending.TryPop(out var top))
        {
            if (top.Next == top.Node.Arguments.Length)
            {
                order.Add(top.Node);
                continue;
            }
            pending.Push((top.Node, top.Next + 1));
            if (seen.Add(top.Node.Arguments[top.Next]))
                pending.Push((top.Node.Arguments[top.Next], 0));
        }
        return [.. order];
    }
}

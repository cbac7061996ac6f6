using System.Numerics;

namespace MarkovianRobots;

// A formula is a node with its arguments below it. Parts may be shared, and the depth has no limit.
public sealed partial class Formula
{
    private Formula[]? nodes;
    private string[]? names;

    private Formula(Operation operation, params Formula[] arguments)
    {
        Operation = operation;
        Arguments = arguments;
        Size = 1;
        foreach (var argument in arguments)
            Size += argument.Size;
    }

    internal Operation Operation { get; }

    internal Formula[] Arguments { get; }

    /// <summary>
    /// The number of nodes when shared parts are written out. A double, because sharing can make it astronomical.
    /// </summary>
    internal double Size { get; }

    /// <summary>A constant node's value. For a formula such as cos(1), use <see cref="Number"/>.</summary>
    internal double Value
    {
        get => Operation == Operation.Constant ? field : throw new InvalidOperationException("This is no constant.");
        private init;
    }

    /// <summary>The digits of a whole constant too long for a double.</summary>
    internal BigInteger? Digits { get; private init; }

    /// <summary>The name of a variable, of an abstract function, or of the constant π.</summary>
    internal string? Name { get; private init; }

    /// <summary>How often an abstract function is differentiated: 1 for α′(c). Zero for any other node.</summary>
    internal int DerivativeOrder { get; private init; }

    /// <summary>The delegate or the table that this node calls.</summary>
    internal External? External { get; private init; }

    /// <summary>
    /// Each distinct node once, arguments first. Every algorithm walks this list, so none can overflow the stack.
    /// </summary>
    internal Formula[] Nodes => nodes ??= NodesInPostOrder();

    /// <summary>The variables and symbols, in ordinal order.</summary>
    internal string[] Names => names ??= SortedNames();

    /// <summary>Whether this node is a constant that is written in digits, unlike π.</summary>
    internal bool IsNumeral => Operation == Operation.Constant && Name is null;

    /// <summary>Whether an abstract function is inside.</summary>
    internal bool IsAbstract => Has(Operation.Abstract);

    /// <summary>Whether a function that jumps is inside. <see cref="Features"/> finds where, if anywhere.</summary>
    internal bool MayJump => Array.Exists(Nodes, node => node.Operation.Jumps());

    /// <summary>Whether a delegate is inside, so that bounds can only come from samples.</summary>
    internal bool IsSampled => Array.Exists(Nodes, node => node.External is { IsSampled: true });

    /// <summary>The value, if the formula is one plain number however it is written.</summary>
    internal double? Number
    {
        get
        {
            if (Operation == Operation.Constant)
                return Value;
            return Names.Length == 0 && !IsAbstract ? Evaluate() : null;
        }
    }

    /// <summary>Whether a variable or a symbol is inside. In a study's coefficients, that is a field.</summary>
    internal bool Varies => Names.Length > 0;

    internal bool DependsOn(string variable) => Array.IndexOf(Names, variable) >= 0;

    internal bool Has(Operation operation) => Array.Exists(Nodes, node => node.Operation == operation);

    /// <summary>Whether this very node is that constant. Unlike <see cref="Number"/>, it evaluates nothing.</summary>
    internal bool Is(double value) => Operation == Operation.Constant && Value == value;

    /// <summary>Computes a result for each node from those of its arguments, and returns the last.</summary>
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

    /// <summary>Rebuilds the formula from its leaves. A part in which nothing changes stays the same object.</summary>
    /// <param name="replace">Given a node and its rebuilt arguments, what takes its place; null to keep it.</param>
    internal Formula Rewrite(Func<Formula, Formula[], Formula?> replace) =>
        Fold<Formula>((node, arguments) => replace(node, arguments) ?? node.With(arguments));

    private Formula With(Formula[] arguments)
    {
        if (arguments.SequenceEqual(Arguments))
            return this;
        if (Operation == Operation.Abstract)
            return Abstract(Name!, DerivativeOrder, arguments[0]);
        if (Operation == Operation.External)
            return Call(External!, arguments);
        return Apply(Operation, arguments);
    }

    private string[] SortedNames()
    {
        var used = Nodes.Where(node => node.Operation == Operation.Variable).Select(node => node.Name!);
        return [.. used.Distinct().Order(StringComparer.Ordinal)];
    }

    // Depth first, with a stack of its own.
    private Formula[] NodesInPostOrder()
    {
        if (Arguments.Length == 0)
            return [this];

        List<Formula> finished = [];
        HashSet<Formula> seen = [this];
        var pending = new Stack<(Formula Node, int NextArgument)>();
        pending.Push((this, 0));
        while (pending.Count > 0)
        {
            var (node, nextArgument) = pending.Pop();
            if (nextArgument == node.Arguments.Length)
            {
                finished.Add(node);
                continue;
            }
            pending.Push((node, nextArgument + 1));
            var argument = node.Arguments[nextArgument];
            if (seen.Add(argument))
                pending.Push((argument, 0));
        }
        return [.. finished];
    }
}

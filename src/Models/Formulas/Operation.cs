namespace MarkovianRobots;

/// <summary>The kinds of node in a formula. A function is printed as its member's name, in lower case.</summary>
/// <remarks>
/// A new function goes anywhere after <see cref="External"/>. The build then stops wherever it needs a rule of its own:
/// in <see cref="Operations"/>, <see cref="IntervalArithmetic"/>, <see cref="Derivatives"/> and <see cref="Switch"/>.
/// OperationTests holds those rules against each other, and fails until <see cref="NamedFunction"/> and
/// <see cref="Symbols"/> offer the function.
/// </remarks>
internal enum Operation
{
    Constant,
    Variable,

    /// <summary>A named function without a body, such as α(c), or one of its derivatives.</summary>
    Abstract,

    /// <summary>A delegate or a table. Tapes rely on every later member being a built-in operation.</summary>
    External,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Negate,
    Sin,
    Cos,
    Tan,
    Tanh,
    Exp,
    Log,
    Sqrt,
    Abs,
    Min,
    Max,
    Erf,
    Erfc,
    Sinh,
    Cosh,
    Atan,
    Log10,
    Sign,
    Floor,
    Mod,
    Step,

    /// <summary>The slope of a step: zero at every point, but unbounded over an interval that holds the jump.</summary>
    Impulse,

    /// <summary>The slope of a floor: an impulse at every whole number.</summary>
    Comb,
}

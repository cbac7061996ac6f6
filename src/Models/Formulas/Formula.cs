namespace MarkovianRobots;

/// <summary>
/// An immutable expression: a rate in c, a field in x, y, z and t, or a closed form. Build one from text, or with
/// C# operators from the members of <see cref="Symbols"/>. Numbers and strings convert to formulas by themselves.
/// </summary>
/// <remarks>A formula may be shared between threads. Two formulas are equal only if they are one object.</remarks>
/// <example>
/// <code>
/// Formula rate = "9*c + 1";
/// Formula field = 0.5 + 0.5 * Sin(2 * Pi * x);
/// Formula rateInSpace = rate.Substitute("c", field);
/// Console.WriteLine(rateInSpace.Evaluate(("x", 0.25)));
/// Console.WriteLine(rateInSpace.Derivative("x"));
/// Console.WriteLine(rateInSpace.Bounds(("x", 0, 1)));
/// </code>
/// </example>
public sealed partial class Formula
{
    private Tape? tape;

    /// <summary>The variables and symbols that the formula uses, in ordinal order.</summary>
    public IReadOnlyList<string> Variables => Array.AsReadOnly(Names);

    private Tape OwnTape => tape ??= new Tape([this], Names);

    /// <summary>
    /// Reads a formula such as <c>9*c + 1</c>. Unknown names become symbols, and <c>alpha(c)</c> an abstract function.
    /// </summary>
    /// <param name="text">
    /// Numbers, names, <c>pi</c>, brackets, <c>+ - * / ^</c>, and functions such as <c>sin(x)</c>, as in a study file.
    /// A product needs its sign. At most 1,000,000 characters, nested at most 200 deep.
    /// </param>
    /// <returns>The formula.</returns>
    /// <exception cref="StudyException">The text is no formula, or is too long or too deep.</exception>
    /// <example>
    /// <code>
    /// var rate = Formula.Parse("1 + k*tanh(c)^2");
    /// Console.WriteLine(rate.Evaluate(("k", 9), ("c", 0.5)));
    /// </code>
    /// </example>
    public static Formula Parse(string text) => FormulaParser.Parse(text);

    /// <summary>A named quantity without a value, such as v0, for closed forms.</summary>
    /// <param name="name">Letters, digits and _, not starting with a digit. It may not be pi.</param>
    /// <returns>The symbol, to which <see cref="Substitute"/> can give a value later.</returns>
    /// <exception cref="StudyException">The text cannot be a name.</exception>
    public static Formula Symbol(string name) => Variable(FormulaParser.CheckedName(name));

    /// <summary>
    /// An abstract function of c, such as α(c), for closed forms. Its derivative prints as <c>alpha'(c)</c>.
    /// </summary>
    /// <param name="name">Letters, digits and _, not starting with a digit. It may not be pi.</param>
    /// <returns>The function, to which <see cref="Substitute"/> can give a body later.</returns>
    /// <exception cref="StudyException">The text cannot be a name.</exception>
    public static Formula Function(string name) => Abstract(FormulaParser.CheckedName(name), 0, Symbols.c);

    /// <summary>A delegate of one argument, as a formula.</summary>
    /// <remarks>
    /// A delegate can only be sampled, so a narrow feature may be missed. A rate that holds one has no closed form.
    /// </remarks>
    /// <param name="function">A pure function that is safe to call from many threads.</param>
    /// <param name="argument">What it is called with, such as <see cref="Symbols.c"/>.</param>
    /// <returns>A formula whose value is the delegate's.</returns>
    /// <example>
    /// <code>
    /// Formula rate = Formula.Of(value => 1 + Math.Cbrt(value), c);
    /// Console.WriteLine(rate.Evaluate(("c", 8)));
    /// </code>
    /// </example>
    public static Formula Of(Func<double, double> function, Formula argument) =>
        Call(new DelegateFunction(values => function(values[0])), argument);

    /// <summary>A delegate of two arguments, such as x and t, as a formula.</summary>
    /// <remarks>It has the limits of <see cref="Of(Func{double, double}, Formula)"/>.</remarks>
    /// <param name="function">A pure function that is safe to call from many threads.</param>
    /// <param name="first">Its first argument.</param>
    /// <param name="second">Its second argument.</param>
    /// <returns>A formula whose value is the delegate's.</returns>
    public static Formula Of(Func<double, double, double> function, Formula first, Formula second) =>
        Call(new DelegateFunction(values => function(values[0], values[1])), first, second);

    /// <summary>A delegate of three arguments, such as x, y and t, as a formula.</summary>
    /// <remarks>It has the limits of <see cref="Of(Func{double, double}, Formula)"/>.</remarks>
    /// <param name="function">A pure function that is safe to call from many threads.</param>
    /// <param name="first">Its first argument.</param>
    /// <param name="second">Its second argument.</param>
    /// <param name="third">Its third argument.</param>
    /// <returns>A formula whose value is the delegate's.</returns>
    public static Formula Of(
        Func<double, double, double, double> function,
        Formula first,
        Formula second,
        Formula third
    ) => Call(new DelegateFunction(values => function(values[0], values[1], values[2])), first, second, third);

    /// <summary>A delegate of four arguments, such as x, y, z and t, as a formula.</summary>
    /// <remarks>It has the limits of <see cref="Of(Func{double, double}, Formula)"/>.</remarks>
    /// <param name="function">A pure function that is safe to call from many threads.</param>
    /// <param name="first">Its first argument.</param>
    /// <param name="second">Its second argument.</param>
    /// <param name="third">Its third argument.</param>
    /// <param name="fourth">Its fourth argument.</param>
    /// <returns>A formula whose value is the delegate's.</returns>
    public static Formula Of(
        Func<double, double, double, double, double> function,
        Formula first,
        Formula second,
        Formula third,
        Formula fourth
    )
    {
        var wrapped = new DelegateFunction(values => function(values[0], values[1], values[2], values[3]));
        return Call(wrapped, first, second, third, fourth);
    }

    /// <summary>The value at one point: <c>rate.Evaluate(("c", 0.5))</c>.</summary>
    /// <param name="values">A value for each of <see cref="Variables"/>, in any order. Other names are ignored.</param>
    /// <returns>The value; NaN or an infinity where the formula has none, as for <c>log(0)</c>.</returns>
    /// <exception cref="StudyException">A variable has no value, or the formula holds an abstract function.</exception>
    public double Evaluate(params (string Name, double Value)[] values) =>
        OwnTape.Evaluate(InOrderOfNames(values, given => given.Name, given => given.Value));

    /// <summary>The values at many points of the formula's one variable, computed on whole vectors.</summary>
    /// <param name="variable">The name of that variable.</param>
    /// <param name="points">Its values, in any order and number.</param>
    /// <returns>A value for each point. Its last digits may differ from those of a single evaluation.</returns>
    /// <exception cref="StudyException">The formula holds another variable, or an abstract function.</exception>
    public double[] Evaluate(string variable, ReadOnlySpan<double> points) =>
        new Tape([this], variable).Evaluate(points.Length, points.ToArray())[0];

    /// <summary>Bounds on the formula over ranges of its variables: <c>rate.Bounds(("c", 0, 1))</c>.</summary>
    /// <param name="ranges">
    /// A range for each of <see cref="Variables"/>, in any order, with Low not above High. Other names are ignored.
    /// </param>
    /// <returns>
    /// An interval that holds every value. It may be wider than the true range; for a delegate it comes from samples.
    /// </returns>
    /// <exception cref="StudyException">A variable has no range, or the formula holds an abstract function.</exception>
    public Interval Bounds(params (string Name, double Low, double High)[] ranges) =>
        OwnTape.Bounds(InOrderOfNames(ranges, given => given.Name, given => new Interval(given.Low, given.High)));

    /// <summary>
    /// The exact derivative. A jump counts as flat; delegates and tables are differenced numerically.
    /// </summary>
    /// <param name="variable">The name of a variable or symbol.</param>
    /// <returns>The partial derivative, which is zero if the formula does not use the name.</returns>
    public Formula Derivative(string variable) => Derivatives.Of(this, variable, impulses: false);

    /// <summary>Replaces a variable, a symbol or an abstract function wherever it occurs.</summary>
    /// <param name="name">What to replace. A name that does not occur changes nothing.</param>
    /// <param name="value">
    /// What takes its place. For an abstract function this is a formula in c, whose derivatives replace the function's.
    /// </param>
    /// <returns>The formula after the replacement. This one stays as it is.</returns>
    /// <example>
    /// <code>
    /// Formula general = "v0*alpha'(c)";
    /// Console.WriteLine(general.Substitute("alpha", 9 * c + 1).Substitute("v0", 2));
    /// </code>
    /// </example>
    public Formula Substitute(string name, Formula value)
    {
        return Rewrite(Replacement);

        Formula? Replacement(Formula node, Formula[] arguments)
        {
            if (node.Name != name || node.Operation == Operation.Constant)
                return null;
            if (node.Operation == Operation.Variable)
                return value;

            var body = value;
            for (int order = 0; order < node.DerivativeOrder; order++)
                body = body.Derivative(FieldSet.UsualName);
            return body.Substitute(FieldSet.UsualName, arguments[0]);
        }
    }

    /// <summary>The formula as plain text.</summary>
    /// <returns>Text that <see cref="Parse"/> reads back, unless the formula holds a delegate or a table.</returns>
    /// <exception cref="StudyException">Written out, the formula has more than 10,000,000 operations.</exception>
    public override string ToString() => FormulaPrinter.Text(this);

    /// <summary>The formula as LaTeX.</summary>
    /// <returns>Text for mathematics mode, without the signs that open and close it.</returns>
    /// <exception cref="StudyException">Written out, the formula has more than 10,000,000 operations.</exception>
    public string ToLatex() => LatexPrinter.Text(this);

    private TValue[] InOrderOfNames<TGiven, TValue>(
        TGiven[] given,
        Func<TGiven, string> nameOf,
        Func<TGiven, TValue> valueOf
    )
    {
        return Array.ConvertAll(Names, ValueNamed);

        TValue ValueNamed(string name)
        {
            foreach (var item in given)
            {
                if (nameOf(item) == name)
                    return valueOf(item);
            }
            throw new StudyException(
                $"The formula needs a value for {Words.Quoted(name)}.",
                $"Give values for {Words.List(Names)}."
            );
        }
    }
}

namespace MarkovianRobots;

/// <summary>
/// The reduction as formulas in c. Each prints as text with <c>ToString</c>, and as LaTeX with <c>ToLatex</c>.
/// States are numbered from zero, in the order of <see cref="Motif.States"/>.
/// </summary>
/// <example>
/// <code>
/// var motif = Catalogue.Motif1(Formula.Function("alpha"), Formula.Symbol("beta"));
/// ClosedForm form = new Robot(motif, Formula.Symbol("v0")).Reduce().ClosedForm;
/// Console.WriteLine(form.Diffusion);
/// Console.WriteLine(form.DriftCoefficient.ToLatex());
/// </code>
/// </example>
public sealed class ClosedForm
{
    private readonly Formula[,] q;
    private readonly Formula[,] m;
    private readonly Lazy<Formula[,]> inverse;

    internal ClosedForm(
        Formula[,] q,
        Formula[,] m,
        Func<Formula[,]> inverse,
        Formula[] occupancy,
        Formula driftCoefficient,
        Formula diffusion
    )
    {
        this.q = q;
        this.m = m;
        this.inverse = new(inverse);
        Occupancy = occupancy.AsReadOnly();
        DriftCoefficient = driftCoefficient;
        Diffusion = diffusion;
    }

    /// <summary>
    /// Q: minus the rate from j to i at (i, j), with columns that sum to zero. Each read gives a new copy.
    /// </summary>
    public Formula[,] Q => (Formula[,])q.Clone();

    /// <summary>
    /// M: the rates at which the mean heading decays, rotational diffusion included. Each read gives a new copy.
    /// </summary>
    public Formula[,] M => (Formula[,])m.Clone();

    /// <summary>M⁻¹, in units of time. It is derived at the first read, and each read gives a new copy.</summary>
    /// <exception cref="StudyException">
    /// M is singular, which a reduction allows only if no state swims; or the inverse is too large to derive.
    /// </exception>
    public Formula[,] InverseM => (Formula[,])inverse.Value.Clone();

    /// <summary>V: the share of time in each state. The shares sum to one.</summary>
    public IReadOnlyList<Formula> Occupancy { get; }

    /// <summary>χ, in length² per time and per unit of c: the Itô drift is f = χ∇c.</summary>
    public Formula DriftCoefficient { get; }

    /// <summary>D: the diffusion coefficient, in length² per time, with the robot's own diffusivity included.</summary>
    public Formula Diffusion { get; }

    /// <summary>f and D as LaTeX.</summary>
    /// <returns>An <c>aligned</c> environment of two lines, for mathematics mode.</returns>
    public string ToLatex()
    {
        string[] lines =
        [
            @"\begin{aligned}",
            $@"f &= \chi\,\nabla c, \qquad \chi = {DriftCoefficient.ToLatex()} \\",
            $"D &= {Diffusion.ToLatex()}",
            @"\end{aligned}",
        ];
        return string.Join('\n', lines);
    }

    /// <summary>χ and D as text.</summary>
    /// <returns>Two lines: one for f with χ, and one for D.</returns>
    public override string ToString() => $"f = chi*grad(c), with chi = {DriftCoefficient}\nD = {Diffusion}";

    /// <summary>A square matrix, filled row by row.</summary>
    internal static T[,] Build<T>(int size, Func<int, int, T> entry)
    {
        var matrix = new T[size, size];
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
                matrix[row, column] = entry(row, column);
        }
        return matrix;
    }

    /// <summary>The same form, with a change made to each of its formulas.</summary>
    internal ClosedForm Map(Func<Formula, Formula> change)
    {
        Formula[,] Changed(Formula[,] matrix) => Build(matrix.GetLength(0), (i, j) => change(matrix[i, j]));

        return new(
            Changed(q),
            Changed(m),
            () => Changed(inverse.Value),
            [.. Occupancy.Select(change)],
            change(DriftCoefficient),
            change(Diffusion)
        );
    }
}

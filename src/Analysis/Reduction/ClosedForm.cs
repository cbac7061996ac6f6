namespace MarkovianRobots;

/// <summary>
/// The reduction as formulas in the fields. Each prints as text with <c>ToString</c>, and as LaTeX with
/// <c>ToLatex</c>. States are numbered from zero, in the order of <see cref="Motif.States"/>.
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
    private readonly string[] fields;
    private readonly Formula[] driftCoefficients;

    internal ClosedForm(
        string[] fields,
        Formula[,] q,
        Formula[,] m,
        Func<Formula[,]> inverse,
        Formula[] occupancy,
        Formula[] driftCoefficients,
        Formula diffusion
    )
    {
        this.fields = fields;
        this.q = q;
        this.m = m;
        this.inverse = new(inverse);
        Occupancy = occupancy.AsReadOnly();
        this.driftCoefficients = driftCoefficients;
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
    /// <exception cref="StudyException">There are several fields; use <see cref="DriftCoefficientOf"/>.</exception>
    public Formula DriftCoefficient =>
        driftCoefficients is [var only]
            ? only
            : throw FieldValues.NeedsOne("ClosedForm.DriftCoefficient", fields, "Use DriftCoefficientOf(name).");

    /// <summary>The names of the fields, each of which has a drift coefficient.</summary>
    public IReadOnlyList<string> FieldNames => fields.AsReadOnly();

    /// <summary>D: the diffusion coefficient, in length² per time, with the robot's own diffusivity included.</summary>
    public Formula Diffusion { get; }

    /// <summary>Gives χ_k for one field c_k. The Itô drift is f = Σ χ_k∇c_k.</summary>
    /// <param name="field">One of <see cref="FieldNames"/>.</param>
    /// <returns>χ_k, in length² per time and per unit of that field.</returns>
    /// <exception cref="StudyException">No field has that name.</exception>
    public Formula DriftCoefficientOf(string field) => driftCoefficients[FieldValues.IndexOf(field, fields)];

    /// <summary>f and D as LaTeX.</summary>
    /// <returns>An <c>aligned</c> environment for mathematics mode, with the lines of <see cref="ToString"/>.</returns>
    public string ToLatex()
    {
        string[] names = Array.ConvertAll(fields, field => Formula.Variable(field).ToLatex());
        string[] drift = names is [var only]
            ? [$@"f &= \chi\,\nabla {only}, \qquad \chi = {DriftCoefficient.ToLatex()} \\"]
            :
            [
                $@"f &= {string.Join(" + ", names.Select(name => $@"\chi_{{{name}}}\,\nabla {name}"))} \\",
                .. names.Zip(driftCoefficients, (name, chi) => $@"\chi_{{{name}}} &= {chi.ToLatex()} \\"),
            ];
        return string.Join('\n', [@"\begin{aligned}", .. drift, $"D &= {Diffusion.ToLatex()}", @"\end{aligned}"]);
    }

    /// <summary>χ and D as text.</summary>
    /// <returns>A line for f with χ, and one for D. With several fields, each χ has a line of its own.</returns>
    public override string ToString()
    {
        if (fields is [var only])
            return $"f = chi*grad({only}), with chi = {DriftCoefficient}\nD = {Diffusion}";

        string drift = string.Join(" + ", fields.Select(field => $"chi_{field}*grad({field})"));
        var coefficients = fields.Zip(driftCoefficients, (field, chi) => $"chi_{field} = {chi}");
        return string.Join('\n', [$"f = {drift}, with", .. coefficients, $"D = {Diffusion}"]);
    }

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
    /// <param name="change">Takes a formula and, if that is a drift coefficient, its field.</param>
    internal ClosedForm Map(Func<Formula, string?, Formula> change)
    {
        Formula[,] Changed(Formula[,] matrix) => Build(matrix.GetLength(0), (i, j) => change(matrix[i, j], null));

        return new(
            fields,
            Changed(q),
            Changed(m),
            () => Changed(inverse.Value),
            [.. Occupancy.Select(share => change(share, null))],
            [.. driftCoefficients.Zip(fields, change)],
            change(Diffusion, null)
        );
    }
}

namespace MarkovianRobots;

/// <summary>The reduction as formulas in c. Each prints as text with <c>ToString</c>, and as LaTeX with <c>ToLatex</c>.</summary>
public sealed class ClosedForm
{
    private readonly Formula[,] q,
        m;
    private readonly Lazy<Formula[,]> inverse;

    internal ClosedForm(
        Formula[,] q,
        Formula[,] m,
        Func<Formula[,]> inverse,
        Formula[] occupancy,
        Formula driftCoefficient,
        Formula diffusion
    ) =>
        (this.q, this.m, this.inverse, Occupancy, DriftCoefficient, Diffusion) = (
            q,
            m,
            new(inverse),
            occupancy.AsReadOnly(),
            driftCoefficient,
            diffusion
        );

    /// <summary>Q: minus the rate from j to i at (i, j), with columns that sum to zero.</summary>
    public Formula[,] Q => (Formula[,])q.Clone();

    /// <summary>M: the decay of the mean heading, rotational diffusion included.</summary>
    public Formula[,] M => (Formula[,])m.Clone();

    /// <summary>M⁻¹.</summary>
    /// <exception cref="StudyException">M is singular, which a reduction allows only if no state swims.</exception>
    public Formula[,] InverseM => (Formula[,])inverse.Value.Clone();

    /// <summary>V: the share of time in each state.</summary>
    public IReadOnlyList<Formula> Occupancy { get; }

    /// <summary>χ: the Itô drift is f = χ∇c.</summary>
    public Formula DriftCoefficient { get; }

    /// <summary>D: the diffusion coefficient.</summary>
    public Formula Diffusion { get; }

    /// <summary>f and D as the two lines of a LaTeX <c>aligned</c> environment.</summary>
    public string ToLatex() =>
        $"\\begin{{aligned}}\nf &= \\chi\\,\\nabla c, \\qquad \\chi = {DriftCoefficient.ToLatex()} \\\\\nD &= {Diffusion.ToLatex()}\n\\end{{aligned}}";

    /// <summary>χ and D as text.</summary>
    public override string ToString() => $"f = chi*grad(c), with chi = {DriftCoefficient}\nD = {Diffusion}";

    internal ClosedForm Map(Func<Formula, Formula> change) =>
        new(
            Build(q.GetLength(0), (i, j) => change(q[i, j])),
            Build(q.GetLength(0), (i, j) => change(m[i, j])),
            () => Build(q.GetLength(0), (i, j) => change(inverse.Value[i, j])),
            [.. Occupancy.Select(change)],
            change(DriftCoefficient),
            change(Diffusion)
        );

    internal static T[,] Build<T>(int size, Func<int, int, T> entry)
    {
        var matrix = new T[size, size];
        for (int i = 0; i < size * size; i++)
            matrix[i / size, i % size] = entry(i / size, i % size);
        return matrix;
    }
}

namespace MarkovianRobots;

/// <summary>
/// A sum Σ a_j·Δ_j of successive steps of equal duration, such as Δ₂ − Δ₁. Written in positions, it is Σ b_i·x_i.
/// </summary>
internal sealed class StepShape
{
    /// <param name="factors">The a_j: each 0, ±1 or ±2, and the first and the last not 0.</param>
    public StepShape(params int[] factors)
    {
        Factors = factors;
        int[] padded = [0, .. factors, 0];
        var weights = padded.Zip(padded.Skip(1), (before, after) => before - after);
        Terms = [.. weights.Select((weight, step) => new Term(step, weight)).Where(term => term.Weight != 0)];
        SquaredFactors = factors.Sum(factor => factor * factor);
        SquaredWeights = Terms.Sum(term => term.Weight * term.Weight);
    }

    public int[] Factors { get; }

    /// <summary>The positions that enter, in the order of time.</summary>
    public Term[] Terms { get; }

    /// <summary>Σ a_j².</summary>
    public int SquaredFactors { get; }

    /// <summary>Σ b_i².</summary>
    public int SquaredWeights { get; }

    /// <summary>A position, so many steps after the first, and its b.</summary>
    public readonly record struct Term(int Step, int Weight);
}

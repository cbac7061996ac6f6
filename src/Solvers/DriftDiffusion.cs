namespace MarkovianRobots;

/// <summary>Your own Fokker–Planck equation ∂P/∂t = −∇·(fP) + ∇²(DP), for <see cref="FokkerPlanck"/> to solve.</summary>
public sealed class DriftDiffusion
{
    /// <summary>Builds the equation. Formulas may use c, x, y, z and t; with a travelling field, positions are in its frame.</summary>
    /// <param name="arena">The box, its walls, and the field that c stands for.</param>
    /// <param name="drift">The Itô drift f: one component for each axis.</param>
    /// <param name="diffusion">D, above zero everywhere.</param>
    /// <param name="start">The start; by default uniform.</param>
    public DriftDiffusion(Arena arena, IReadOnlyList<Formula> drift, Formula diffusion, Start? start = null)
    {
        LinearAlgebraProvider.Require();
        if (drift.Count != arena.Dimension)
            throw new StudyException(
                $"The drift has {drift.Count} components, and the arena {arena.Dimension} axes.",
                "Give one for each axis."
            );
        (Arena, Start) = (arena, start ?? Start.Uniform);
        Start.Check(arena, Motif.Empty);
        foreach (var formula in drift.Append(diffusion))
            Names.Require(
                formula,
                ["c", .. SpaceTime.AxisNames.Take(arena.Dimension), "t"],
                "the drift or the diffusion",
                null
            );
        Formulas = [.. drift.Append(diffusion).Select(arena.Fields.Guarded).Select(arena.Fields.InSpace)];
        Check(0);
    }

    internal Arena Arena { get; }

    internal Start Start { get; }

    /// <summary>The components of f, then D, in x, y, z and t.</summary>
    internal Formula[] Formulas { get; }

    /// <summary>Checks the formulas up to a time, and returns the smallest D and the largest |f|.</summary>
    internal (double Diffusion, double Drift) Check(double horizon)
    {
        var box = Arena.Domain.Extent(horizon);
        var searches = Array.ConvertAll(Formulas, formula => new Extremes(formula, SpaceTime.Variables));
        if (searches.Select(search => search.Undefined(box)).FirstOrDefault(point => point is not null) is { } place)
            throw new StudyException(
                $"The drift or the diffusion is not finite at {Arena.Describe(place)}.",
                "Give both a value everywhere in the arena."
            );
        var least = searches[^1].Smallest(box);
        return least.Value > 0
            ? (least.Value, searches.SkipLast(1).Max(search => search.Range(box, 1e-2).Magnitude))
            : throw new StudyException(
                $"The diffusion is {least.Value.Text(3)} at {Arena.Describe(least.Point)}.",
                "Keep it above zero everywhere in the arena."
            );
    }
}

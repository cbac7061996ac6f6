namespace MarkovianRobots;

/// <summary>
/// Your own Fokker–Planck equation ∂P/∂t = −∇·(fP) + ∇²(DP), for <see cref="FokkerPlanck"/> to solve. Immutable.
/// </summary>
/// <example>
/// <code>
/// var well = new DriftDiffusion(Arena.Line(1, 0), drift: [0.5 - x], diffusion: 0.02);
/// Console.WriteLine(FokkerPlanck.Stationary(well));
/// </code>
/// </example>
public sealed class DriftDiffusion
{
    /// <summary>The largest drift only sets rough scales, so this relative precision serves.</summary>
    private const double DriftPrecision = 1e-2;

    /// <summary>
    /// Builds the equation, and checks it at t = 0. Formulas may use t, and the arena's fields and axes; with a
    /// travelling field, positions are in its frame.
    /// </summary>
    /// <param name="arena">The box, its walls, and the fields.</param>
    /// <param name="drift">The Itô drift f, in length per time: one component for each axis, finite everywhere.</param>
    /// <param name="diffusion">D, in length² per time: finite and above zero everywhere.</param>
    /// <param name="start">Where robots are at t = 0, without a state; by default evenly spread.</param>
    /// <exception cref="StudyException">
    /// The drift has too few or too many components; a formula has another name in it, or is out of range somewhere;
    /// the start does not fit the arena; or the linear algebra provider that the environment asks for cannot be loaded.
    /// </exception>
    public DriftDiffusion(Arena arena, IReadOnlyList<Formula> drift, Formula diffusion, Start? start = null)
    {
        LinearAlgebraProvider.Require();
        if (drift.Count != arena.Dimension)
        {
            throw new StudyException(
                $"The drift has {drift.Count} components, and the arena {arena.Dimension} axes.",
                "Give one for each axis."
            );
        }
        Arena = arena;
        Start = start ?? Start.Uniform;
        Start.Check(arena, Motif.Empty);

        string[] names = [.. arena.Fields.Names, .. SpaceTime.AxisNames.Take(arena.Dimension), "t"];
        foreach (var formula in drift.Append(diffusion))
            Names.Require(formula, names, "the drift or the diffusion", null);

        Formula InSpace(Formula formula) => arena.Fields.InSpace(arena.Fields.Guarded(formula));
        Drift = [.. drift.Select(InSpace)];
        Diffusion = InSpace(diffusion);
        Formulas = [.. Drift, Diffusion];
        RequireValid(horizon: 0);
    }

    internal Arena Arena { get; }

    internal Start Start { get; }

    /// <summary>The components of f, in x, y, z and t.</summary>
    internal Formula[] Drift { get; }

    /// <summary>D, in x, y, z and t.</summary>
    internal Formula Diffusion { get; }

    /// <summary><see cref="Drift"/>, then <see cref="Diffusion"/>.</summary>
    internal Formula[] Formulas { get; }

    /// <summary>Refuses formulas that are not finite, or a D that is not above zero, anywhere up to a time.</summary>
    internal void RequireValid(double horizon)
    {
        foreach (var formula in Formulas)
        {
            if (Search(formula).Undefined(Arena.Domain.Extent(horizon)) is { } point)
            {
                throw new StudyException(
                    $"The drift or the diffusion is not finite at {Arena.Describe(point)}.",
                    "Give both a value everywhere in the arena."
                );
            }
        }

        var least = LeastDiffusion(horizon);
        if (!(least.Value > 0))
        {
            throw new StudyException(
                $"The diffusion is {least.Value.Text(3)} at {Arena.Describe(least.Point)}.",
                "Keep it above zero everywhere in the arena."
            );
        }
    }

    /// <summary>The smallest D up to a time, and where it is.</summary>
    internal Extreme LeastDiffusion(double horizon) => Search(Diffusion).Smallest(Arena.Domain.Extent(horizon));

    /// <summary>The largest magnitude of a component of f up to a time.</summary>
    internal double LargestDrift(double horizon)
    {
        Interval[] extent = Arena.Domain.Extent(horizon);
        return Drift.Max(component => Search(component).Range(extent, DriftPrecision).Magnitude);
    }

    private static Extremes Search(Formula formula) => new(formula, SpaceTime.Variables);
}

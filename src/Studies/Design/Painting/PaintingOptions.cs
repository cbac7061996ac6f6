namespace MarkovianRobots;

/// <summary>What the lamp or projector of a <see cref="Painting"/> can do, and how the design is confirmed.</summary>
public sealed record PaintingOptions
{
    /// <summary>
    /// The values that the field may take: finite, and lower end first. By default, those that the study's own field
    /// takes at t = 0.
    /// </summary>
    public Interval? FieldRange { get; init; }

    /// <summary>
    /// The pattern's pixels along each axis of the arena, or one number for all: two or more each, and at most
    /// 4,194,304 together. By default those of a wanted image; otherwise 500 in 1D, and along the longest side 128 in
    /// 2D and 32 in 3D. If they are given, the designed field is their table even where it has a closed form.
    /// </summary>
    public IReadOnlyList<int>? Pixels { get; init; }

    /// <summary>
    /// The bins on which the master equation's density is compared with the wanted one: one number for each axis, or
    /// one for all. By default 100 in 1D, and along the longest side 32 in 2D and 8 in 3D; more if the designed
    /// field varies along one axis and the wanted density needs them.
    /// </summary>
    public IReadOnlyList<int>? Bins { get; init; }

    /// <summary>
    /// The bound on the solvers' L1 error, from 1e-14 to below 1; by default 1e-5 in 1D, and 1e-3 in 2D and 3D.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>The solvers' other settings; by default their own.</summary>
    public SolverOptions? Solver { get; init; }
}

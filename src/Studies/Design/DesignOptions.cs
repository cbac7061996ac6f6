namespace MarkovianRobots;

/// <summary>The robot that an <see cref="InverseDesign"/> starts from, besides its speed.</summary>
public sealed record DesignOptions
{
    /// <summary>
    /// β₋, the lowest turning rate, per time, from 1e-60 to 1e60; by default 1. Higher rates give shorter runs, so that
    /// the reduction holds better, and slower gathering.
    /// </summary>
    public double LowRate { get; init; } = 1;

    /// <summary>
    /// The turn, which must change the heading and must not depend on c. By default a reversal, which gathers most; but
    /// a uniform turn in 2D and 3D without Dr, where reversals keep a robot on its line.
    /// </summary>
    public Turn? Turn { get; init; }

    /// <summary>D0, in length² per time: zero, which is the default, or from 1e-60 to 1e60.</summary>
    public double Diffusivity { get; init; }

    /// <summary>Dr, per time: zero, which is the default, or from 1e-60 to 1e60. It has no effect in 1D.</summary>
    public double RotationalDiffusivity { get; init; }
}

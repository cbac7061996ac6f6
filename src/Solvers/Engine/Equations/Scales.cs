namespace MarkovianRobots;

/// <summary>Rough lengths and times of an equation, from which first grids and first steps are chosen.</summary>
/// <param name="Layer">The width of the thinnest layer at a wall; infinite if there is none.</param>
/// <param name="JumpLayer">The width of the layer that decides how the density crosses a jump in a rate.</param>
/// <param name="Diffusion">How fast robots spread: the least D, or for the master equation an estimate of D.</param>
/// <param name="Speed">The speed of the fastest front; infinite with diffusion, which has none.</param>
/// <param name="SlowTime">A rough time to spread over the arena.</param>
internal readonly record struct Scales(double Layer, double JumpLayer, double Diffusion, double Speed, double SlowTime)
{
    /// <summary>The scales of a Fokker–Planck equation, whose layers are D/|f| wide.</summary>
    public static Scales OfDriftAndDiffusion(double largestDrift, double leastDiffusion, double squaredLength) =>
        new(
            Layer: leastDiffusion / largestDrift,
            JumpLayer: double.PositiveInfinity,
            Diffusion: leastDiffusion,
            Speed: double.PositiveInfinity,
            SlowTime: squaredLength / leastDiffusion
        );
}

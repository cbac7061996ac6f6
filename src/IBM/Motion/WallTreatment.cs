namespace MarkovianRobots;

/// <summary>How a flight that ends beyond a wall is brought back into the box.</summary>
internal enum Folding
{
    /// <summary>Its end and its heading are mirrored in the wall.</summary>
    Mirror,

    /// <summary>It comes in through the opposite wall.</summary>
    Wrap,
}

/// <summary>What the simulation does to a robot at one wall.</summary>
/// <param name="Folding">How a flight past the wall comes back.</param>
/// <param name="Absorbs">Whether <see cref="Crossing"/> is asked first if the flight met the wall.</param>
/// <remarks>
/// <see cref="Of"/> is the only place in the simulation that reads a wall's rule. A new kind of wall gets its arm
/// there. If it needs a new <see cref="MarkovianRobots.Folding"/>, the build then stops at each use of that enum: in
/// <see cref="AxisWalls"/> for single robots, and in <see cref="SwarmFlight{T, TTables}"/> for vectors.
/// </remarks>
internal readonly record struct WallTreatment(Folding Folding, bool Absorbs)
{
    public static WallTreatment Of(NamedWall wall) =>
        wall.Rule switch
        {
            Wall.Reflecting => new(Folding.Mirror, Absorbs: false),
            Wall.Periodic => new(Folding.Wrap, Absorbs: false),
            // Nothing reads where an absorbed robot ends, so it may fold as it would at a mirror opposite.
            Wall.Absorbing => new(Folding.Mirror, Absorbs: true),
            Wall.Sliding or Wall.Scattering => throw new NotSupportedException("Capabilities refuses these walls."),
        };
}

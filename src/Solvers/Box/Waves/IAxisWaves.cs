namespace MarkovianRobots;

internal enum TransformDirection
{
    ToWaves,
    ToCells,
}

/// <summary>
/// The waves along one grid axis that fit its edges, as many as it has cells. A difference along the axis only
/// multiplies each wave by a number, so an equation with constant coefficients couples no two of them.
/// </summary>
internal interface IAxisWaves
{
    /// <summary>Whether the amplitudes of real values are complex: only on an even ring.</summary>
    bool AreComplex { get; }

    /// <summary>κ for each wave: what a staggered difference gives in place of the wave number k.</summary>
    double[] StaggeredNumbers { get; }

    /// <summary>κ′ for each wave: the same for a central difference, over two cells.</summary>
    double[] CentralNumbers { get; }

    /// <summary>The transform for a quantity that lives on the axis's faces, or at its centres.</summary>
    AxisTransform NewTransform(bool onFaces, TransformDirection direction);
}

namespace MarkovianRobots;

/// <summary>What can be asked about a study.</summary>
internal enum Question
{
    /// <summary>The stationary density.</summary>
    Stationary,

    /// <summary>The density at given times.</summary>
    InTime,

    /// <summary>The probabilities and times of exits and captures.</summary>
    Exit,

    /// <summary>The drift f and the diffusion D, and what they imply.</summary>
    Reduction,

    /// <summary>A robot for a wanted density or response.</summary>
    Design,

    /// <summary>The paths of single robots.</summary>
    Tracks,

    /// <summary>Mean square displacements and run times.</summary>
    PathStatistics,

    /// <summary>The parameters that best match measured tracks.</summary>
    Fit,
}

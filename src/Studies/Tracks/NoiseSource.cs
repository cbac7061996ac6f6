namespace MarkovianRobots;

/// <summary>How the localisation noise is known.</summary>
internal enum NoiseSource
{
    /// <summary>The user gave it.</summary>
    Given,

    /// <summary>The tracks show it beyond chance.</summary>
    Shown,

    /// <summary>Its estimate is within chance of zero.</summary>
    Faint,

    /// <summary>Its estimate is one that no noise can give, because of motion faster than a frame.</summary>
    Hidden,

    /// <summary>The tracks are too short for an estimate.</summary>
    Unknown,
}

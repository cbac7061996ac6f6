namespace MarkovianRobots;

/// <summary>Whether and why the stationary state of the reduced equation carries a current.</summary>
internal enum CurrentKind
{
    /// <summary>There is no stationary state, or no reduction.</summary>
    NoStationaryState,

    /// <summary>The gathering is the gradient of a potential.</summary>
    None,

    /// <summary>The gathering has a curl.</summary>
    Circulates,

    /// <summary>It has no curl, but its integral round a periodic axis is not zero.</summary>
    Laps,

    /// <summary>It is a gradient, but the pattern that it makes travels with the fields.</summary>
    Carried,

    /// <summary>No current was found, but the integrals were too rough to rule one out.</summary>
    Undecided,
}

namespace MarkovianRobots;

/// <summary>Where a measured field came from. The layer that reads files says what it needs to read it again.</summary>
internal abstract record MeasurementSource;

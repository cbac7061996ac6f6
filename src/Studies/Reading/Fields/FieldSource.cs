namespace MarkovianRobots;

/// <summary>The file that a field came from and how it was read, so that a study file can name it again.</summary>
internal sealed record FieldSource(string FullPath, FieldFileOptions Options) : MeasurementSource;

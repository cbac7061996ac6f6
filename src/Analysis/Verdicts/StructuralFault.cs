namespace MarkovianRobots;

/// <summary>A structure that rules out some result, and where it holds.</summary>
/// <param name="Structure">The structure, which gives the cause and the remedy.</param>
/// <param name="Range">The values of c; null for all.</param>
internal sealed record StructuralFault(Structure Structure, Interval? Range = null)
{
    /// <summary>" for c from 0 to 0.5", with its leading space; empty if the fault is everywhere.</summary>
    public string Place => Range is { } range ? $" for c from {range}" : "";
}

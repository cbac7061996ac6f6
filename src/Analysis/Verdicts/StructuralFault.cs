namespace MarkovianRobots;

/// <summary>A structure that rules out some result, and where it holds.</summary>
/// <param name="Structure">The structure, which gives the cause and the remedy.</param>
/// <param name="Place">" for c from 0 to 0.5", with its leading space; empty if the fault is everywhere.</param>
internal sealed record StructuralFault(Structure Structure, string Place = "");

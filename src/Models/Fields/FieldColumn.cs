namespace MarkovianRobots;

/// <summary>A column of a field's table, and what it was taken for.</summary>
/// <param name="Role">"x", "y", "z" or "c".</param>
/// <param name="Number">Its place in the table, counted from one.</param>
/// <param name="Name">Its name in the header; null if the table has none.</param>
/// <param name="Unit">Its unit in the header, if any. Units are reported, and never converted.</param>
public sealed record FieldColumn(string Role, int Number, string? Name, string? Unit);

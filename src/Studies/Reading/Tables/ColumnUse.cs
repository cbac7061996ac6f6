namespace MarkovianRobots;

/// <summary>A column of a table, and what it is taken for, such as "x" or "time".</summary>
internal sealed record ColumnUse(string Role, TableColumn Column);

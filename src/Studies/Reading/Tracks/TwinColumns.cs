namespace MarkovianRobots;

/// <summary>A column that is used, and another of the very same name. They are no question while they agree.</summary>
internal sealed record TwinColumns(string Role, TableColumn Used, TableColumn Twin);

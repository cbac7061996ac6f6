using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>A column of a file, and what it was taken for.</summary>
public sealed class ColumnReading
{
    internal ColumnReading(int? number, string name, string? role, string? unit)
    {
        Number = number;
        Name = name;
        Role = role;
        Unit = unit;
    }

    /// <summary>Its place, counted from one; null for an attribute in XML.</summary>
    public int? Number { get; }

    /// <summary>Its name as written; empty if it has none.</summary>
    public string Name { get; }

    /// <summary>What it was taken for, such as "x" or "time"; null if it was not used.</summary>
    public string? Role { get; }

    /// <summary>The unit that the file states, if it states one.</summary>
    public string? Unit { get; }

    internal JsonObject Json() =>
        new()
        {
            ["number"] = Number,
            ["name"] = Name,
            ["role"] = Role,
            ["unit"] = Unit,
        };
}

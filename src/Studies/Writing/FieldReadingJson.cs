using System.Text.Json.Nodes;
using static MarkovianRobots.ResultJson;

namespace MarkovianRobots;

/// <summary>The key field_reading of a result.</summary>
internal static class FieldReadingJson
{
    /// <summary>The first reading, with any further ones under "others". Only C# can combine several files.</summary>
    public static JsonObject Write(IReadOnlyList<FieldReading> readings)
    {
        var json = Write(readings[0]);
        if (readings.Count > 1)
            json["others"] = List(readings.Skip(1), Write);
        return json;
    }

    private static JsonObject Write(FieldReading reading) =>
        new()
        {
            ["file"] = reading.File,
            ["layout"] = reading.Layout,
            ["format"] = reading.Format,
            ["columns"] = Keyed(reading.Columns.Select(column => (column.Role, (JsonNode?)Write(column)))),
            ["unused_columns"] = Texts(reading.UnusedColumns),
            ["depth"] = reading.Depth,
            ["shape"] = List(reading.Shape, count => count),
            ["spacing"] = List(reading.Spacing, Number),
            ["extent"] = List(reading.Extent, extent => Numbers([extent.Low, extent.High])),
            ["range"] = Numbers([reading.Range.Low, reading.Range.High]),
            ["smooth"] = Number(reading.Smoothing),
            ["rows_read"] = reading.RowsRead,
            ["rows_left_out"] = Keyed(reading.RowsLeftOut.Select(pair => (pair.Key, (JsonNode?)pair.Value))),
            ["notes"] = Texts(reading.Notes),
            ["warnings"] = Texts(reading.Warnings),
        };

    private static JsonObject Write(FieldColumn column) =>
        new()
        {
            ["number"] = column.Number,
            ["name"] = column.Name,
            ["unit"] = column.Unit,
        };
}

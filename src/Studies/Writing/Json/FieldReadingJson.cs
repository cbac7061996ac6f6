using System.Text.Json.Nodes;
using static MarkovianRobots.ResultJson;

namespace MarkovianRobots;

/// <summary>The key field_reading of a result.</summary>
internal static class FieldReadingJson
{
    /// <summary>The first reading, with any further ones under "others".</summary>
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
            ["field"] = reading.FieldName,
            ["file"] = reading.File,
            ["layout"] = reading.Layout,
            ["format"] = reading.Format,
            ["columns"] = ByKey(reading.Columns, column => column.Role, Write),
            ["unused_columns"] = Texts(reading.UnusedColumns),
            ["depth"] = reading.Depth,
            ["shape"] = List(reading.Shape, count => count),
            ["spacing"] = List(reading.Spacing, Number),
            ["extent"] = List(reading.Extent, Ends),
            ["range"] = Ends(reading.Range),
            ["smooth"] = Number(reading.Smoothing),
            ["rows_read"] = reading.RowsRead,
            ["rows_left_out"] = ByKey(reading.RowsLeftOut, reason => reason.Key, reason => reason.Value),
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

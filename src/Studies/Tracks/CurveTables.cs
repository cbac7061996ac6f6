using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>One set of curves among several.</summary>
/// <param name="Name">Its name in a legend; in a table, what its columns end in.</param>
/// <param name="Curves">The curves.</param>
/// <param name="Colour">Its place in the palette.</param>
/// <param name="AsPoints">Whether it is drawn as points with error bars, as measurements are.</param>
internal sealed record NamedCurves(string Name, MotionCurves Curves, int Colour = 0, bool AsPoints = false);

/// <summary>Sets of curves on the same lags and bins, as tables.</summary>
internal static class CurveTables
{
    public static Table OverLags(NamedCurves[] sets) =>
        Build(
            "lag",
            sets[0].Curves.Lags,
            sets,
            ("mean_square_displacement", curves => curves.MeanSquareDisplacement),
            ("velocity_correlation", curves => curves.VelocityCorrelation)
        );

    public static Table Speeds(NamedCurves[] sets) =>
        Build("speed", sets[0].Curves.Speeds.Centres, sets, ("density", curves => curves.Speeds.Densities));

    public static Table TurningAngles(NamedCurves[] sets) =>
        Build(
            "angle_degrees",
            sets[0].Curves.TurningAngles.Centres,
            sets,
            ("density", curves => curves.TurningAngles.Densities)
        );

    public static JsonObject Json(NamedCurves[] sets) =>
        new()
        {
            ["frame_time"] = sets[0].Curves.FrameTime,
            ["lags"] = ResultJson.Columns(OverLags(sets)),
            ["speeds"] = ResultJson.Columns(Speeds(sets)),
            ["turning_angles"] = ResultJson.Columns(TurningAngles(sets)),
        };

    public static void AddFiles(Page page, NamedCurves[] sets, string suffix = "") =>
        page.File($"lags{suffix}.csv", OverLags(sets).WriteCsv)
            .File($"speeds{suffix}.csv", Speeds(sets).WriteCsv)
            .File($"turning-angles{suffix}.csv", TurningAngles(sets).WriteCsv);

    private static Table Build(
        string key,
        IReadOnlyList<double> places,
        NamedCurves[] sets,
        params (string Name, Func<MotionCurves, IReadOnlyList<Estimate>> Read)[] quantities
    )
    {
        var columns = (
            from quantity in quantities
            from set in sets
            select (
                Name: set.Name.Length == 0 ? quantity.Name : $"{quantity.Name}_{set.Name}",
                Values: quantity.Read(set.Curves)
            )
        ).ToList();

        IEnumerable<object?> Row(double place, int row) =>
            [
                place,
                .. columns.SelectMany(column =>
                    new object?[] { column.Values[row].Value, column.Values[row].StandardError }
                ),
            ];
        return new(
            [key, .. columns.SelectMany(column => new[] { column.Name, $"{column.Name}_error" })],
            places.Select(Row)
        );
    }
}

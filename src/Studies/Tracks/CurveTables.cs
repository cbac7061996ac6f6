using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>Sets of curves on the same lags and bins, as tables.</summary>
internal static class CurveTables
{
    public static Table OverLags(NamedCurves[] sets)
    {
        var displacements = Columns("mean_square_displacement", sets, curves => curves.MeanSquareDisplacement);
        var correlations = Columns("velocity_correlation", sets, curves => curves.VelocityCorrelation);
        return Build("lag", sets[0].Curves.Lags, [.. displacements, .. correlations]);
    }

    public static JsonObject Json(NamedCurves[] sets) =>
        new()
        {
            ["frame_time"] = sets[0].Curves.FrameTime,
            ["lags"] = ResultJson.Columns(OverLags(sets)),
            ["speeds"] = ResultJson.Columns(Speeds(sets)),
            ["turning_angles"] = ResultJson.Columns(TurningAngles(sets)),
        };

    public static void AddFiles(Page page, NamedCurves[] sets, string suffix = "")
    {
        page.File($"lags{suffix}.csv", OverLags(sets).WriteCsv);
        page.File($"speeds{suffix}.csv", Speeds(sets).WriteCsv);
        page.File($"turning-angles{suffix}.csv", TurningAngles(sets).WriteCsv);
    }

    private static Table Speeds(NamedCurves[] sets) => Distribution("speed", sets, curves => curves.Speeds);

    private static Table TurningAngles(NamedCurves[] sets) =>
        Distribution("angle_degrees", sets, curves => curves.TurningAngles);

    private static Table Distribution(string key, NamedCurves[] sets, Func<MotionCurves, Histogram> histogram)
    {
        var densities = Columns("density", sets, curves => histogram(curves).Densities);
        return Build(key, histogram(sets[0].Curves).Centres, densities);
    }

    private static Column[] Columns(
        string quantity,
        NamedCurves[] sets,
        Func<MotionCurves, IReadOnlyList<Estimate>> read
    )
    {
        string NameIn(NamedCurves set) => set.Name.Length == 0 ? quantity : $"{quantity}_{set.Name}";
        return Array.ConvertAll(sets, set => new Column(NameIn(set), read(set.Curves)));
    }

    private static Table Build(string key, IReadOnlyList<double> keyValues, Column[] columns)
    {
        IEnumerable<object?> Row(double keyValue, int row) =>
            [keyValue, .. columns.SelectMany(column => column.Cells(row))];
        return new([key, .. columns.SelectMany(column => column.Headings)], keyValues.Select(Row));
    }

    /// <summary>A curve, which a table shows as its value and its error.</summary>
    private sealed record Column(string Name, IReadOnlyList<Estimate> Values)
    {
        public string[] Headings => [Name, $"{Name}_error"];

        public object?[] Cells(int row) => [Values[row].Value, Values[row].StandardError];
    }
}

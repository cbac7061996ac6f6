namespace MarkovianRobots;

/// <summary>The reduction in numbers, with a row for each combination of the fields' values.</summary>
internal static class ReductionTable
{
    /// <summary>With several fields, the name of a column that belongs to one ends in the field's name.</summary>
    public static Table Of(IReadOnlyList<string> fields, LocalReduction[] points)
    {
        IEnumerable<Table.Column<LocalReduction>> ByField(string key, Func<LocalReduction, string, double> valueOf) =>
            fields.Select(field => new Table.Column<LocalReduction>(fields.Count == 1 ? key : $"{key}_{field}", point =>
                valueOf(point, field)
            ));

        return Table.Of(
            points,
            [
                .. fields.Select(field => new Table.Column<LocalReduction>(field, point => point.ValueOf(field))),
                .. ByField("drift_coefficient", (point, field) => point.DriftCoefficientOf(field)),
                new("diffusion", point => point.Diffusion),
                .. ByField("gathering", (point, field) => point.GatheringOf(field)),
                new("mean_run_time", point => point.RunTimes.Mean),
                new("run_time_variance", point => point.RunTimes.Variance),
                new("reversal_rate", point => point.RunTimes.ReversalRate),
            ]
        );
    }
}

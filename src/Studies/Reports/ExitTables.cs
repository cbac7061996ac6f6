namespace MarkovianRobots;

/// <summary>
/// Tables of one or several methods' exits: a column for each method, and one for the robots' errors.
/// </summary>
internal static class ExitTables
{
    /// <summary>A row for each probability and mean time.</summary>
    public static Table Figures(Answer[] answers)
    {
        var first = answers[0].Exits!;
        List<Row> rows = [];
        if (ExitFigures.MayLeaveByWalls(first))
        {
            foreach (string wall in first.WallProbabilities.Keys)
                rows.Add(new($"exit_probability_{wall}", exits => exits.WallProbabilities[wall]));
        }
        rows.Add(new("mean_exit_time", exits => exits.MeanTime));

        if (answers.Any(answer => answer.Exits!.HasTraps))
        {
            rows.Add(new("never_leaving", exits => exits.NeverLeaving));
            rows.Add(new("mean_time_of_leavers", exits => exits.MeanTimeOfLeavers));
        }
        foreach (string state in first.Captures.Keys)
        {
            rows.Add(new($"capture_probability_{state}", exits => exits.Captures[state].Probability));
            rows.Add(new($"mean_capture_time_{state}", exits => exits.Captures[state].MeanTime));
        }
        return SideBySide(answers, rows, keyName: "figure", valueName: "value");
    }

    /// <summary>A row for each time.</summary>
    public static Table Survival(Answer[] answers)
    {
        static Row RowAt(SurvivalPoint point, int index) => new(point.Time, exits => exits.Survival[index].Survivors);

        return SideBySide(answers, answers[0].Exits!.Survival.Select(RowAt), keyName: "t", valueName: "survival");
    }

    private static Table SideBySide(Answer[] answers, IEnumerable<Row> rows, string keyName, string valueName)
    {
        List<Table.Column<Row>> columns = [new(keyName, row => row.Key)];
        foreach (var answer in answers)
        {
            string prefix = AnswerTables.Prefix(answer, answers);
            columns.Add(new(prefix + valueName, row => row.EstimateIn(answer.Exits!).Value));
            if (RunJson.HasStandardErrors(answer.Run))
                columns.Add(new(prefix + "standard_error", row => row.EstimateIn(answer.Exits!).StandardError));
        }
        return Table.Of(rows, columns);
    }

    /// <summary>A name or a time, and the way to its estimate in any method's exits.</summary>
    private sealed record Row(object Key, Func<Exits, Estimate> EstimateIn);
}

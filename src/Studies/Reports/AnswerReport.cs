namespace MarkovianRobots;

/// <summary>What <c>solve</c> and <c>exit</c> print and write: one method's densities or exits.</summary>
internal static class AnswerReport
{
    private const int TerminalRows = 120;

    public static Report Of(Answer answer)
    {
        string[] findings = FindingsOf(answer);
        return new(
            KindOf(answer),
            heading: answer.Run.Name,
            StudyOf(answer),
            summary: () => Summary(answer, findings),
            json: () => AnswerJson.Write(answer)!,
            fill: page => Fill(page, answer, findings)
        )
        {
            Warnings = answer.Run.Warnings,
            Passed = answer.Run.Converged,
        };
    }

    /// <summary>Null for an equation of the user's own, and for a saved result whose study is lost.</summary>
    public static Study? StudyOf(Answer answer) => answer.Exits is { } exits ? exits.Study : answer.Densities[0].Study;

    private static string KindOf(Answer answer)
    {
        if (answer.Exits is not null)
            return "exits";
        return answer.Densities[0].Time is null ? "density" : "evolution";
    }

    private static string[] FindingsOf(Answer answer)
    {
        string? main = Findings.Of(StudyOf(answer), answer);
        string? onStates = answer.Exits is null ? Findings.OnStates(answer.Densities[^1]) : null;
        return [.. new[] { main, Findings.OnCurrent(answer), onStates }.OfType<string>()];
    }

    private static string Summary(Answer answer, string[] findings)
    {
        var tables = AnswerTables.ForTerminal(answer).Select(table => table.ToText(TerminalRows));
        return string.Join("\n\n", [string.Join('\n', findings), .. tables, answer.Run.Summary]);
    }

    private static void Fill(Page page, Answer answer, string[] findings)
    {
        page.Box(findings, bad: !answer.Run.Converged);
        page.Warnings(answer.Run.Warnings);
        if (answer.Exits is { } exits)
            page.Figure("exits", exits.Plot());
        else if (answer.Densities[0] is { Time: null } stationary)
            page.Figure("density", stationary.Plot());
        else
            page.Figure("density", new Evolution(answer.Densities).Plot());

        AnswerTables.Add(page, [answer]);
        Reports.AddCurrent(page, [answer]);
        Reports.Describe(page, StudyOf(answer), Reports.LastTime(answer));
    }
}

namespace MarkovianRobots;

/// <summary>What <c>validate</c> prints and writes.</summary>
internal static class ValidationReport
{
    public static Report Of(Validation validation) =>
        new(
            kind: "validation",
            heading: "Validation",
            validation.Study,
            summary: () => Summary(validation),
            json: () => ValidationJson.Write(validation),
            fill: page => Fill(page, validation)
        )
        {
            Warnings = validation.Warnings,
            Passed = validation.Agrees != false && validation.Converged,
        };

    private static string Summary(Validation validation)
    {
        var runs = validation.Answers.Select(answer => answer.Run.Summary);
        return string.Join('\n', [.. validation.Verdict, "", .. runs]);
    }

    private static void Fill(Page page, Validation validation)
    {
        bool isConfirmed = validation.Outcome == Outcome.Agree && validation.Converged;
        page.Box(validation.Verdict, bad: !isConfirmed);
        page.Warnings(validation.Warnings);

        var robots = validation.Simulation;
        bool hasDensities = robots.Densities.Count > 0;
        page.Heading("The methods side by side");
        page.Figure(hasDensities ? "density" : "survival", validation.Plot());
        if (hasDensities && (validation.Master ?? validation.FokkerPlanck) is { } solver)
            AddResiduals(page, robots.Densities[^1], solver.Densities[^1]);

        AnswerTables.Add(page, [.. validation.Answers]);
        Reports.AddCurrent(page, validation.Answers);
        Reports.Describe(page, validation.Study, Reports.LastTime(robots));
    }

    private static void AddResiduals(Page page, Density robots, Density solver)
    {
        string remark = robots.Time is null
            ? "Neighbouring bins are correlated, so residuals drift together; the test allows for that."
            : "The residuals are those of the last time.";
        page.Figure("residuals", ResidualFigure.Draw(robots, solver));
        page.Note($"Error bars are one standard error. {remark}");
    }
}

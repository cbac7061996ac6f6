using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>What <c>validate</c> prints and writes if it ends before the robots have.</summary>
internal sealed class UnfinishedReport
{
    private readonly IReadOnlyList<Answer> answers;
    private readonly Study? study;
    private readonly string[] verdict;
    private readonly string[] warnings;

    private UnfinishedReport(IReadOnlyList<Answer> answers, IReadOnlyList<string> findings)
    {
        this.answers = answers;
        study = AnswerReport.StudyOf(answers[0]);
        verdict = [.. findings, "The robots did not finish, so the validation is inconclusive."];
        warnings = [.. answers.SelectMany(answer => answer.Run.Warnings).Distinct()];
    }

    /// <summary>The solvers' part of a validation whose robots did not finish.</summary>
    /// <param name="answers">The answers of one solver or both.</param>
    /// <param name="findings">The sentences of the verdict so far.</param>
    public static Report Of(IReadOnlyList<Answer> answers, IReadOnlyList<string> findings)
    {
        var parts = new UnfinishedReport(answers, findings);
        return new("unfinished", "Unfinished validation", parts.study, parts.Summary, parts.Json, parts.Fill)
        {
            Warnings = parts.warnings,
        };
    }

    private string Summary() => string.Join('\n', answers.Select(answer => answer.Run.Summary));

    private JsonObject Json() =>
        new()
        {
            ["outcome"] = "inconclusive",
            ["agrees"] = null,
            ["conclusive"] = false,
            ["verdict"] = ResultJson.Texts(verdict),
            ["warnings"] = ResultJson.Texts(warnings),
            ["master"] = AnswerJson.Write(AnswerBy(Method.Master)),
            ["fokker_planck"] = AnswerJson.Write(AnswerBy(Method.FokkerPlanck)),
        };

    private Answer? AnswerBy(Method method) => answers.FirstOrDefault(answer => answer.Run.Method == method);

    private void Fill(Page page)
    {
        page.Box(verdict, bad: true);
        page.Warnings(warnings);
        if (answers[0].Exits is null)
            page.Figure("density", DensityFigures.Compare([.. answers.Select(answer => answer.Densities[^1])]));
        AnswerTables.Add(page, [.. answers]);
        Reports.AddCurrent(page, answers);
        Reports.Describe(page, study);
    }
}

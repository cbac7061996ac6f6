using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>The reports of the main results.</summary>
public static class Reports
{
    /// <summary>The verdict, the three methods on one plot, the residuals, the motif and its theory.</summary>
    public static Report Report(this Validation validation)
    {
        void Fill(Page page)
        {
            page.Box(validation.Verdict, validation.Outcome != Outcome.Agree || !validation.Converged)
                .Warnings(validation.Warnings)
                .Heading("The methods side by side");
            var frames = validation.Simulation.Densities;
            page.Figure(frames.Count > 0 ? "density" : "survival", validation.Plot());
            if (frames.Count > 0 && (validation.Master ?? validation.FokkerPlanck) is { } solver)
            {
                page.Figure("residuals", DensityFigures.Residuals(frames[^1], solver.Densities[^1]))
                    .Note(
                        "Error bars are one standard error. "
                            + (
                                frames[0].Time is null
                                    ? "Neighbouring bins are correlated, so residuals drift together; the test allows for that."
                                    : "The residuals are those of the last time."
                            )
                    );
            }
            AnswerTables.Add(page, [.. validation.Answers]);
            Describe(page, validation.Study, frames.Count > 0 ? frames[^1].Time ?? 0 : 0);
        }

        return new(
            "validation",
            "Validation",
            validation.Study,
            () =>
                string.Join(
                    '\n',
                    [.. validation.Verdict, "", .. validation.Answers.Select(answer => answer.Run.Summary)]
                ),
            () => ResultJson.Of(validation),
            Fill
        )
        {
            Warnings = validation.Warnings,
            Passed = validation.Agrees != false && validation.Converged,
        };
    }

    /// <summary>The density with its study.</summary>
    public static Report Report(this Density density) => Of(new([density]));

    /// <summary>The densities with their study.</summary>
    public static Report Report(this Evolution evolution) => Of(new(evolution.Densities));

    /// <summary>The exits with their study.</summary>
    public static Report Report(this Exits exits) => Of(new(exits));

    /// <summary>The closed forms, the verdicts, and numbers at the given values of c.</summary>
    public static Report Report(this Reduction reduction, params double[] at) => ReductionReport.Of(reduction, at);

    internal static Report Of(Answer answer)
    {
        var (frames, exits) = (answer.Densities, answer.Exits);
        var study = exits is null ? frames[0].Study : exits.Study;
        string[] findings =
        [
            .. new[]
            {
                Findings.Of(study, answer),
                exits is null ? Findings.OnStates(frames[^1]) : null,
            }.OfType<string>(),
        ];
        string Summary() =>
            string.Join(
                "\n\n",
                [
                    string.Join('\n', findings),
                    .. AnswerTables.ForTerminal(answer).Select(table => table.ToText(120)),
                    answer.Run.Summary,
                ]
            );
        void Fill(Page page)
        {
            page.Box(findings, !answer.Run.Converged)
                .Warnings(answer.Run.Warnings)
                .Figure(
                    exits is null ? "density" : "exits",
                    exits?.Plot() ?? (frames[0].Time is null ? frames[0].Plot() : new Evolution(frames).Plot())
                );
            AnswerTables.Add(page, [answer]);
            Describe(page, study, exits is null ? frames[^1].Time ?? 0 : 0);
        }

        return new(
            exits is not null ? "exits"
                : frames[0].Time is null ? "density"
                : "evolution",
            answer.Run.Name,
            study,
            Summary,
            () => ResultJson.Of(answer)!,
            Fill
        )
        {
            Warnings = answer.Run.Warnings,
            Passed = answer.Run.Converged,
        };
    }

    /// <summary>The solvers' answers of a validation that ended before the robots had.</summary>
    internal static Report Unfinished(IReadOnlyList<Answer> answers, IReadOnlyList<string> findings)
    {
        var study = answers[0].Exits?.Study ?? answers[0].Densities.Select(density => density.Study).FirstOrDefault();
        string[] verdict = [.. findings, "The robots did not finish, so the validation is inconclusive."];
        string[] warnings = [.. answers.SelectMany(answer => answer.Run.Warnings).Distinct()];
        JsonObject Json() =>
            new()
            {
                ["outcome"] = "inconclusive",
                ["agrees"] = null,
                ["conclusive"] = false,
                ["verdict"] = ResultJson.Texts(verdict),
                ["warnings"] = ResultJson.Texts(warnings),
                ["master"] = ResultJson.Of(answers.FirstOrDefault(answer => answer.Run.Method == Method.Master)),
                ["fokker_planck"] = ResultJson.Of(
                    answers.FirstOrDefault(answer => answer.Run.Method == Method.FokkerPlanck)
                ),
            };

        void Fill(Page page)
        {
            page.Box(verdict, bad: true).Warnings(warnings);
            if (answers[0].Exits is null)
                page.Figure("density", DensityFigures.Compare([.. answers.Select(answer => answer.Densities[^1])]));
            AnswerTables.Add(page, [.. answers]);
            Describe(page, study);
        }
        string Summary() => string.Join('\n', answers.Select(answer => answer.Run.Summary));
        return new("unfinished", "Unfinished validation", study, Summary, Json, Fill) { Warnings = warnings };
    }

    /// <summary>The motif, the field and the theory.</summary>
    internal static void Describe(Page page, Study? study, double time = 0)
    {
        if (study is null)
            return;
        page.Heading("The robot and the field")
            .Figure("motif", study.Robot.Motif.Plot())
            .Paragraphs(Drawing.Printable($"Robot: {study.Robot.Motion}. {study.Arena}.", 600))
            .Figure("field", study.Arena.Plot(time));
        try
        {
            ReductionReport.Theory(page.Heading("The theory"), study.Reduce());
        }
        catch (StudyException error)
        {
            page.Paragraphs(error.Cause);
        }
    }
}

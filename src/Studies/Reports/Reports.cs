namespace MarkovianRobots;

/// <summary>The reports of the main results: what the tool prints and saves for each.</summary>
/// <example>
/// <code>
/// var robot = new Robot(Catalogue.Motif1(alpha: 9 * c + 1, beta: 5), speed: 0.1);
/// var study = new Study(robot, Arena.Line(1, x));
/// MasterEquation.Stationary(study).Report().Save("out/density");
/// Console.WriteLine(study.Reduce().Report(0.25, 0.75).Summary);
/// </code>
/// </example>
public static class Reports
{
    /// <summary>Reports a validation.</summary>
    /// <param name="validation">The validation.</param>
    /// <returns>The verdict, the methods on one plot, the residuals of a density, the motif and its theory.</returns>
    /// <example>
    /// <code>
    /// var robot = new Robot(Catalogue.Motif1(alpha: 9 * c + 1, beta: 5), speed: 0.5);
    /// Validation validation = new Study(robot, Arena.Line(1, x)).Validate(new() { Bins = [10] });
    /// validation.Report().Save("out/validation");
    /// </code>
    /// </example>
    public static Report Report(this Validation validation) => ValidationReport.Of(validation);

    /// <summary>Reports a density.</summary>
    /// <param name="density">The density, from any method.</param>
    /// <returns>
    /// The findings, the plot and the study. Saving it also writes density.csv, and in 2D and 3D the arrays of
    /// <see cref="GridFiles"/>.
    /// </returns>
    public static Report Report(this Density density) => AnswerReport.Of(new([density]));

    /// <summary>Reports densities in time.</summary>
    /// <param name="evolution">The densities, from any method.</param>
    /// <returns>
    /// The findings, the plot and the study. Saving it also writes density.csv and times.csv, and in 2D and 3D the
    /// arrays of <see cref="GridFiles"/>.
    /// </returns>
    public static Report Report(this Evolution evolution) => AnswerReport.Of(new(evolution.Densities));

    /// <summary>Reports exits.</summary>
    /// <param name="exits">The exits, from any method.</param>
    /// <returns>
    /// The findings, the plot and the study. Saving it also writes exits.csv, and survival.csv if there are times.
    /// </returns>
    public static Report Report(this Exits exits) => AnswerReport.Of(new(exits));

    /// <summary>Reports a reduction.</summary>
    /// <param name="reduction">The reduction. Only that of a study has verdicts.</param>
    /// <param name="at">Up to 10,000 values of the only field at which to give numbers; by default none.</param>
    /// <returns>The closed forms, the verdicts, and a table with a row for each value.</returns>
    /// <exception cref="StudyException">
    /// There are too many values, there is no reduction at one of them, or they are given for a robot with symbols
    /// or with several fields.
    /// </exception>
    public static Report Report(this Reduction reduction, params double[] at)
    {
        const string Remedy = "Give each its values by name: ReportAt((name, values), ...).";
        return at.Length == 0
            ? reduction.ReportAt()
            : reduction.ReportAt((reduction.OnlyField("Report(at)", Remedy), at));
    }

    /// <summary>Reports a reduction, with numbers at every combination of some values of its fields.</summary>
    /// <param name="reduction">The reduction. Only that of a study has verdicts.</param>
    /// <param name="fields">Each field's name and values, which make up to 10,000 combinations; or none.</param>
    /// <returns>The closed forms, the verdicts, and a table with a row for each combination.</returns>
    /// <exception cref="StudyException">
    /// A field is unknown or missing, there are too many combinations, there is no reduction at one of them, or they
    /// are given for a robot with symbols.
    /// </exception>
    public static Report ReportAt(this Reduction reduction, params (string Name, double[] Values)[] fields) =>
        ReductionReport.Of(reduction, fields);

    /// <summary>Adds the sections on the motif, the field at a time, and the theory; nothing without a study.</summary>
    internal static void Describe(Page page, Study? study, double time = 0)
    {
        const int LongestDescription = 600;
        if (study is null)
            return;

        page.Heading(study.Fields.Count == 1 ? "The robot and the field" : "The robot and the fields");
        page.Figure("motif", study.Robot.Motif.Plot());
        page.Paragraphs(PlainText.Printable($"Robot: {study.Robot.Motion}. {study.Arena}.", LongestDescription));
        page.Figure("field", study.Arena.Plot(time));
        page.Heading("The theory");
        try
        {
            TheorySection.Add(page, study.Reduce());
        }
        catch (StudyException error)
        {
            page.Paragraphs(error.Cause);
        }
    }

    /// <summary>Adds a section on the stationary current, if one of the solvers' densities has one to show.</summary>
    internal static void AddCurrent(Page page, IEnumerable<Answer> answers)
    {
        var findings = answers.Select(CurrentFinding.Of).OfType<CurrentFinding>().ToList();
        Density[] flowing = [.. findings.Where(finding => finding.Flows).Select(finding => finding.Density)];
        if (flowing.Length == 0)
            return;

        page.Heading("The stationary current");
        page.Figure("current", CurrentFigures.Draw(flowing));
        page.Note(findings.Select(finding => $"{finding.Density.Run.Name}: {finding.Write()}"));
    }

    /// <summary>The time at which a page shows the field: that of the last density, or else zero.</summary>
    internal static double LastTime(Answer answer) => answer.Densities is [.., { Time: { } time }] ? time : 0;
}

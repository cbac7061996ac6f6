namespace MarkovianRobots;

/// <summary>
/// How the library's objects display in a notebook. The package registers this itself, so call <see cref="Html"/> only
/// to embed a result elsewhere.
/// </summary>
/// <example>
/// <code>
/// var robot = new Robot(Catalogue.Motif1(alpha: 9 * c + 1, beta: 5), speed: 0.1);
/// var study = new Study(robot, Arena.Line(1, x));
/// Density density = MasterEquation.Stationary(study, progress: Notebook.Progress());
/// Console.WriteLine(Notebook.Html(density));
/// </code>
/// </example>
public static class Notebook
{
    /// <summary>A notebook saves no files, so its figures need no names.</summary>
    private const string Unnamed = "";

    /// <summary>The types that a notebook shows through <see cref="Html"/>.</summary>
    public static IReadOnlyList<Type> Types { get; } =
    [
        typeof(Motif),
        typeof(Robot),
        typeof(Arena),
        typeof(Study),
        typeof(Formula),
        typeof(Reduction),
        typeof(ClosedForm),
        typeof(Behaviour),
        typeof(Density),
        typeof(Evolution),
        typeof(Exits),
        typeof(Validation),
        typeof(SweepResult),
        typeof(ChaseCurve),
        typeof(Atlas),
        typeof(InverseDesign),
        typeof(Painting),
        typeof(Optimum),
        typeof(TrackEstimate),
        typeof(Figure),
        typeof(Report),
        typeof(RunRecord),
        typeof(Estimate),
        typeof(MotionCurves),
        typeof(MotifFit),
        typeof(MotifRanking),
    ];

    /// <summary>Shows an object as a notebook would.</summary>
    /// <param name="value">Any object. One of a type that has no picture is shown as its text.</param>
    /// <returns>
    /// A piece of HTML with its own style: a diagram, typeset mathematics, a plot, a report or a table. It needs no
    /// script and no network, and all text in it is escaped.
    /// </returns>
    public static string Html(object value) => ReportOf(value)?.Fragment ?? PageOf(value).Fragment;

    /// <summary>Follows one long call, by printing each tenth to the console as it is reached.</summary>
    /// <returns>An argument for that call's <c>progress</c>. It may be told from many threads.</returns>
    public static IProgress<double> Progress()
    {
        // Plain output, because .NET Interactive's updates of a display do not reach Jupyter.
        var printer = new TenthsPrinter(Console.Out);
        return new ProgressRelay(printer.Print);
    }

    /// <summary>The report of a value that is shown as its whole report; otherwise null.</summary>
    private static Report? ReportOf(object value) =>
        value switch
        {
            Report report => report,
            Validation validation => validation.Report(),
            Atlas atlas => atlas.Report(),
            InverseDesign design => design.Report(),
            Painting painting => painting.Report(),
            Optimum optimum => optimum.Report(),
            TrackEstimate estimate => estimate.Report(),
            MotifFit fit => fit.Report(),
            MotifRanking ranking => ranking.Report(),
            _ => null,
        };

    private static Page PageOf(object value) =>
        value switch
        {
            Figure figure => Drawn(figure),
            Motif motif => Drawn(motif.Plot()),
            Robot robot => Drawn(robot.Motif.Plot()).Note(robot.Motion),
            Arena arena => Drawn(arena.Plot()).Note(arena.ToString()),
            Study study => MotifAndField(study),
            Formula formula => new Page().Markup(MathMl.Equation(name: null, formula)),
            ClosedForm form => TheorySection.AddCoefficients(new Page(), form),
            Reduction reduction => TheorySection.AddFormulas(new Page(), reduction),
            Density density => Drawn(density.Plot(), density.Run),
            Evolution evolution => Drawn(evolution.Plot(), evolution.Run),
            MotionCurves curves => Drawn(curves.Plot()),
            ChaseCurve curve => Drawn(curve.Plot()),
            SweepResult sweep => new Page().Show(sweep.Table),
            _ => new Page().Paragraphs($"{value}".Split('\n')),
        };

    /// <summary>A figure, over the warnings and the summary of the run that it shows, if any.</summary>
    private static Page Drawn(Figure figure, RunRecord? run = null)
    {
        var page = new Page().Figure(Unnamed, figure);
        page.Warnings(run?.Warnings ?? []);
        return page.Note(run is null ? [] : [run.Summary]);
    }

    private static Page MotifAndField(Study study)
    {
        var page = Drawn(study.Robot.Motif.Plot());
        page.Figure(Unnamed, study.Arena.Plot());
        return page.Note(study.Robot.Motion, study.Arena.ToString());
    }

    private sealed class TenthsPrinter(TextWriter output)
    {
        /// <summary>Lets a share that misses a tenth by rounding count as that tenth.</summary>
        private const double Slack = 1e-9;

        private readonly Lock gate = new();
        private int printed;

        public void Print(double share)
        {
            int tenths = (int)(10 * share + Slack);
            string ending = tenths < 10 ? " … " : "\n";
            lock (gate)
            {
                if (tenths <= printed)
                    return;

                printed = tenths;
                output.Write($"{10 * tenths} %{ending}");
            }
        }
    }
}

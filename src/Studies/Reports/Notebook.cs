namespace MarkovianRobots;

/// <summary>How the library's objects display in a notebook. The package registers this itself; call it only to embed a result elsewhere.</summary>
public static class Notebook
{
    /// <summary>The types that a notebook shows through <see cref="Html"/>.</summary>
    public static IReadOnlyList<Type> Types { get; } = [
        typeof(Motif), typeof(Robot), typeof(Arena), typeof(Study), typeof(Formula), typeof(Reduction), typeof(ClosedForm), typeof(Behaviour), typeof(Density), typeof(Evolution), typeof(Exits),
        typeof(Validation), typeof(SweepResult), typeof(ChaseCurve), typeof(Atlas), typeof(InverseDesign), typeof(Optimum), typeof(TrackEstimate), typeof(Figure), typeof(Report), typeof(RunRecord), typeof(Estimate)];

    /// <summary>A piece of HTML for an object: a diagram, typeset mathematics, a plot, a report or a table. Anything else is shown as its text.</summary>
    public static string Html(object value)
    {
        var page = new Page();
        Page Drawn(Figure figure, RunRecord? run = null) => page.Figure("", figure).Warnings(run?.Warnings ?? []).Note(run is null ? [] : [run.Summary]);
        return value switch
        {
            Report report => report.Fragment,
            Validation validation => validation.Report().Fragment,
            Atlas atlas => atlas.Report().Fragment,
            InverseDesign design => design.Report().Fragment,
            Optimum optimum => optimum.Report().Fragment,
            TrackEstimate estimate => estimate.Report().Fragment,
            Figure figure => Drawn(figure).Fragment,
            Motif motif => Drawn(motif.Plot()).Fragment,
            Robot robot => Drawn(robot.Motif.Plot()).Note(robot.Motion).Fragment,
            Arena arena => Drawn(arena.Plot()).Note(arena.ToString()).Fragment,
            Study study => Drawn(study.Robot.Motif.Plot()).Figure("", study.Arena.Plot()).Note(study.Robot.Motion, study.Arena.ToString()).Fragment,
            Formula formula => page.Markup(MathMl.Equation(null, formula)).Fragment,
            ClosedForm form => page.Markup(MathMl.Equation("χ", form.DriftCoefficient)).Markup(MathMl.Equation("D", form.Diffusion)).Fragment,
            Reduction reduction => ReductionReport.Formulas(page, reduction).Fragment,
            Density density => Drawn(density.Plot(), density.Run).Fragment,
            Evolution evolution => Drawn(evolution.Plot(), evolution.Run).Fragment,
            ChaseCurve curve => Drawn(curve.Plot()).Fragment,
            SweepResult sweep => page.Show(sweep.Table).Fragment,
            _ => page.Paragraphs($"{value}".Split('\n')).Fragment,
        };
    }

    /// <summary>
    /// A progress bar for any long call. Give it a way to show a figure:
    /// <c>Notebook.Progress(display("", "text/html").Update)</c>. It updates a few times a second.
    /// </summary>
    public static IProgress<double> Progress(Action<Figure> show)
    {
        long last = 0;
        // Workers report from threads of their own, and a kernel finds its cell through the caller's context.
        var context = ExecutionContext.Capture();
        return new ProgressRelay(done =>
        {
            if (done < 1 && Environment.TickCount64 - last < 250) return;
            last = Environment.TickCount64;
            int percent = (int)(100 * done);
            var bar = new Figure($"""<path d="M0 6h200v8H0z" fill="#ddd"/><path d="M0 6h{2 * percent}v8H0z" fill="#0072B2"/><text x="208" y="14" font-size="12">{percent} %</text>""", 250, 20);
            if (context is null) show(bar);
            else ExecutionContext.Run(context, _ => show(bar), null);
        });
    }
}

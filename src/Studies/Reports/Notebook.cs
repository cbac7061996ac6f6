namespace MarkovianRobots;

/// <summary>How the library's objects display in a notebook. The package registers this itself; call it only to embed a result elsewhere.</summary>
public static class Notebook
{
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
        typeof(Optimum),
        typeof(TrackEstimate),
        typeof(Figure),
        typeof(Report),
        typeof(RunRecord),
        typeof(Estimate),
        typeof(MotionCurves),
    ];

    /// <summary>A piece of HTML for an object: a diagram, typeset mathematics, a plot, a report or a table. Anything else is shown as its text.</summary>
    public static string Html(object value)
    {
        var page = new Page();
        Page Drawn(Figure figure, RunRecord? run = null) =>
            page.Figure("", figure).Warnings(run?.Warnings ?? []).Note(run is null ? [] : [run.Summary]);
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
            Study study => Drawn(study.Robot.Motif.Plot())
                .Figure("", study.Arena.Plot())
                .Note(study.Robot.Motion, study.Arena.ToString())
                .Fragment,
            Formula formula => page.Markup(MathMl.Equation(null, formula)).Fragment,
            ClosedForm form => page.Markup(MathMl.Equation("χ", form.DriftCoefficient))
                .Markup(MathMl.Equation("D", form.Diffusion))
                .Fragment,
            Reduction reduction => ReductionReport.Formulas(page, reduction).Fragment,
            Density density => Drawn(density.Plot(), density.Run).Fragment,
            Evolution evolution => Drawn(evolution.Plot(), evolution.Run).Fragment,
            MotionCurves curves => Drawn(curves.Plot()).Fragment,
            ChaseCurve curve => Drawn(curve.Plot()).Fragment,
            SweepResult sweep => page.Show(sweep.Table).Fragment,
            _ => page.Paragraphs($"{value}".Split('\n')).Fragment,
        };
    }

    /// <summary>Progress for any long call: prints each tenth as it is reached.</summary>
    public static IProgress<double> Progress()
    {
        // Plain output, because .NET Interactive's updates of a display do not reach Jupyter.
        var (output, gate, shown) = (Console.Out, new Lock(), 0);
        return new ProgressRelay(done =>
        {
            lock (gate)
            {
                int tenths = (int)(10 * done + 1e-9);
                if (tenths > shown)
                    output.Write($"{10 * (shown = tenths)} %{(tenths < 10 ? " … " : "\n")}");
            }
        });
    }
}

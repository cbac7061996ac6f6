namespace MarkovianRobots;

/// <summary>The part of a page that gives the reduction.</summary>
internal static class TheorySection
{
    /// <summary>Adds the closed forms, and for a study also the verdicts and the figures.</summary>
    /// <param name="page">The page.</param>
    /// <param name="reduction">The reduction.</param>
    /// <param name="behaviour">Its verdicts, if they have been worked out already.</param>
    public static void Add(Page page, Reduction reduction, Behaviour? behaviour = null)
    {
        AddFormulas(page, reduction);
        if (reduction.Study is not { } study)
            return;

        behaviour ??= reduction.Behaviour();
        page.Paragraphs(behaviour.Reasons);
        page.Figure("coefficients", ReductionFigures.Coefficients(study, behaviour));
        if (ReductionFigures.RunTimes(study, behaviour) is { } runTimes)
            page.Figure("run-times", runTimes);
    }

    /// <summary>Adds χ, D, Q and M, or the reason why they have no closed form.</summary>
    public static Page AddFormulas(Page page, Reduction reduction)
    {
        if (!reduction.HasClosedForm)
            return page.Paragraphs(reduction.WhyNoClosedForm!);

        var form = reduction.ClosedForm;
        var fields = form.FieldNames;
        if (fields is [var only])
            page.Paragraphs($"In {reduction.Dimension}D the drift is f = χ∇{only}, with");
        else
            page.Paragraphs($"In {reduction.Dimension}D the drift is").Markup(MathMl.DriftOf(fields));
        AddCoefficients(page, form);
        page.Markup(MathMl.Matrix("Q", form.Q));
        page.Markup(MathMl.Matrix("M", form.M));
        return page.Folded("As text and as LaTeX", $"{form}\n\n{form.ToLatex()}");
    }

    /// <summary>Adds each χ, and D.</summary>
    public static Page AddCoefficients(Page page, ClosedForm form)
    {
        foreach (string field in form.FieldNames)
            page.Markup(MathMl.Equation("χ", form.DriftCoefficientOf(field), form.FieldNames.Count > 1 ? field : null));
        return page.Markup(MathMl.Equation("D", form.Diffusion));
    }
}

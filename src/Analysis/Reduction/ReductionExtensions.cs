namespace MarkovianRobots;

/// <summary>The ways to a <see cref="Reduction"/>.</summary>
public static class ReductionExtensions
{
    /// <summary>Reduces a study's robot in the study's dimension.</summary>
    /// <param name="study">The study. Its fields at t = 0 give the values that the reduction must cover.</param>
    /// <returns>The reduction, whose <see cref="Reduction.Behaviour()"/> refers to the study's field.</returns>
    /// <exception cref="StudyException">
    /// There is no reduction over some of the field's values. The message names the states at fault, or the field if
    /// that jumps over values at which a rate is not valid.
    /// </exception>
    /// <example>
    /// <code>
    /// var robot = new Robot(Catalogue.Motif1(9 * c + 1, 5), speed: 0.01);
    /// Reduction reduction = new Study(robot, Arena.Line(1, x)).Reduce();
    /// Console.WriteLine(reduction.At(0.5).Diffusion);
    /// Console.WriteLine(reduction.Behaviour());
    /// </code>
    /// </example>
    public static Reduction Reduce(this Study study) => new(study.Robot, study.Dimension, study.Fields.Names, study);

    /// <summary>Reduces a robot without an arena, in the field c. Any other symbol is a constant.</summary>
    /// <param name="robot">
    /// The robot. It may have symbols and abstract rates, and then has closed forms but no numbers. Every rate that is
    /// not plainly zero is taken as positive.
    /// </param>
    /// <param name="dimension">1, 2 or 3; by default 1.</param>
    /// <returns>The reduction.</returns>
    /// <exception cref="StudyException">
    /// The dimension is out of range or too low for a turn, or the motif has no reduction; the message then names the
    /// states at fault.
    /// </exception>
    /// <example>
    /// <code>
    /// var motif = Catalogue.Motif1(Formula.Function("alpha"), Formula.Function("beta"));
    /// ClosedForm form = new Robot(motif, "v0").Reduce().ClosedForm;
    /// Console.WriteLine(form.DriftCoefficient);
    /// Console.WriteLine(form.Diffusion.ToLatex());
    /// </code>
    /// </example>
    public static Reduction Reduce(this Robot robot, int dimension = 1) =>
        robot.ReduceOver(dimension, FieldSet.UsualName);

    /// <summary>Reduces a robot without an arena, in named fields. Any other symbol is a constant.</summary>
    /// <param name="robot">The robot, as for <see cref="Reduce(Robot, int)"/>.</param>
    /// <param name="dimension">1, 2 or 3.</param>
    /// <param name="fields">The names of one to eight fields.</param>
    /// <returns>The reduction, with a drift coefficient for each field.</returns>
    /// <exception cref="StudyException">
    /// A name or the dimension is not valid, D0 depends on a field, or the motif has no reduction.
    /// </exception>
    /// <example>
    /// <code>
    /// var robot = new Robot(Catalogue.Motif1("alpha(food)", "beta"), speed: "v(light)");
    /// Console.WriteLine(robot.ReduceOver(1, "food", "light").ClosedForm.DriftCoefficientOf("light"));
    /// </code>
    /// </example>
    public static Reduction ReduceOver(this Robot robot, int dimension, params string[] fields) =>
        new(robot, dimension, FieldSet.CheckedNames(fields), study: null);
}

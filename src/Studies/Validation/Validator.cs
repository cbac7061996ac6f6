namespace MarkovianRobots;

/// <summary>The library's main job: to say what a motif does, by three methods that check each other.</summary>
public static class Validator
{
    /// <summary>
    /// Runs the master equation, the Fokker–Planck equation and robots, tests them against each other, and says what
    /// the motif does.
    /// </summary>
    /// <remarks>
    /// A disagreement, a reduction that fails and a missed tolerance are findings, not exceptions. The tests are
    /// described under "Validation" in docs/methods.md.
    /// </remarks>
    /// <param name="study">The study.</param>
    /// <param name="options">
    /// What to compare, and how closely. By default: exits if a wall absorbs or a state traps, and otherwise the
    /// stationary density, at a false-alarm rate of 0.001.
    /// </param>
    /// <param name="progress">Gets the share of the work that is done, from 0 to 1; by default nothing.</param>
    /// <param name="cancellation">
    /// Stops the run; by default nothing does. <see cref="ValidationOptions.OnAnswer"/> can keep what was finished.
    /// </param>
    /// <returns>Each method's answer, the outcome of the test, and the verdict in words.</returns>
    /// <exception cref="StudyException">
    /// An option is out of range, or the study has no result of the kind asked for.
    /// </exception>
    /// <exception cref="ConvergenceException">The master equation gave no answer that passes its checks.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    /// <example>
    /// <code>
    /// var motif = Motif.Empty.Transition("run", "wait", 9 * c + 1).Transition("wait", "run", 5, Turn.Reverse);
    /// var study = new Study(new Robot(motif, speed: 0.1), Arena.Line(1, x));
    /// var validation = study.Validate(new ValidationOptions { Bins = [20] });
    /// Console.WriteLine(validation);
    /// if (validation.Outcome == Outcome.Agree)
    ///     validation.Report().Save("out/ramp");
    /// </code>
    /// </example>
    public static Validation Validate(
        this Study study,
        ValidationOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new();
        options.Check();
        return new ValidationRun(study, options, progress, cancellation).Run();
    }

    /// <summary>Chooses the method for a study's exits.</summary>
    /// <param name="study">The study.</param>
    /// <returns>The master equation where it serves on a grid of usual size, or else robots.</returns>
    public static Method MethodForExits(this Study study) => MethodChoice.ForExits(study).Method;
}

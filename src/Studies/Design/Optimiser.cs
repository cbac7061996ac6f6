namespace MarkovianRobots;

/// <summary>
/// Finds the best values of a study's parameters within bounds, and confirms them with the master equation.
/// </summary>
/// <remarks>
/// It scans the box of bounds, then runs Nelder and Mead's simplex from the best three points. Values that give no
/// valid study are avoided. Like any such search it may miss a narrow optimum.
/// </remarks>
public static class Optimiser
{
    /// <summary>Optimises parameters of a study file.</summary>
    /// <param name="file">The file. Parameters without bounds stay as it defines them.</param>
    /// <param name="bounds">
    /// The range of each of 1 to 12 of the file's parameters: finite, and lower end first. A positive range whose ends
    /// differ by more than 30 times is searched in the logarithm.
    /// </param>
    /// <param name="objective">What is to be made large or small.</param>
    /// <param name="method">
    /// The equation that the search uses: the master equation or, by default, the quick, reduced one.
    /// </param>
    /// <param name="progress">Receives the share done, from 0 to 1; by default nothing does.</param>
    /// <param name="cancellation">Stops the call; by default nothing does.</param>
    /// <returns>The best values found, and what the master equation says of them.</returns>
    /// <exception cref="StudyException">
    /// The file has no such parameter, the bounds or the method are not as described, or the objective has no finite
    /// value at any point of the scan.
    /// </exception>
    /// <exception cref="ConvergenceException">
    /// No point of the scan has a value, and the first error was that a solver did not converge.
    /// </exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    /// <example>
    /// <code>
    /// var file = StudyFile.Parse("""
    ///     [parameters]
    ///     b = 5
    ///     [robot]
    ///     speed = 0.01
    ///     transitions = [
    ///       { from = "1", to = "2", rate = "9*c + 1" },
    ///       { from = "2", to = "1", rate = "b", turn = "reverse" },
    ///     ]
    ///     [arena]
    ///     size = [1.0]
    ///     field = "x"
    ///     """);
    /// var bounds = new Dictionary&lt;string, Interval&gt; { ["b"] = new(0.5, 50) };
    /// Optimum best = Optimiser.Run(file, bounds, Objective.Contrast);
    /// Console.WriteLine(best.Parameters["b"]);
    /// </code>
    /// </example>
    public static Optimum Run(
        StudyFile file,
        IReadOnlyDictionary<string, Interval> bounds,
        Objective objective,
        Method method = Method.FokkerPlanck,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        foreach (string name in bounds.Keys)
            file.Locating(() => file.Definitions.Known(name));
        return Run(file.With, bounds, objective, method, progress, cancellation);
    }

    /// <summary>Optimises the parameters of a function that builds a study.</summary>
    /// <param name="build">
    /// Builds the study from the parameters' values. Values for which it throws a <see cref="StudyException"/> are
    /// avoided.
    /// </param>
    /// <param name="bounds">
    /// The range of each of 1 to 12 parameters: finite, and lower end first. A positive range whose ends differ by more
    /// than 30 times is searched in the logarithm.
    /// </param>
    /// <param name="objective">What is to be made large or small.</param>
    /// <param name="method">
    /// The equation that the search uses: the master equation or, by default, the quick, reduced one.
    /// </param>
    /// <param name="progress">Receives the share done, from 0 to 1; by default nothing does.</param>
    /// <param name="cancellation">Stops the call; by default nothing does.</param>
    /// <returns>The best values found, and what the master equation says of them.</returns>
    /// <exception cref="StudyException">
    /// The bounds or the method are not as described, or the objective has no finite value at any point of the scan.
    /// </exception>
    /// <exception cref="ConvergenceException">
    /// No point of the scan has a value, and the first error was that a solver did not converge.
    /// </exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    /// <example>
    /// <code>
    /// Study Build(IReadOnlyDictionary&lt;string, double&gt; values)
    /// {
    ///     double ratio = values["r"];
    ///     Motif motif = Catalogue.Adaptive(Pow(ratio, 1 - c), 1, ratio);
    ///     return new Study(new Robot(motif, speed: 0.005), Arena.Line(1, x));
    /// }
    ///
    /// var bounds = new Dictionary&lt;string, Interval&gt; { ["r"] = new(1.1, 20) };
    /// Optimum best = Optimiser.Run(Build, bounds, Objective.Contrast);
    /// Console.WriteLine(best);
    /// </code>
    /// </example>
    public static Optimum Run(
        Func<IReadOnlyDictionary<string, double>, Study> build,
        IReadOnlyDictionary<string, Interval> bounds,
        Objective objective,
        Method method = Method.FokkerPlanck,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var search = new OptimumSearch(build, new SearchBox(bounds), objective, method, cancellation);
        var outcome = search.Run(progress);
        var study = build(outcome.Parameters);
        var confirmation = new OptimumConfirmation(study, objective, method, outcome.Value, cancellation);
        progress?.Report(1);
        return new(study, objective, method, outcome, confirmation);
    }
}

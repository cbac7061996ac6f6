namespace MarkovianRobots;

/// <summary>
/// Solves a study at every combination of some parameters' values. The first parameter varies slowest. A point that
/// fails is a row with its reason, and with a folder a sweep that was cut short can be resumed.
/// </summary>
public static class Sweep
{
    /// <summary>Sweeps over a study file's parameters.</summary>
    /// <param name="file">The study file. A parameter that is not varied keeps its definition there.</param>
    /// <param name="variations">
    /// The parameters and their values: at least one parameter, each once, and at most 10,000,000 points in all.
    /// </param>
    /// <param name="options">
    /// What to compute, and where; by default the master equation, on every core and without a folder.
    /// </param>
    /// <param name="progress">Gets the share of the points that are finished, from 0 to 1; by default nothing.</param>
    /// <param name="cancellation">Stops the sweep; by default nothing does. A folder keeps the finished points.</param>
    /// <returns>The table, with a row for each point. On a cluster, only rank 0 gets the rows.</returns>
    /// <exception cref="StudyException">
    /// A parameter is unknown, is varied twice or has the name of a column; there are no parameters or too many points;
    /// an option is out of range; no valid study is found among the points; a stationary density is asked of a field
    /// that changes; or the folder cannot be written or holds another sweep.
    /// </exception>
    /// <exception cref="OperationCanceledException">The sweep was cancelled, or another rank stopped.</exception>
    /// <example>
    /// <code>
    /// var file = StudyFile.Parse("""
    ///     [parameters]
    ///     k = 9
    ///     [robot]
    ///     speed = 0.1
    ///     transitions = [
    ///       { from = "run", to = "wait", rate = "k*c + 1" },
    ///       { from = "wait", to = "run", rate = 5, turn = "reverse" },
    ///     ]
    ///     [arena]
    ///     size = [1]
    ///     field = "x"
    ///     """);
    /// var result = Sweep.Run(file, [Variation.Linear("k", 0, 9, 10)]);
    /// foreach (var row in result.Rows)
    ///     Console.WriteLine($"k = {row["k"]}: the contrast is {row["contrast"]}");
    /// </code>
    /// </example>
    public static SweepResult Run(
        StudyFile file,
        IReadOnlyList<Variation> variations,
        SweepOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        foreach (var variation in variations)
            file.Locating(() => file.Definitions.Known(variation.Name));

        var points = new SweepPoints(variations, file.With);
        return new SweepRun(points, options ?? new(), file.Record, cancellation).Run(progress);
    }

    /// <summary>Sweeps over the studies that a function builds from the parameters' values.</summary>
    /// <param name="build">
    /// The study at one point, from each varied parameter's value by name. It is called from many threads, and for some
    /// points twice. If it throws a <see cref="StudyException"/>, that point fails.
    /// </param>
    /// <param name="variations">
    /// The parameters and their values: at least one parameter, each once, and at most 10,000,000 points in all.
    /// </param>
    /// <param name="options">
    /// What to compute, and where; by default the master equation, on every core and without a folder.
    /// </param>
    /// <param name="progress">Gets the share of the points that are finished, from 0 to 1; by default nothing.</param>
    /// <param name="cancellation">Stops the sweep; by default nothing does. A folder keeps the finished points.</param>
    /// <returns>The table, with a row for each point. On a cluster, only rank 0 gets the rows.</returns>
    /// <exception cref="StudyException">
    /// A parameter is varied twice or has the name of a column; there are no parameters or too many points; an option
    /// is out of range; no valid study is found among the points; a stationary density is asked of a field that
    /// changes; or the folder cannot be written or holds another sweep.
    /// </exception>
    /// <exception cref="OperationCanceledException">The sweep was cancelled, or another rank stopped.</exception>
    /// <example>
    /// <code>
    /// var result = Sweep.Run(
    ///     point => new Study(new Robot(Catalogue.Motif1(9 * c + 1, 5), point["v"]), Arena.Line(1, x)),
    ///     [Variation.Logarithmic("v", 0.01, 1, 9)],
    ///     new SweepOptions { Bins = [20] }
    /// );
    /// Console.WriteLine(result);
    /// </code>
    /// </example>
    public static SweepResult Run(
        Func<IReadOnlyDictionary<string, double>, Study> build,
        IReadOnlyList<Variation> variations,
        SweepOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var points = new SweepPoints(variations, build);
        return new SweepRun(points, options ?? new(), studyText: null, cancellation).Run(progress);
    }
}

namespace MarkovianRobots;

/// <summary>Fits the parameters of motifs to measured tracks, and ranks motifs. See docs/fit.md.</summary>
/// <example>
/// <code>
/// Study Build(IReadOnlyDictionary&lt;string, double&gt; values)
/// {
///     Motif motif = Catalogue.Memoryless(values["rate"]);
///     return new Study(new Robot(motif, values["speed"]), Arena.Line(100, 0));
/// }
///
/// Study truth = Build(new Dictionary&lt;string, double&gt; { ["rate"] = 2, ["speed"] = 1 });
/// double[] times = [.. Enumerable.Range(0, 100).Select(frame => 0.2 * frame)];
/// var tracks = Simulation.Tracks(truth, times, new SimulationOptions { Robots = 40 });
///
/// var bounds = new Dictionary&lt;string, Interval&gt; { ["rate"] = new(0.1, 20), ["speed"] = new(0.1, 10) };
/// MotifFit fit = Fitter.Fit(new FitModel(Build, bounds), tracks);
/// Console.WriteLine(fit.Parameters["rate"]);
/// </code>
/// </example>
public static class Fitter
{
    /// <summary>Fits a model to tracks.</summary>
    /// <param name="model">The study and the bounds of its parameters.</param>
    /// <param name="tracks">
    /// The tracks in the study's units, with 200 to 5,000,000 points. They have the study's axes, or x and y of a study
    /// in 3D.
    /// </param>
    /// <param name="options">The noise, the seed and the threads; by default the noise is fitted.</param>
    /// <param name="progress">Receives the share done, from 0 to 1; by default nothing does.</param>
    /// <param name="cancellation">Stops the call; by default nothing does.</param>
    /// <returns>The best values with their errors, and the test of fit.</returns>
    /// <exception cref="StudyException">
    /// The tracks are too few, lie outside the arena, or contradict the study's dimension or units; or an option is out
    /// of range.
    /// </exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public static MotifFit Fit(
        FitModel model,
        IReadOnlyList<Track> tracks,
        FitOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => FitEach([model], tracks, reading: null, options ?? new(), progress, cancellation)[0];

    /// <summary>Fits a model to the tracks of files, and keeps the account of their reading.</summary>
    /// <param name="model">The study and the bounds of its parameters.</param>
    /// <param name="table">The tracks in the study's units, with 200 to 5,000,000 points.</param>
    /// <param name="options">The noise, the seed and the threads; by default the noise is fitted.</param>
    /// <param name="progress">Receives the share done, from 0 to 1; by default nothing does.</param>
    /// <param name="cancellation">Stops the call; by default nothing does.</param>
    /// <returns>The best values with their errors, and the test of fit.</returns>
    /// <exception cref="StudyException">The tracks do not suit the study, or an option is out of range.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public static MotifFit Fit(
        FitModel model,
        TrackTable table,
        FitOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => FitEach([model], table.Tracks, table, options ?? new(), progress, cancellation)[0];

    /// <summary>Fits several models to the same tracks, and ranks them.</summary>
    /// <param name="models">Two or more models, with different names and the same box and walls.</param>
    /// <param name="tracks">The tracks in the studies' units, with 200 to 5,000,000 points.</param>
    /// <param name="options">The noise, the seed and the threads; by default each model fits the noise.</param>
    /// <param name="progress">Receives the share done, from 0 to 1; by default nothing does.</param>
    /// <param name="cancellation">Stops the call; by default nothing does.</param>
    /// <returns>The fits from the best down, and whether the tracks tell them apart.</returns>
    /// <exception cref="StudyException">The models are not as described, or one of them cannot be fitted.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public static MotifRanking Rank(
        IReadOnlyList<FitModel> models,
        IReadOnlyList<Track> tracks,
        FitOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => Rank(models, tracks, reading: null, options ?? new(), progress, cancellation);

    /// <summary>Fits several models to the tracks of files, and ranks them.</summary>
    /// <param name="models">Two or more models, with different names and the same box and walls.</param>
    /// <param name="table">The tracks in the studies' units, with 200 to 5,000,000 points.</param>
    /// <param name="options">The noise, the seed and the threads; by default each model fits the noise.</param>
    /// <param name="progress">Receives the share done, from 0 to 1; by default nothing does.</param>
    /// <param name="cancellation">Stops the call; by default nothing does.</param>
    /// <returns>The fits from the best down, and whether the tracks tell them apart.</returns>
    /// <exception cref="StudyException">The models are not as described, or one of them cannot be fitted.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public static MotifRanking Rank(
        IReadOnlyList<FitModel> models,
        TrackTable table,
        FitOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => Rank(models, table.Tracks, table, options ?? new(), progress, cancellation);

    private static MotifRanking Rank(
        IReadOnlyList<FitModel> models,
        IReadOnlyList<Track> tracks,
        TrackTable? reading,
        FitOptions options,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        Contest.RequireComparable(models);
        var fits = FitEach(models, tracks, reading, options, progress, cancellation);
        ProgressRelay.Stage(progress, "Ranking the motifs");
        return new(Contest.Rank(fits, new(Limits.ThreadCount(options.Threads), cancellation)));
    }

    private static List<MotifFit> FitEach(
        IReadOnlyList<FitModel> models,
        IReadOnlyList<Track> tracks,
        TrackTable? reading,
        FitOptions options,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        var workforce = new Workforce(Limits.ThreadCount(options.Threads), cancellation);
        if (options.Noise is { } noise)
            Limits.NonNegative(noise, "localisation noise");

        ProgressRelay.Stage(progress, "Checking the tracks");
        FitRun Prepare(FitModel model) =>
            model.Locating(() => new FitRun(model, new(tracks, reading, model.Reference.Arena), options, workforce));
        var runs = models.Select(Prepare).ToList();

        List<MotifFit> fits = [];
        foreach (var (index, run) in runs.Index())
        {
            var model = models[index];
            var part = ProgressRelay.Part(progress, (double)index / runs.Count, (index + 1.0) / runs.Count);
            var stages = new FitProgress(part, prefix: runs.Count > 1 ? $"{model.Name}: " : "");
            fits.Add(new(model.Locating(() => run.Run(stages))));
        }
        progress?.Report(1);
        return fits;
    }
}

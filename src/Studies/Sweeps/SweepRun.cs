using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>One sweep: checks the request, runs its points as a <see cref="Job"/>, and makes the table.</summary>
internal sealed class SweepRun
{
    private readonly SweepPoints points;
    private readonly SweepOptions options;
    private readonly string? studyText;
    private readonly CancellationToken cancellation;
    private readonly int threads;
    private readonly SweepSurvey survey;
    private readonly PointSolver solver;
    private readonly JsonObject settings;

    /// <param name="points">The points and their studies.</param>
    /// <param name="options">What to compute, and where.</param>
    /// <param name="studyText">The study file, for the record; null if there is none.</param>
    /// <param name="cancellation">Stops the sweep.</param>
    public SweepRun(SweepPoints points, SweepOptions options, string? studyText, CancellationToken cancellation)
    {
        this.points = points;
        this.options = options;
        this.studyText = studyText;
        this.cancellation = cancellation;
        threads = Limits.ThreadCount(options.Threads);
        survey = new(points);

        // Threads that would get no point of their own help within the points.
        int threadsPerPoint = Math.Max(1, threads / points.Count);
        solver = new(survey.FirstValid, options, threadsPerPoint, cancellation);
        CheckNames();

        settings = solver.Settings();
        settings["varied"] = ResultJson.Keyed(points.Variations.Select(NameAndValues));
    }

    public SweepResult Run(IProgress<double>? progress)
    {
        string fingerprint = survey.Identity.FingerprintWith(settings.ToJsonString());
        var job = new Job(points.Count, fingerprint, point => solver.Solve(points, point).ToLine())
        {
            DeservesRetry = (point, line) => solver.DeservesRetry(points, point, PointRecord.Parse(line)),
        };

        // Only rank 0 gets to finish, and the other ranks keep the empty table.
        var result = Result([]);
        void Finish(string[] lines)
        {
            result = Result(lines);
            if (options.Folder is not null)
                result.Report().Save(options.Folder);
        }

        job.Run(threads, options.Cluster, options.Folder, Finish, progress, cancellation);
        return result;
    }

    private static (string Name, JsonNode? Values) NameAndValues(Variation variation) =>
        (variation.Name, ResultJson.Numbers(variation.Values));

    private void CheckNames()
    {
        string[] taken = [.. solver.Columns, SweepResult.StatusColumn, SweepResult.ReasonColumn];
        if (points.Variations.FirstOrDefault(variation => taken.Contains(variation.Name)) is not { } clash)
            return;

        throw new StudyException(
            $"The parameter {clash.Name} has the name of one of the table's own columns.",
            "Rename the parameter.",
            "parameters"
        );
    }

    private SweepResult Result(string[] lines)
    {
        var study = survey.FirstValid;
        SweepRow[] rows = [.. lines.Select(Row)];
        return new(points.Variations, solver.Columns, rows, settings, studyText, study.Title)
        {
            FieldReadings = study.Arena.FieldReadings,
        };
    }

    private SweepRow Row(string line, int point)
    {
        var record = PointRecord.Parse(line);

        // Version 1.0 had no columns for traps.
        var missing = solver.Columns.Skip(record.Figures.Length).Select(_ => double.NaN);
        double[] values = [.. points.ValuesAt(point), .. record.Figures, .. missing];
        return new(points.Variations, solver.Columns, values, record.Status, record.Reason);
    }
}

namespace MarkovianRobots;

/// <summary>
/// The fitted rates, speeds and Dr over the values of the fields that the tracks met, and whether they change with
/// them.
/// </summary>
internal sealed class FittedCurves
{
    /// <summary>A change of so many standard errors is a response.</summary>
    private const double Significant = 3;

    /// <summary>
    /// Tracks that would not show a change of a rate or a speed by its own mean, or of a cosine by one, tell nothing.
    /// </summary>
    private const double GrossChange = 1;

    /// <summary>The fitted study, and that of the first guess: a parameter at zero may hide a field in one.</summary>
    private readonly Study[] studies;

    private readonly Uncertainty uncertainty;

    public FittedCurves(Study study, FitModel model, FitData data, Uncertainty uncertainty)
    {
        this.uncertainty = uncertainty;
        studies = [study, model.Reference];
        Paths = FieldPath.All(study.Arena, data);
        FittedCoefficient[] coefficients = [.. FittedCoefficient.All(studies)];
        Curves = CurvesOf(coefficients.Where(coefficient => coefficient.Kind != CoefficientKind.MeanCosine));
        Responses = [.. coefficients.SelectMany(ResponsesOf)];
    }

    public IReadOnlyList<FieldPath> Paths { get; }

    /// <summary>Each rate, and each speed and Dr that varies, along each path on which it may change.</summary>
    public IReadOnlyList<Course> Curves { get; }

    /// <summary>The clearest change of each coefficient with each field, where the fit was free to find one.</summary>
    public IReadOnlyList<Response> Responses { get; }

    /// <summary>Whether any of some findings is a response; null if there is none, or one is open.</summary>
    public static bool? AnyResponds(IEnumerable<Response> responses)
    {
        bool?[] findings = [.. responses.Select(response => response.Responds)];
        if (findings.Contains(true))
            return true;
        return findings.Length == 0 || findings.Contains(null) ? null : false;
    }

    /// <summary>From the first value to each of the others.</summary>
    private static double[] Changes(double[] values, CoefficientKind kind)
    {
        // Most changes are relative, so that a fitted factor before a fixed shape is no finding.
        double scale = kind == CoefficientKind.MeanCosine ? 1 : values.Average();
        return [.. values.Skip(1).Select(value => (value - values[0]) / scale)];
    }

    private bool Feels(FittedCoefficient coefficient, string field) =>
        Array.Exists(studies, study => coefficient.In(study).DependsOn(field));

    /// <summary>A joint path says something new only if several of its fields are felt.</summary>
    private IEnumerable<FieldPath> PathsOf(FittedCoefficient coefficient) =>
        Paths.Where(path => path.Moving.Count(field => Feels(coefficient, field)) > (path.IsJoint ? 1 : 0));

    private string Held(FittedCoefficient coefficient, FieldPath path) =>
        path.DescribeHeld(field => Feels(coefficient, field));

    private List<Course> CurvesOf(IEnumerable<FittedCoefficient> coefficients)
    {
        var wanted = coefficients
            .SelectMany(one => PathsOf(one).DefaultIfEmpty(Paths[0]), (one, path) => (Coefficient: one, Path: path))
            .ToList();
        if (wanted.Count == 0)
            return [];

        double[] AllValues(Study trial) =>
            [.. wanted.SelectMany(one => one.Coefficient.At(one.Path.Shown, trial), (_, value) => Math.Max(0, value))];

        var values = new Queue<Estimate>(uncertainty.Propagate(AllValues));
        Course Next(FittedCoefficient coefficient, FieldPath path) =>
            new(coefficient, path, Held(coefficient, path), Array.ConvertAll(path.Shown, _ => values.Dequeue()));

        return wanted.ConvertAll(one => Next(one.Coefficient, one.Path));
    }

    /// <summary>Fields that change together are judged together if the effect of each is open.</summary>
    private List<Response> ResponsesOf(FittedCoefficient coefficient)
    {
        List<Response> found = [];
        foreach (var path in PathsOf(coefficient).Where(path => path.Compared.Length > 1))
        {
            bool IsOpen(Response single) => single.Responds is null && path.Moving.Contains(single.Path.Name);
            if ((!path.IsJoint || found.Exists(IsOpen)) && Clearest(coefficient, path) is { } response)
                found.Add(response);
        }
        return found;
    }

    /// <summary>Null if no parameter moves any of the changes.</summary>
    private Response? Clearest(FittedCoefficient coefficient, FieldPath path)
    {
        const double NoError = 1e-6;
        double[][] points = path.Compared;
        var changes = uncertainty.Propagate(trial => Changes(coefficient.At(points, trial), coefficient.Kind));
        int[] free = [.. Enumerable.Range(0, changes.Length).Where(index => changes[index].StandardError > NoError)];
        if (free.Length == 0)
            return null;

        // The change over the whole range is the one to tell, unless only another is clear.
        double Deviations(int index) => Math.Abs(changes[index].Value) / changes[index].StandardError;
        int clearest = Deviations(free[^1]) > Significant ? free[^1] : free.MaxBy(Deviations);
        bool isClear = Deviations(clearest) > Significant;
        bool isBlind = Significant * changes[free[^1]].StandardError > GrossChange;
        int to = 1 + (isClear ? clearest : free[^1]);
        bool? responds = isClear || !isBlind ? isClear : null;

        var values = uncertainty.Propagate(trial => coefficient.At(points, trial));
        string held = Held(coefficient, path);
        string At(int point) =>
            $"{values[point].Value.Text(3)} ± {values[point].StandardError.Text(2)} at {path.Describe(points[point])}";

        string change = $"{At(0)} and {At(to)}{(held == "" ? "" : $", where {held}")}";
        return new(coefficient.NameIn(studies[0]), path, change, responds);
    }

    /// <summary>A coefficient at the shown points of a path, and in words the other fields that it feels.</summary>
    internal sealed record Course(FittedCoefficient Coefficient, FieldPath Path, string Held, Estimate[] Values);

    /// <summary>A coefficient at two points of a path, in words, and whether they differ; null if not known.</summary>
    internal sealed record Response(string Name, FieldPath Path, string Change, bool? Responds);
}

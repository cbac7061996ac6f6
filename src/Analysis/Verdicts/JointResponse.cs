namespace MarkovianRobots;

/// <summary>
/// What each of several fields does, judged at <see cref="ArenaSamples"/>, and so only over the combinations of values
/// that the arena has at t = 0. The numbers of samples are empirical.
/// </summary>
internal sealed class JointResponse
{
    private const int Points = 1024;

    /// <summary>Where a coefficient may jump, so many of the points also get a finite step along the field.</summary>
    private const int PointsWithSteps = 96;

    /// <summary>Such a step is this share of the field's range.</summary>
    private const double StepShare = 1.0 / 16;

    private readonly Study study;
    private readonly LocalTheory theory;

    public JointResponse(Study study)
    {
        this.study = study;
        theory = new(study.Coefficients);

        var samples = new ArenaSamples(study);
        var values = Enumerable.Range(0, Points).Select(point => study.Fields.At(samples.Point(point)));
        Values = [.. values.Where(fields => DiffusionAt(fields) is > 0 and < double.PositiveInfinity)];
        if (Values.Length == 0)
            throw Potential.NoDiffusion("in the arena");

        double[] diffusions = Array.ConvertAll(Values, DiffusionAt);
        Diffusion = new(diffusions.Min(), diffusions.Max());
    }

    /// <summary>The fields at each sample.</summary>
    public double[][] Values { get; }

    /// <summary>The range of D over the samples.</summary>
    public Interval Diffusion { get; }

    public ResponseSigns SignsOf(int field)
    {
        var range = study.Fields.All[field].InitialRange;
        double width = range.Width > 0 ? range.Width : 2 * VerdictRange.MarginOfFlat(range);
        var atPoints = Values.Select(fields => ResponseSigns.At(theory.At(fields, field), width));

        string name = study.Fields.Names[field];
        var sensing = study.Coefficients.FieldDependent.Where(formula => formula.DependsOn(name));
        bool mayJump = range.Width > 0 && sensing.Any(formula => formula.MayJump || formula.IsSampled);
        return ResponseSigns.Union(mayJump ? atPoints.Concat(OverSteps(field, range)) : atPoints);
    }

    private double DiffusionAt(double[] fields) => theory.Transport(theory.WeightsAt(fields))?.Diffusion ?? double.NaN;

    private IEnumerable<ResponseSigns> OverSteps(int field, Interval range)
    {
        var paths = new RiseIntegrals(study);
        foreach (double[] fields in Values.Take(PointsWithSteps))
        {
            // A field that jumps has no values in between, so its step is its whole range.
            double reach = study.Fields.All[field].Formula.MayJump ? range.Width : StepShare * range.Width / 2;
            var step = Neighbourhood.Around(fields[field], reach, range);
            double[] below = [.. fields];
            double[] above = [.. fields];
            below[field] = step.Low;
            above[field] = step.High;
            yield return ResponseSigns.Across(theory, below, above, paths.OverRamp(below, above));
        }
    }
}

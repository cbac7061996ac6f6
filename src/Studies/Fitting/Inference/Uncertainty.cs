using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// How well the tracks determine each of a fit's parameters. See "What the errors mean" in docs/fit.md.
/// </summary>
internal sealed class Uncertainty
{
    /// <summary>Two parameters whose errors are correlated by more than this make up for each other.</summary>
    public const double Confounded = 0.9;

    /// <summary>An interval that reaches so many times further than the curvature says replaces that error.</summary>
    private const double Lopsided = 1.3;

    /// <summary>A parameter is not determined if its interval covers this share of its bounds.</summary>
    private const double MostOfBounds = 0.9;

    /// <summary>Nor if its bounds have one sign, and its interval reaches this many times its size.</summary>
    private const double WidestRatio = 4;

    /// <summary>An error of more than this share of its value is loose.</summary>
    private const double LooseShare = 0.25;

    /// <summary>A value is far from the estimate at so many standard errors.</summary>
    private const double Far = 4;

    /// <summary>
    /// A share within this part of a standard error of a bound, or of an invalid study, is at a bound.
    /// </summary>
    private const double Touching = 0.02;

    private readonly ParameterSpace space;
    private readonly double[] point;
    private readonly Sandwich sandwich;

    public Uncertainty(Estimation estimation, Workforce workforce, IProgress<double>? progress)
    {
        var (mismatch, best) = (estimation.Mismatch, estimation.Best);
        space = mismatch.Space;
        point = best.Point;
        Jacobian = mismatch.Jacobian(best, isCentral: true, workforce);
        GroupResiduals = mismatch.ByGroup(point);
        sandwich = new(Jacobian, GroupResiduals, mismatch.Measured.Layout.Data.Groups);

        var profile = new Profile(mismatch, best, sandwich, workforce.Alone);
        double[] limits = workforce.Map(2 * space.Count, job => profile.Limit(job / 2, job % 2 * 2 - 1), progress);
        Interval[] intervals = [.. limits.Chunk(2).Select(ends => new Interval(ends[0], ends[1]))];
        FittedParameter[] alone = [.. intervals.Select((shares, index) => Judge(index, shares, estimation.Rivals))];
        Covariance = Sandwich.AtLeast(sandwich.Covariance, intervals.Select(VarianceOfShare));
        Parameters = [.. alone.Select((_, index) => BesideOthers(alone, index))];
    }

    public Matrix<double> Jacobian { get; }

    /// <summary>Each group's part in the mismatch at the estimate.</summary>
    public double[][] GroupResiduals { get; }

    /// <summary>In the order of the space, so the last may be the noise's variance.</summary>
    public FittedParameter[] Parameters { get; }

    /// <summary>Of the shares, widened to their profiles.</summary>
    public Matrix<double> Covariance { get; }

    public double Correlation(int first, int second) =>
        Covariance[first, second] / Math.Sqrt(Covariance[first, first] * Covariance[second, second]);

    /// <summary>The change of one parameter that best makes up for a unit change of another.</summary>
    public double Compensation(int changed, int following)
    {
        double ofShares = sandwich.Nominal[following, changed] / sandwich.Nominal[changed, changed];
        return ofShares * Slope(following) / Slope(changed);
    }

    /// <summary>Functions of the study with their errors, by their derivatives.</summary>
    public Estimate[] Propagate(Func<Study, double[]> function)
    {
        double[]? At(double[] shares) => space.Model.TryBuild(shares) is { } study ? function(study) : null;
        double[] values = At(point)!;
        double[] Column(int index) => FiniteDifference.Of(At, point, values, index, space.Step, isCentral: true);

        var gradients = CreateMatrix.DenseOfColumnArrays(Enumerable.Range(0, space.Count).Select(Column));
        double Error(Vector<double> gradient) => Math.Sqrt(Math.Max(0, gradient * (Covariance * gradient)));
        return [.. values.Zip(gradients.EnumerateRows(), (value, gradient) => new Estimate(value, Error(gradient)))];
    }

    /// <summary>
    /// The digits that keep a value to a hundredth of its error, so that the fitted study can be read.
    /// </summary>
    private static int DigitsOf(double value, double error)
    {
        const int BeyondError = 3;
        Interval usual = new(4, 15);
        double digits = BeyondError + Math.Ceiling(Math.Log10(Math.Abs(value) / error));
        return (int)(digits > usual.Low ? Math.Min(digits, usual.High) : usual.Low);
    }

    private double Slope(int index) => space.Scales[index].SlopeAt(point[index]);

    private double Deviation(int index) => Math.Sqrt(sandwich.Covariance[index, index]);

    private Interval Values(int index, Interval shares) =>
        new(space.Scales[index].ValueAt(shares.Low), space.Scales[index].ValueAt(shares.High));

    private double VarianceOfShare(Interval shares, int index) => Math.Pow(Error(index, shares) / Slope(index), 2);

    /// <summary>That of the curvature, unless the profile contradicts it.</summary>
    private double Error(int index, Interval shares)
    {
        double value = space.Scales[index].ValueAt(point[index]);
        var values = Values(index, shares);
        double byCurvature = Slope(index) * Deviation(index);
        double byProfile = Math.Max(value - values.Low, values.High - value) / Profile.Deviations;
        bool isCut = shares.Low <= 0 || shares.High >= 1;
        bool isWider = byProfile > Lopsided * byCurvature;
        bool isNarrower = !isCut && byProfile < byCurvature / Lopsided;
        return isWider || isNarrower ? byProfile : byCurvature;
    }

    private FittedParameter Judge(int index, Interval shares, IReadOnlyList<Candidate> rivals)
    {
        var scale = space.Scales[index];
        double value = scale.ValueAt(point[index]);
        double error = Error(index, shares);
        var others = rivals.Select(rival => scale.ValueAt(rival.Point[index]));
        double[] elsewhere = [.. others.Where(other => Math.Abs(other - value) > Far * error)];

        var status = Status(index, shares);
        if (status == ParameterStatus.Determined && elsewhere.Length > 0)
            status = ParameterStatus.Ambiguous;

        var near = Values(index, shares);
        var whole = new Interval(elsewhere.Append(near.Low).Min(), elsewhere.Append(near.High).Max());
        double shown = Math.Clamp(value.Rounded(DigitsOf(value, error)), scale.Bounds.Low, scale.Bounds.High);
        return new(shown, status == ParameterStatus.Determined ? error : double.PositiveInfinity, whole, status);
    }

    /// <summary>A loose parameter that follows an undetermined one is held only by that one's bounds.</summary>
    private FittedParameter BesideOthers(FittedParameter[] all, int index)
    {
        var own = all[index];
        bool Leads(int other) =>
            all[other].Status == ParameterStatus.Undetermined && Math.Abs(Correlation(index, other)) > Confounded;

        bool isLoose = own.Status == ParameterStatus.Determined && own.StandardError > LooseShare * Math.Abs(own.Value);
        if (!isLoose || !Enumerable.Range(0, all.Length).Any(Leads))
            return own;
        return own with { Status = ParameterStatus.Undetermined, StandardError = double.PositiveInfinity };
    }

    private ParameterStatus Status(int index, Interval shares)
    {
        var bounds = space.Scales[index].Bounds;
        var values = Values(index, shares);
        bool fillsBounds = values.Width > MostOfBounds * bounds.Width;
        if (sandwich.IsFlatAlong(index) || (fillsBounds && shares.Width > MostOfBounds))
            return ParameterStatus.Undetermined;
        if (IsAtBound(index))
            return ParameterStatus.AtBound;

        double size = Math.Abs(space.Scales[index].ValueAt(point[index]));
        bool spansMuch = !bounds.Contains(0) && values.Magnitude > WidestRatio * size;
        bool isOpen = fillsBounds || spansMuch || RunsIntoBound(index, shares);
        return isOpen ? ParameterStatus.Undetermined : ParameterStatus.Determined;
    }

    /// <summary>
    /// Whether a bound ends the interval where the tracks do not: far from the estimate, or at over twice its size.
    /// </summary>
    private bool RunsIntoBound(int index, Interval shares)
    {
        var scale = space.Scales[index];
        double value = scale.ValueAt(point[index]);
        bool IsOpenAt(double bound) =>
            Math.Abs(bound - value) > Far * Slope(index) * Deviation(index) || Math.Abs(bound) > 2 * Math.Abs(value);
        return (shares.Low <= 0 && IsOpenAt(scale.Bounds.Low)) || (shares.High >= 1 && IsOpenAt(scale.Bounds.High));
    }

    private bool IsAtBound(int index)
    {
        double step = Math.Min(Touching * Deviation(index), space.Step);
        bool IsBarred(double share) =>
            share is < 0 or > 1 || space.TrialAt(ParameterSpace.With(point, index, share)) is null;
        return IsBarred(point[index] - step) || IsBarred(point[index] + step);
    }
}

namespace MarkovianRobots;

/// <summary>
/// All that a fit varies, as a unit cube. A point has a share for each of the model's parameters, then for the noise
/// unless it is given, and then for the spread of speeds if that is allowed for.
/// </summary>
internal sealed class ParameterSpace
{
    /// <summary>The step of finite differences, as a share.</summary>
    private const double SmoothStep = 1e-4;

    /// <summary>A jump's place acts through a sample of places, and a step must pass several of them.</summary>
    private const double StepOverJumps = 4e-3;

    /// <summary>Noise could explain all of the mean-square step, and chance adds up to this factor.</summary>
    private const double NoiseMargin = 1.5;

    /// <summary>The logarithm of an individual's speed deviates by at most 0.7, a factor of two.</summary>
    private const double MostSpreadVariance = 0.5;

    /// <summary>The first guess of either variance, as a share of its bound.</summary>
    private const double GuessedVarianceShare = 0.01;

    private readonly double givenVariance;

    public ParameterSpace(FitModel model, FitData data, double? givenNoise, bool allowsSpread)
    {
        Model = model;
        Scales = [.. model.Scales];
        FirstGuess = [.. model.FirstGuess];
        givenVariance = givenNoise * givenNoise ?? 0;
        if (givenNoise is null)
            NoiseIndex = AddVariance("the noise's variance", NoiseMargin * data.MostNoise * data.MostNoise);
        if (allowsSpread)
            SpreadIndex = AddVariance("the variance of the individuals' speeds", MostSpreadVariance);

        Step = NeedsLongStep(model) ? StepOverJumps : SmoothStep;
    }

    public FitModel Model { get; }

    public ParameterScale[] Scales { get; private set; }

    public int Count => Scales.Length;

    public int? NoiseIndex { get; }

    public int? SpreadIndex { get; }

    public double[] FirstGuess { get; private set; }

    /// <summary>The step of finite differences.</summary>
    public double Step { get; }

    /// <summary>A copy of a point with one share changed.</summary>
    public static double[] With(double[] point, int index, double share)
    {
        double[] changed = [.. point];
        changed[index] = share;
        return changed;
    }

    /// <summary>The study and the noise at a point; null if the study is not valid there.</summary>
    public Trial? TrialAt(double[] point)
    {
        double? ValueAt(int? index) => index is { } known ? Scales[known].ValueAt(point[known]) : null;
        if (Model.TryBuild(point) is not { } study)
            return null;
        return new(study, ValueAt(NoiseIndex) ?? givenVariance, ValueAt(SpreadIndex) ?? 0);
    }

    /// <summary>Points that fill the cube: along each axis, one falls into each of so many equal parts.</summary>
    public double[][] LatinHypercube(int points, long seed)
    {
        var random = new RandomStream(seed, robot: -1);
        double[] Shuffled()
        {
            double[] shares = [.. Enumerable.Range(0, points).Select(part => (part + random.Uniform()) / points)];
            return [.. shares.OrderBy(_ => random.Uniform())];
        }

        double[][] byAxis = Array.ConvertAll(Scales, _ => Shuffled());
        return [.. Enumerable.Range(0, points).Select(point => Array.ConvertAll(byAxis, shares => shares[point]))];
    }

    /// <summary>A pattern of speeds keeps the short step unless a parameter may move its edges.</summary>
    private static bool NeedsLongStep(FitModel model)
    {
        var coefficients = model.Reference.Coefficients;
        bool fieldJumps = model.Reference.Fields.MayJump && (model.VariesField || !coefficients.SpeedsVary);
        return fieldJumps || coefficients.FieldDependent.Any(formula => formula.MayJump);
    }

    private int AddVariance(string name, double most)
    {
        var scale = new ParameterScale(name, new(0, most));
        Scales = [.. Scales, scale];
        FirstGuess = [.. FirstGuess, scale.ShareOf(GuessedVarianceShare * most)];
        return Scales.Length - 1;
    }
}

namespace MarkovianRobots;

/// <summary>
/// All that a fit varies, as a unit cube: the model's parameters and then, unless it is given, the noise's variance. A
/// point has a share for each.
/// </summary>
internal sealed class ParameterSpace
{
    /// <summary>The step of finite differences, as a share.</summary>
    private const double SmoothStep = 1e-4;

    /// <summary>A jump's place acts through a sample of places, and a step must pass several of them.</summary>
    private const double StepOverJumps = 4e-3;

    /// <summary>Noise could explain all of the mean-square step, and chance adds up to this factor.</summary>
    private const double NoiseMargin = 1.5;

    /// <summary>The first guess of the noise's variance, as a share of its bound.</summary>
    private const double GuessedNoiseShare = 0.01;

    private readonly double? givenVariance;

    public ParameterSpace(FitModel model, FitData data, double? givenNoise)
    {
        Model = model;
        givenVariance = givenNoise * givenNoise;
        Scales = [.. model.Scales];
        FirstGuess = [.. model.FirstGuess];
        if (givenNoise is null)
        {
            double shortestStep = data.Clocks.Min(clock => clock.Typical(0));
            double mostVariance = NoiseMargin * shortestStep * shortestStep / (2 * data.SeenAxes.Length);
            var noise = new ParameterScale("noise", new(0, mostVariance));
            Scales = [.. Scales, noise];
            FirstGuess = [.. FirstGuess, noise.ShareOf(GuessedNoiseShare * mostVariance)];
        }

        var study = model.Reference;
        bool mayJump = study.Fields.MayJump || study.Coefficients.FieldDependent.Any(formula => formula.MayJump);
        Step = mayJump ? StepOverJumps : SmoothStep;
    }

    public FitModel Model { get; }

    public ParameterScale[] Scales { get; }

    public int Count => Scales.Length;

    public bool FitsNoise => givenVariance is null;

    public double[] FirstGuess { get; }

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
    public Trial? TrialAt(double[] point) =>
        Model.TryBuild(point) is { } study ? new(study, givenVariance ?? Scales[^1].ValueAt(point[^1])) : null;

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
}

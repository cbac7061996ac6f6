namespace MarkovianRobots;

/// <summary>A study with parameters that are to be fitted, and their bounds. Immutable.</summary>
/// <remarks>See <see cref="Fitter"/> for an example.</remarks>
public sealed class FitModel
{
    /// <summary>If the first guess gives no study, so many other values are tried.</summary>
    private const int TriesForReference = 200;

    /// <summary>A parameter is moved by this share to see what it changes.</summary>
    private const double ProbingShare = 0.01;

    private readonly Func<IReadOnlyDictionary<string, double>, Study> build;
    private readonly StudyFile? file;

    /// <summary>Takes parameters of a study file. Its own values are the first guess.</summary>
    /// <param name="file">The file. Parameters without bounds stay as it defines them.</param>
    /// <param name="bounds">The range of each of 1 to 24 of its parameters: finite, and lower end first.</param>
    /// <param name="name">The name in a ranking; by default the study's title.</param>
    /// <exception cref="StudyException">
    /// The file has no such parameter, the bounds are not as described or give no valid study, a parameter changes the
    /// arena's size, or the study cannot be fitted: it has over 12 states, or one that is never left.
    /// </exception>
    public FitModel(StudyFile file, IReadOnlyDictionary<string, Interval> bounds, string? name = null)
        : this(file.Builder(bounds.Keys), bounds, file.ValuesOf(bounds.Keys), name, file) { }

    /// <summary>Takes the parameters of a function that builds a study.</summary>
    /// <param name="build">
    /// Builds the study from the parameters' values, on any thread. Values for which it throws a
    /// <see cref="StudyException"/> are avoided. The motif's states and transitions must not depend on them.
    /// </param>
    /// <param name="bounds">The range of each of 1 to 24 parameters: finite, and lower end first.</param>
    /// <param name="name">The name in a ranking; by default the study's title.</param>
    /// <exception cref="StudyException">
    /// The bounds are not as described or give no valid study, a parameter changes the arena's size, or the study
    /// cannot be fitted: it has over 12 states, or one that is never left.
    /// </exception>
    public FitModel(
        Func<IReadOnlyDictionary<string, double>, Study> build,
        IReadOnlyDictionary<string, Interval> bounds,
        string? name = null
    )
        : this(build, bounds, guess: [], name, file: null) { }

    private FitModel(
        Func<IReadOnlyDictionary<string, double>, Study> build,
        IReadOnlyDictionary<string, Interval> bounds,
        Dictionary<string, double> guess,
        string? name,
        StudyFile? file
    )
    {
        RequireProper(bounds);
        this.build = build;
        this.file = file;
        Scales = [.. bounds.Select(bound => new ParameterScale(bound.Key, bound.Value))];
        double Guessed(ParameterScale scale) =>
            guess.TryGetValue(scale.Name, out double value) ? scale.ShareOf(value) : 0.5;
        (FirstGuess, Reference) = FirstValid(Array.ConvertAll(Scales, Guessed));
        Name = name ?? Reference.Title ?? "motif";
        Study?[] neighbours = [.. Scales.Select((_, index) => Neighbour(index))];
        Locating(() => RequireFittable(neighbours));
        VariesField = neighbours.OfType<Study>().Any(study => !HaveSameField(study.Arena, Reference.Arena));
    }

    /// <summary>The name in a ranking.</summary>
    public string Name { get; }

    internal ParameterScale[] Scales { get; }

    /// <summary>As shares. It gives a valid study, and lies off the bounds, where a rate might vanish.</summary>
    internal double[] FirstGuess { get; }

    /// <summary>The study at the first guess.</summary>
    internal Study Reference { get; }

    /// <summary>Whether a parameter changes a field.</summary>
    internal bool VariesField { get; }

    /// <summary>The study at some shares, which may go on with the noise's; null if it is not valid.</summary>
    internal Study? TryBuild(double[] shares) => TryBuildFrom(Values(shares));

    /// <summary>The same from the values themselves.</summary>
    internal Study? TryBuildFrom(IEnumerable<double> values)
    {
        try
        {
            return Build(values);
        }
        catch (StudyException)
        {
            return null;
        }
    }

    /// <summary>Runs a step, with the file and the line on any error about the study.</summary>
    internal T Locating<T>(Func<T> step) => file is null ? step() : file.Locating(step);

    private static void RequireProper(IReadOnlyDictionary<string, Interval> bounds)
    {
        if (bounds.Count == 0)
            throw new StudyException("No parameter is to be fitted.", "Give bounds for one (--vary NAME=LOW:HIGH).");

        Limits.AtMost(bounds.Count, Limits.FittedParameters, "fitted parameters", "Fix some of them.");
        foreach (var (name, range) in bounds)
        {
            if (!(range.Width > 0 && range.Magnitude <= Limits.Magnitude))
            {
                throw new StudyException(
                    $"The bounds of {Words.Quoted(name)} are {range}.",
                    "Give two different finite numbers, the lower one first."
                );
            }
        }
    }

    /// <summary>A delegate or a table has no text, so values are compared too.</summary>
    private static bool HaveSameField(Arena a, Arena b)
    {
        const int Points = 256;
        var box = a.Domain.Extent(horizon: 1);
        bool IsSameAt(double[] point) => a.Fields.At(point).SequenceEqual(b.Fields.At(point));
        var points = Enumerable.Range(0, Points).Select(index => SpaceTime.ScatteredPoint(box, index));
        return a.ToString() == b.ToString() && points.All(IsSameAt);
    }

    /// <summary>A valid study with one parameter a little off the first guess, if there is one.</summary>
    private Study? Neighbour(int index)
    {
        double[] Moved(double step) => ParameterSpace.With(FirstGuess, index, FirstGuess[index] + step);
        return TryBuild(Moved(ProbingShare)) ?? TryBuild(Moved(-ProbingShare));
    }

    private IEnumerable<double> Values(double[] shares) => Scales.Zip(shares, (scale, share) => scale.ValueAt(share));

    private Study Build(IEnumerable<double> values) =>
        build(Scales.Zip(values).ToDictionary(pair => pair.First.Name, pair => pair.Second));

    private (double[] Shares, Study Study) FirstValid(double[] guess)
    {
        var random = new RandomStream(seed: 0, robot: 0);
        double[] shares = Array.ConvertAll(guess, share => Math.Clamp(share, ProbingShare, 1 - ProbingShare));
        for (int tries = 0; tries < TriesForReference; tries++)
        {
            if (TryBuild(shares) is { } study)
                return (shares, study);
            shares = Array.ConvertAll(shares, _ => random.Uniform());
        }

        // The first guess has the error that the user will understand best.
        return (guess, Build(Values(guess)));
    }

    private bool RequireFittable(Study?[] neighbours)
    {
        Limits.AtMost(
            Reference.Chain.States,
            Limits.FittedStates,
            "states in a fit",
            "Use a smaller motif.",
            "transitions"
        );
        Capabilities.Require(Reference, Technique.Robots, Question.Fit);
        foreach (var (scale, moved) in Scales.Zip(neighbours))
        {
            if (moved?.Domain.Lengths.SequenceEqual(Reference.Domain.Lengths) == false)
            {
                throw new StudyException(
                    $"The parameter {scale.Name} changes the arena's size, which a fit takes as known.",
                    "Set it instead of varying it.",
                    "size"
                );
            }
        }
        return true;
    }
}

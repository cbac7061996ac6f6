namespace MarkovianRobots;

/// <summary>A density over an arena that a user asks for, checked. It is not normalised.</summary>
internal sealed class WantedDensity
{
    private const string Noun = "wanted density";

    private readonly NamedField fitted;

    /// <param name="density">A formula in the arena's coordinates, which may hold a table.</param>
    /// <param name="domain">The arena's box and walls.</param>
    /// <exception cref="StudyException">It has another name in it, or is no density.</exception>
    public WantedDensity(Formula density, Domain domain)
    {
        Names.Require(density, SpaceTime.AxisNames[..domain.Dimension], $"the {Noun}", null);
        if (new Extremes(density, SpaceTime.Variables).Undefined(domain.Extent(0)) is { } point)
            throw Invalid($"not finite at {domain.Describe(point, withTime: false)}");

        fitted = Apart(() => new NamedField(FieldSet.UsualName, density, domain));
        if (Range.Low < 0)
            throw Invalid($"negative somewhere, down to {Range.Low.Text(3)}");
        if (Range.High == 0)
            throw Invalid("zero everywhere");
    }

    /// <summary>The density in x, y and z, with the edges of its tables as the walls need them.</summary>
    public Formula Formula => fitted.Guarded;

    public Interval Range => fitted.InitialRange;

    /// <summary>The largest value over the smallest; infinite if that is zero.</summary>
    public double Contrast => Range.High / Range.Low;

    /// <summary>An account of each table or image that it was read from.</summary>
    public FieldReading[] Readings => [.. fitted.Readings.Select(AsWanted)];

    /// <summary>The number of pixels along each axis, if it is one image and nothing more; otherwise null.</summary>
    public int[]? OwnPixels =>
        fitted.Formula.External is FieldTable { Measurement.Axes: var axes } && axes[0].IsPixels
            ? Array.ConvertAll(axes, axis => axis.Knots.Length)
            : null;

    /// <summary>Reads what the tool is given: a formula, a file, or a table as a study file gives a field.</summary>
    /// <param name="text">The text. Paths start from the current folder.</param>
    /// <param name="file">The study file, whose parameters it may use.</param>
    public static Formula Read(string text, StudyFile file)
    {
        var domain = file.Study.Domain;
        if (text.TrimStart().StartsWith('{'))
            return Apart(() => file.ResolveField(text, domain.Dimension));
        if (File.Exists(text) || ArenaReader.LooksLikeFile(text))
            return Apart(() => FieldFile.LoadOver(text, domain));
        return file.Resolve(text);
    }

    public double At(double[] position) => fitted.Tape.Evaluate(BinnedFormula.PointAtStart(position));

    private static FieldReading AsWanted(FieldReading reading) => reading with { Heading = "Wanted density" };

    private static StudyException Invalid(string fault) =>
        new($"The {Noun} is {fault}.", "Give one that is finite, zero or above, and somewhere above zero.");

    /// <summary>Runs a step that fields share, whose errors must not point to the study's own field.</summary>
    private static T Apart<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (StudyException error) when (error.File is null)
        {
            throw new StudyException($"The {Noun} cannot be used. {error.Cause}", error.Remedy);
        }
    }
}

using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>The speeds of a study in which some differ from place to place, or from time to time.</summary>
internal sealed class VaryingSpeeds
{
    /// <summary>Stands for a speed that varies, in a table of speeds by state.</summary>
    public const double Varies = -1;

    /// <summary>A delegate's speed may round this far below zero, as a share of the top speed.</summary>
    private const double AllowedUndershoot = 1e-9;

    /// <summary>A run is planned with many sets of rules, and the surveys serve them all.</summary>
    private static readonly ConditionalWeakTable<Exposure, VaryingSpeeds> Known = [];

    private readonly Study study;

    private VaryingSpeeds(Study study, Exposure exposure)
    {
        this.study = study;
        Formula[] inSpace = InSpace(study);
        States = [.. Enumerable.Range(0, inSpace.Length).Where(state => inSpace[state].Varies)];
        Formula[] varying = Array.ConvertAll(States, state => inSpace[state]);
        bool DependOn(string name) => Array.Exists(varying, speed => speed.DependsOn(name));

        Tape = new(varying, SpaceTime.Variables);
        Axes = [.. study.Domain.Axes.Where(axis => DependOn(SpaceTime.AxisNames[axis]))];
        FrameSpeed = Math.Sqrt(Axes.Sum(axis => Math.Pow(study.Arena.Velocity[axis], 2)));
        PatternMoves = FrameSpeed > 0 || DependOn(SpaceTime.Variables[SpaceTime.Time]);
        Top = States.Max(state => exposure.Speeds[state].High);
        LowestValid = Array.Exists(varying, speed => speed.IsSampled) ? -AllowedUndershoot * Top : double.MinValue;

        var distinct = States.DistinctBy(state => Tape.Outputs[Array.IndexOf(States, state)]);
        Patterns = [.. distinct.Select(state => new SpeedPattern(inSpace[state], study.Domain, exposure, state))];
    }

    /// <summary>The states whose speed varies.</summary>
    public int[] States { get; }

    /// <summary>The speed of each of <see cref="States"/>, in x, y, z and t.</summary>
    public Tape Tape { get; }

    /// <summary>The axes along which they vary.</summary>
    public int[] Axes { get; }

    /// <summary>The arena's longest side.</summary>
    public double ArenaLength => study.Domain.Lengths.Max();

    /// <summary>How fast the fields travel along those axes.</summary>
    public double FrameSpeed { get; }

    /// <summary>Whether the speed can change for a robot that is at rest.</summary>
    public bool PatternMoves { get; }

    /// <summary>The largest of the speeds that vary.</summary>
    public double Top { get; }

    /// <summary>A speed from here up to zero is a rounded zero. Formulas were checked with the study.</summary>
    public double LowestValid { get; }

    /// <summary>One for each different speed.</summary>
    public SpeedPattern[] Patterns { get; }

    /// <summary>The speeds up to an exposure's horizon; null if none varies.</summary>
    public static VaryingSpeeds? Of(Study study, Exposure exposure)
    {
        if (!study.Coefficients.SpeedsVary || !Array.Exists(InSpace(study), speed => speed.Varies))
            return null;
        return Known.GetValue(exposure, _ => new(study, exposure));
    }

    /// <summary>Each state's speed, or <see cref="Varies"/>.</summary>
    public static double[] ByState(Study study)
    {
        if (!study.Coefficients.SpeedsVary)
            return study.Coefficients.ConstantSpeeds;

        static double ValueOf(Formula speed) => Math.Max(0, new Tape([speed]).Evaluate([]));
        return Array.ConvertAll(InSpace(study), speed => speed.Varies ? Varies : ValueOf(speed));
    }

    /// <summary>A speed that a robot meets, without rounding below zero. An invalid one is refused.</summary>
    public double Checked(double speed, int state, ReadOnlySpan<double> point)
    {
        if (speed >= LowestValid && double.IsFinite(speed))
            return Math.Max(0, speed);

        string place = $"at {study.Fields.Describe(study.Fields.At(point))} ({study.Arena.Describe(point.ToArray())})";
        throw MotionQuantity.Speeds(study.Coefficients).ElementAt(state).Invalid(speed, place);
    }

    private static Formula[] InSpace(Study study) => Array.ConvertAll(study.Coefficients.Speeds, study.Fields.InSpace);
}

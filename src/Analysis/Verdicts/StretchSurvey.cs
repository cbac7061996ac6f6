namespace MarkovianRobots;

/// <summary>
/// A motif's <see cref="Structure"/> over each stretch of the values that the only field takes. It can differ between
/// them, where a rate, a speed or a Dr is zero or a mean cosine is ±1.
/// </summary>
/// <remarks>
/// Between its switches a formula is analytic, so a rate is zero there either throughout or only at points. Each
/// stretch is probed at an irrational share of its width, which misses those points. <see cref="VanishingRates"/> looks
/// for them.
/// </remarks>
internal sealed class StretchSurvey
{
    /// <summary>The stretches between two switches of the formulas. Empirical.</summary>
    private const int StretchesOfFormula = 8;

    /// <summary>The same for a delegate, which does not tell where it switches. Empirical.</summary>
    private const int StretchesOfDelegate = 1024;

    private readonly string name;

    /// <summary>The stretches, in order of c.</summary>
    private readonly List<Stretch> stretches = [];

    public StretchSurvey(Study study, Exposure exposure)
    {
        name = study.Fields.Only.Name;

        var structures = new LocalStructures(study, exposure);
        var range = exposure.Range;
        var features = new Features(study.Coefficients.FieldDependent, [name], [range]);
        List<double> switches = range.Width > 0 ? features.Switches(0) : [];
        int count = features.IsSampled ? StretchesOfDelegate : StretchesOfFormula;
        foreach (var smooth in Interval.Between([range.Low, .. switches, range.High]))
        {
            for (int i = 0; i < count; i++)
            {
                var span = new Interval(smooth.At((double)i / count), smooth.At((i + 1.0) / count));
                double probe = smooth.At((i + Interval.GenericShare) / count);
                stretches.Add(new(span, structures.At(probe)));
            }
        }
    }

    /// <summary>Each value of c with rates that trap on one side and none on the other, in order.</summary>
    public IEnumerable<TrapEdge> TrapEdges
    {
        get
        {
            foreach (var (below, above) in stretches.Zip(stretches.Skip(1)))
            {
                bool stalls = below.Structure.Stalls || above.Structure.Stalls;
                if (below.Structure.Traps != above.Structure.Traps && !stalls)
                    yield return new(above.Span.Low, IsFreeAbove: below.Structure.Traps);
            }
        }
    }

    /// <summary>The first unbroken run of stretches with a fault; null if none has it.</summary>
    public StructuralFault? FirstFault(Func<Structure, bool> isFaulty)
    {
        var fromFirst = stretches.SkipWhile(stretch => !isFaulty(stretch.Structure));
        var run = fromFirst.TakeWhile(stretch => isFaulty(stretch.Structure)).ToList();
        if (run.Count == 0)
            return null;

        var range = new Interval(run[0].Span.Low, run[^1].Span.High);
        return new(run[0].Structure, $" for {name} from {range}");
    }

    /// <summary>An end of a range of c in which robots stick.</summary>
    public readonly record struct TrapEdge(double C, bool IsFreeAbove);

    private readonly record struct Stretch(Interval Span, Structure Structure);
}

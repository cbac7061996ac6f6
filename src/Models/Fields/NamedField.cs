namespace MarkovianRobots;

/// <summary>One field that robots sense, fitted to a domain. Building one checks that it is finite at t = 0.</summary>
internal sealed class NamedField
{
    private readonly Domain domain;

    public NamedField(string name, Formula formula, Domain domain)
    {
        Name = name;
        Names.Require(formula, [.. SpaceTime.AxisNames.Take(domain.Dimension), "t"], $"the {Noun}", SubjectOf(name));
        this.domain = domain;
        Formula = formula.Has(Operation.External) ? formula.Rewrite(FittedTable) : formula;
        Guarded = new RoundingGuard(domain.Extent).Field(Formula);
        Tape = new Tape([Guarded], SpaceTime.Variables);
        InitialRange = SearchRange(0);
    }

    /// <summary>The symbol by which rates and speeds refer to the field.</summary>
    public string Name { get; }

    /// <summary>The field in x, y, z and t, in its own frame.</summary>
    public Formula Formula { get; }

    /// <summary>The field for evaluation: <see cref="Formula"/>, safe from rounding below zero.</summary>
    public Formula Guarded { get; }

    /// <summary>Evaluates <see cref="Guarded"/> at points of <see cref="SpaceTime"/>.</summary>
    public Tape Tape { get; }

    /// <summary>The values that the field takes at t = 0.</summary>
    public Interval InitialRange { get; }

    public bool Changes => Formula.DependsOn("t");

    /// <summary>The tables and images in the field.</summary>
    public IEnumerable<FieldTable> Tables => FieldTable.In(Formula);

    /// <summary>An account of each of those that has one, under this field's name.</summary>
    public IEnumerable<FieldReading> Readings =>
        Tables.Select(table => table.Reading).OfType<FieldReading>().Select(each => each with { FieldName = Name });

    /// <summary>"field light", or plain "field" for c.</summary>
    public string Noun => SubjectOf(Name);

    /// <summary>The subject of an error about a field, from which a reader finds its line.</summary>
    public static string SubjectOf(string name) => name == FieldSet.UsualName ? "field" : $"field {name}";

    /// <summary>The values that the field takes up to a time. One that is not finite is refused.</summary>
    public Interval Range(double horizon) => horizon == 0 ? InitialRange : SearchRange(horizon);

    private Interval SearchRange(double horizon)
    {
        var extent = domain.Extent(horizon);
        var extremes = new Extremes(Guarded, SpaceTime.Variables);
        if (extremes.Undefined(extent) is { } point)
        {
            throw new StudyException(
                $"The {Noun} is not finite at {domain.Describe(point, Changes)}.",
                "Change it so that it has a value everywhere in the arena, walls included.",
                SubjectOf(Name)
            );
        }
        return new(WithoutRounding(extremes.Smallest(extent)), WithoutRounding(extremes.Largest(extent)));
    }

    private double WithoutRounding(Extreme found)
    {
        bool isZero = Math.Abs(found.Value) <= Rounding.Error(Guarded, SpaceTime.Variables, found.Point);
        return isZero ? 0 : found.Value;
    }

    /// <summary>A table with its edges as the domain's walls need them; null for a node that can stay.</summary>
    private Formula? FittedTable(Formula node, Formula[] arguments)
    {
        if (node.External is not FieldTable table)
            return null;

        Interval Reach(Formula argument) => new Tape([argument], SpaceTime.Variables).Bounds(domain.Extent(0));
        Interval[] needed = Array.ConvertAll(arguments, Reach);
        try
        {
            var fitted = table.Measurement.TableOver(needed, Array.ConvertAll(arguments, IsPeriodicAxis));
            return fitted == table ? null : Formula.Call(fitted, arguments);
        }
        catch (StudyException error) when (error.File is null)
        {
            // An array has no file to say which field it is.
            throw new StudyException(error.Cause, error.Remedy, SubjectOf(Name));
        }
    }

    private bool IsPeriodicAxis(Formula argument)
    {
        if (argument.Operation != Operation.Variable)
            return false;

        int axis = Array.IndexOf(SpaceTime.AxisNames, argument.Name);
        return axis >= 0 && domain.IsPeriodic(axis);
    }
}

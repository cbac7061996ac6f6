namespace MarkovianRobots;

/// <summary>
/// The fields of an arena. Methods ask the set wherever they can; code that presumes one field says so by reading
/// <see cref="Only"/>. Values of the fields always come in the order of <see cref="Names"/>.
/// </summary>
internal sealed class FieldSet
{
    /// <summary>The name of a field that is given none.</summary>
    public const string UsualName = "c";

    private readonly Domain domain;
    private readonly NamedField[] fields;

    public FieldSet(Domain domain, IEnumerable<(string Name, Formula Field)> given)
    {
        (string Name, Formula Field)[] listed = [.. given];
        this.domain = domain;
        Names = CheckedNames(listed.Select(each => each.Name));
        fields = [.. Names.Zip(listed, (name, each) => new NamedField(name, each.Field, domain))];
        Tape = fields is [var only] ? only.Tape : new([.. fields.Select(each => each.Guarded)], SpaceTime.Variables);
    }

    public IReadOnlyList<NamedField> All => fields;

    /// <summary>The symbols by which rates and speeds refer to the fields.</summary>
    public string[] Names { get; }

    public int Count => fields.Length;

    /// <summary>Gives every field at points of <see cref="SpaceTime"/>, in the fields' own frame.</summary>
    public Tape Tape { get; }

    /// <summary>The one field. With several, the caller is refused rather than given the first.</summary>
    public NamedField Only => OnlyFor("This", "Keep one field.");

    /// <summary>Each name with its formula, from which another arena can be built.</summary>
    public IEnumerable<(string Name, Formula Field)> Definitions => fields.Select(each => (each.Name, each.Formula));

    /// <summary>Whether any field changes in its own frame.</summary>
    public bool Changes => Array.Exists(fields, each => each.Changes);

    public bool MayJump => Array.Exists(fields, each => each.Formula.MayJump);

    /// <summary>Whether any field holds a delegate, of which only samples can be known.</summary>
    public bool IsSampled => Array.Exists(fields, each => each.Formula.IsSampled);

    /// <summary>An account of each table or image that was read from a file.</summary>
    public IEnumerable<FieldReading> Readings => fields.SelectMany(each => each.Readings).Distinct();

    public IEnumerable<string> Warnings => Readings.SelectMany(reading => reading.Warnings);

    /// <summary>The names in their one spelling. Names that formulas could not tell apart are refused.</summary>
    public static string[] CheckedNames(IEnumerable<string> given)
    {
        string[] names = [.. given.Select(name => FormulaParser.CheckedName(name.Trim()))];
        if (names.Length == 0)
            throw new StudyException("The list of fields is empty.", "Give at least one field.", "field");
        Limits.AtMost(names.Length, Limits.Fields, "fields", "Combine some in one formula.", "field");

        foreach (var (index, name) in names.Index())
        {
            string subject = NamedField.SubjectOf(name);
            if (SpaceTime.Variables.Contains(name))
            {
                string cause = $"The name {name} is a coordinate, so it cannot be a field's.";
                throw new StudyException(cause, "Choose another name.", subject);
            }
            if (Array.IndexOf(names, name) < index)
                throw new StudyException($"The field {name} is given twice.", "Keep one.", subject);
        }
        return names;
    }

    /// <summary>The one field, for something that has no meaning with several.</summary>
    /// <param name="what">That thing, to begin a sentence: "Arena.Field".</param>
    /// <param name="remedy">What serves with several fields.</param>
    public NamedField OnlyFor(string what, string remedy) =>
        fields is [var only] ? only : throw FieldValues.NeedsOne(what, Names, remedy);

    /// <summary>The field of a name that a user gives.</summary>
    public NamedField Named(string name) => fields[FieldValues.IndexOf(name, Names)];

    public bool VariesAlong(int axis) =>
        Array.Exists(fields, each => each.Formula.DependsOn(SpaceTime.AxisNames[axis]));

    /// <summary>Every field at a point of <see cref="SpaceTime"/>, in the fields' own frame.</summary>
    public double[] At(ReadOnlySpan<double> point)
    {
        var values = new double[Count];
        Tape.Evaluate(point, values);
        return values;
    }

    /// <summary>Encloses every field over a box of <see cref="SpaceTime"/>.</summary>
    public Interval[] Bounds(ReadOnlySpan<Interval> box)
    {
        var bounds = new Interval[Count];
        Tape.Bounds(box, bounds);
        return bounds;
    }

    /// <summary>"food = 0.5, light = 1".</summary>
    public string Describe(ReadOnlySpan<double> values) => FieldValues.Describe(Names, values);

    /// <summary>A formula in the fields, as one in x, y, z and t.</summary>
    public Formula InSpace(Formula formula)
    {
        foreach (var each in fields)
            formula = formula.Substitute(each.Name, each.Guarded);
        return formula;
    }

    /// <summary>A formula in the fields, safe where they touch the edge of its domain and miss by rounding.</summary>
    public Formula Guarded(Formula formula) => new RoundingGuard(domain.Extent).Roots(formula, InSpace);
}

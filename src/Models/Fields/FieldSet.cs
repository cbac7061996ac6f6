namespace MarkovianRobots;

/// <summary>
/// The fields of an arena. Methods ask the set wherever they can; code that presumes one field says so by reading
/// <see cref="Only"/>.
/// </summary>
internal sealed class FieldSet(Domain domain, params NamedField[] fields)
{
    /// <summary>The name of the field in a study that has one.</summary>
    public const string UsualName = "c";

    public IReadOnlyList<NamedField> All => fields;

    /// <summary>The one field. With several, the caller is refused rather than given the first.</summary>
    public NamedField Only =>
        fields is [var only]
            ? only
            : throw new StudyException(
                $"This needs one field, and the arena has {Words.List(fields.Select(each => each.Name))}.",
                "Keep one field.",
                "field"
            );

    /// <summary>Whether any field changes in its own frame.</summary>
    public bool Changes => Array.Exists(fields, each => each.Changes);

    public bool MayJump => Array.Exists(fields, each => each.Formula.MayJump);

    /// <summary>Whether any field holds a delegate, of which only samples can be known.</summary>
    public bool IsSampled => Array.Exists(fields, each => each.Formula.IsSampled);

    /// <summary>An account of each table or image that was read from a file.</summary>
    public IEnumerable<FieldReading> Readings =>
        fields.SelectMany(each => each.Tables).Select(table => table.Reading).OfType<FieldReading>().Distinct();

    public IEnumerable<string> Warnings => Readings.SelectMany(reading => reading.Warnings);

    public bool VariesAlong(int axis) =>
        Array.Exists(fields, each => each.Formula.DependsOn(SpaceTime.AxisNames[axis]));

    /// <summary>A formula in the fields, as one in x, y, z and t.</summary>
    public Formula InSpace(Formula formula)
    {
        foreach (var each in fields)
            formula = formula.Substitute(each.Name, each.Guarded);
        return formula;
    }

    /// <summary>A formula in c, safe where the field touches the edge of its domain and misses by rounding.</summary>
    public Formula Guarded(Formula formula) => new RoundingGuard(domain.Extent).Roots(formula, Only.Guarded);
}

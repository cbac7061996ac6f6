namespace MarkovianRobots;

/// <summary>How one field acts on a robot, with any others held fixed. See <see cref="Behaviour.Fields"/>.</summary>
public sealed class FieldResponse
{
    internal FieldResponse(string name, Interval range, ResponseSigns signs, double? scale)
    {
        Name = name;
        Range = range;
        Signs = signs;
        Scale = scale;
    }

    /// <summary>The field's name.</summary>
    public string Name { get; }

    /// <summary>The values of the field that the verdict covers.</summary>
    public Interval Range { get; }

    /// <summary>Which way it gathers robots, by the sign of χ − ∂D/∂c.</summary>
    public Tendency Tendency => Signs.Overall;

    /// <summary>How it comes to gather them.</summary>
    public ResponseKind Kind => Signs.Kind;

    /// <summary>
    /// The field's range over its steepest slope at t = 0, a length: zero if it jumps, infinite if it is flat, and null
    /// without an arena.
    /// </summary>
    public double? Scale { get; }

    internal ResponseSigns Signs { get; }

    /// <summary>Describes the response.</summary>
    /// <returns>The name, the range, the tendency and the kind, on one line.</returns>
    public override string ToString() => $"{Name} from {Range}: tendency {Tendency}, kind {Kind}";
}

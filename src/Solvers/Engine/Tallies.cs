namespace MarkovianRobots;

/// <summary>
/// A view of the running totals at the end of a state vector. They are stepped together with the unknowns, and so are
/// as accurate. Their rates of change have the same layout.
/// </summary>
internal readonly ref struct Tallies(Span<double> values)
{
    /// <summary>The tallies that every problem has: <see cref="Exited"/>, then <see cref="MassIntegral"/>.</summary>
    public const int CommonCount = Discretisation.Sides + 1;

    private readonly Span<double> values = values;

    public Span<double> All => values;

    /// <summary>The mass that has left through each <see cref="Side"/>.</summary>
    public Span<double> Exited => values[..Discretisation.Sides];

    /// <summary>The time integral of the mass inside.</summary>
    public ref double MassIntegral => ref values[Discretisation.Sides];

    /// <summary>For exits, the time integral of the mass in each of the <see cref="Equation.CaptureStates"/>.</summary>
    public Span<double> CaptureIntegrals => values[CommonCount..];
}

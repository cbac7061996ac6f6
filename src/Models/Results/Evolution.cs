namespace MarkovianRobots;

/// <summary>Densities at the times asked for, in increasing order, as seen from the arena.</summary>
public sealed class Evolution
{
    private const int MostTimesShown = 40;

    internal Evolution(IEnumerable<Density> densities) => Densities = densities.ToList().AsReadOnly();

    /// <summary>One density for each time.</summary>
    public IReadOnlyList<Density> Densities { get; }

    /// <summary>The times.</summary>
    public IReadOnlyList<double> Times => [.. Densities.Select(density => density.Time!.Value)];

    /// <summary>The method, its accuracy at the worst of the times, its cost and its warnings.</summary>
    public RunRecord Run => Densities[0].Run;

    /// <summary>Describes the result.</summary>
    /// <returns>A line for each of the first 40 times, then the run.</returns>
    public override string ToString()
    {
        static string Line(Density density) =>
            $"t = {density.Time?.Text()}: mass {density.Mass.Text()}, deviation from flat {density.Deviation.Text(4)}";
        return string.Join('\n', [.. Densities.Take(MostTimesShown).Select(Line), Run.ToString()]);
    }
}

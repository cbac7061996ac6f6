using System.Runtime.CompilerServices;
using Coupling = MarkovianRobots.ElementTransitions.Coupling;

namespace MarkovianRobots;

/// <summary>
/// The source of a <see cref="Wake"/> on a grid, as couplings from the pattern. The second generation gains it, and
/// the last one loses it.
/// </summary>
internal sealed class WakeSource
{
    private readonly Wake wake;
    private readonly List<Detour> detours = [];

    /// <summary>K between two channels of the first generation, over the points.</summary>
    private readonly Dictionary<(Channel To, Channel From), double[]> rows = [];

    /// <param name="layout">A layout with a wake.</param>
    /// <param name="transitions">The couplings of the transitions.</param>
    public WakeSource(ElementLayout layout, IEnumerable<Coupling> transitions)
    {
        var generations = layout.Generations;
        wake = generations.Wake!;
        Channel Plain(int channel) => layout.Channels[channel] with { Generation = 0 };
        Convoy ConvoyOf(int channel) => Convoy.Of(layout.MemberOf(channel), wake.Convoys);

        // All generations have the same changes of velocity, so those of the first serve for both ways.
        Coupling[] changes = [.. transitions.Where(step => Plain(step.From) == layout.Channels[step.From])];
        foreach (var leaving in changes)
        {
            var (own, other) = (ConvoyOf(leaving.From), ConvoyOf(leaving.To));
            bool Returns(Coupling step) => Plain(step.From) == Plain(leaving.To) && ConvoyOf(step.To) == own;
            foreach (var returning in wake.DetoursOf(own).Contains(other) ? changes.Where(Returns) : [])
            {
                var pair = (Plain(returning.To), Plain(leaving.From));
                rows.TryAdd(pair, new double[layout.Points]);
                detours.Add(new(own, other, leaving, returning, rows[pair]));
            }
        }

        int In(int generation, Channel channel) => layout.IndexOf(channel with { Generation = generation });
        foreach (var ((to, from), row) in rows)
        {
            int pattern = In(generations.Pattern!.Value, from);
            Couplings.Add(new(In(Generations.OfWake, to), pattern, 1, row));
            Couplings.Add(new(In(generations.Last, to), pattern, -1, row));
        }
    }

    public List<Coupling> Couplings { get; } = [];

    /// <summary>Takes the transitions' rows as they are now, and the speeds by [state][point].</summary>
    [MethodImpl(Lanes.Hot)]
    public void Update(double[][] speeds, bool speedsAreNew)
    {
        foreach (double[] row in rows.Values)
            Array.Clear(row);
        foreach (var detour in detours)
        {
            var (own, other, leaving, returning, row) = detour;
            double[] factors = detour.Factors;
            for (int point = 0; speedsAreNew && point < row.Length; point++)
            {
                double speed = speeds[own.Leader.State][point];
                factors[point] = wake.SourceFactor(own, speed, other, speeds[other.Leader.State][point]);
            }

            double shares = leaving.Factor * returning.Factor;
            for (int point = 0; point < row.Length; point++)
                row[point] += shares * factors[point] * leaving.Row[point] * returning.Row[point];
        }
    }

    /// <summary>One way out of a convoy and back, and the row that it adds to.</summary>
    private sealed record Detour(Convoy Own, Convoy Other, Coupling Leaving, Coupling Returning, double[] Row)
    {
        public double[] Factors { get; } = new double[Row.Length];
    }
}

namespace MarkovianRobots;

/// <summary>Where a robot begins, and when it is seen.</summary>
/// <param name="Position">The place at the first time, in the field's frame.</param>
/// <param name="Times">The times, from zero upward.</param>
internal sealed record Itinerary(double[] Position, double[] Times);

/// <summary>Robots that each begin at a place and a time of their own, with a uniform heading.</summary>
internal static class TwinRuns
{
    /// <summary>Parts of a run for each thread, so that tracks of uneven length share out well.</summary>
    private const int Parts = 256;

    /// <summary>Robot i follows itinerary i, round the list. Its track ends early if it leaves the arena.</summary>
    public static List<Track> Tracks(Ensemble ensemble, IReadOnlyList<Itinerary> itineraries)
    {
        Track[] Follow(long first, long count) =>
            [
                .. Enumerable
                    .Range((int)first, (int)count)
                    .Select(robot => Track(ensemble, robot, itineraries[robot % itineraries.Count])),
            ];

        List<Track> tracks = [];
        ensemble.Run((int)Math.Min(Parts, ensemble.Robots), Follow, tracks.AddRange);
        return tracks;
    }

    private static Track Track(Ensemble ensemble, int robot, Itinerary itinerary)
    {
        var study = ensemble.Setup.Rules.Study;
        double start = itinerary.Times[0];
        double c = study.Fields.Only.Tape.Evaluate([.. itinerary.Position, .. new double[3 - study.Dimension], start]);

        var walker = ensemble.Setup.Walker(robot);
        walker.Relocate(itinerary.Position, start, StateShares(study, c, start));
        return PathRuns.Follow(ensemble, walker, itinerary.Times);
    }

    // Later than t = 0 the start state is forgotten, unless the equilibrium is one that robots only end in.
    private static double[] StateShares(Study study, double c, double time)
    {
        double[]? equilibrium = time > 0 ? study.Chain.Occupancy(study.Chain.Rates(c)) : null;
        return equilibrium is not null && Array.TrueForAll(equilibrium, share => share > 0)
            ? equilibrium
            : study.StartingStates(c);
    }
}

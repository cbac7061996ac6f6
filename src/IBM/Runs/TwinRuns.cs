namespace MarkovianRobots;

/// <summary>Robots that each begin at a place and a time of their own, with a uniform heading.</summary>
internal static class TwinRuns
{
    /// <summary>A run has many parts for each thread, so that tracks of uneven length share out well.</summary>
    private const int Parts = 256;

    /// <summary>Robot i follows itinerary i, round the list. Its track ends early if it leaves the arena.</summary>
    public static List<Track> Tracks(Ensemble ensemble, IReadOnlyList<Itinerary> itineraries)
    {
        Track Twin(int robot) => Follow(ensemble, robot, itineraries[robot % itineraries.Count]);
        Track[] RunPart(long first, long count) => [.. Enumerable.Range((int)first, (int)count).Select(Twin)];

        List<Track> tracks = [];
        ensemble.Run((int)Math.Min(Parts, ensemble.Robots), RunPart, tracks.AddRange);
        return tracks;
    }

    /// <summary>A robot at a place in the field's frame, at a time.</summary>
    public static Walker Launch(Setup setup, int robot, double[] position, double time)
    {
        var study = setup.Rules.Study;
        Span<double> point = [0, 0, 0, time];
        position.CopyTo(point);

        var walker = new Walker(setup, robot);
        walker.Relocate(position, time, StateShares(study, study.Fields.At(point), time));
        return walker;
    }

    private static Track Follow(Ensemble ensemble, int robot, Itinerary itinerary)
    {
        var walker = Launch(ensemble.Setup, robot, itinerary.Position, itinerary.Times[0]);
        return PathRuns.Follow(ensemble, walker, itinerary.Times);
    }

    /// <summary>
    /// Later than t = 0 the start state is forgotten, unless the equilibrium is one that robots only end in.
    /// </summary>
    private static double[] StateShares(Study study, double[] fields, double time)
    {
        double[]? equilibrium = time > 0 ? study.Coefficients.At(fields).Occupancy() : null;
        if (equilibrium is not null && Array.TrueForAll(equilibrium, share => share > 0))
            return equilibrium;
        return study.StartingStates(fields);
    }
}

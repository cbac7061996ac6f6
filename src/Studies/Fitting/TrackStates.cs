namespace MarkovianRobots;

/// <summary>The probability of each of a fitted motif's states at each point of one track.</summary>
public sealed class TrackStates
{
    private readonly Motif motif;

    internal TrackStates(Track track, Motif motif, double[][] byState)
    {
        this.motif = motif;
        Track = track;
        ByState = byState;
    }

    /// <summary>The track in the study's units, unwrapped, with the axes that the fit took.</summary>
    public Track Track { get; }

    /// <summary>The name of the most probable state at each of the track's times.</summary>
    public IReadOnlyList<string> MostProbable => [.. Track.Times.Select((_, point) => motif.States[BestAt(point)])];

    /// <summary>By [state][point].</summary>
    internal double[][] ByState { get; }

    /// <summary>Gives the probability of one state.</summary>
    /// <param name="state">The name of one of the motif's states.</param>
    /// <returns>From 0 to 1, at each of the track's times, given the whole track.</returns>
    /// <exception cref="StudyException">The motif has no such state.</exception>
    public IReadOnlyList<double> Probability(string state) => ByState[motif.IndexOf(state)].AsReadOnly();

    internal int BestAt(int point) => Enumerable.Range(0, ByState.Length).MaxBy(state => ByState[state][point]);
}

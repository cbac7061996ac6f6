namespace MarkovianRobots;

/// <summary>
/// Finds the minima of a fit without trusting its first guess. It scans the bounds with the gentle probes, descends
/// from the best points and from the guess, and polishes the best ends with all probes. The counts are empirical.
/// </summary>
internal sealed class GlobalSearch(ParameterSpace space, long seed, Workforce workforce)
{
    private const int ScannedPointsPerParameter = 32;
    private const int FewestDescents = 8;
    private const int MostPolished = 4;

    /// <summary>A minimum need only be known to about half a standard error here.</summary>
    private const double Tolerance = 0.3;

    /// <summary>Points that differ by less than this in every share are the same.</summary>
    private const double SameShare = 0.02;

    /// <summary>
    /// A minimum is in the running if its cost is at most so many times the best, and this much more.
    /// </summary>
    private const double RivalFactor = 1.5;

    private const double RivalMargin = 30;

    /// <summary>The different ones among some minima that are in the running, from the best.</summary>
    public static List<Candidate> Distinct(IEnumerable<Candidate?> minima)
    {
        List<Candidate> kept = [];
        foreach (var minimum in minima.OfType<Candidate>().OrderBy(minimum => minimum.Cost))
        {
            bool isInRunning = kept.Count == 0 || minimum.Cost <= RivalFactor * kept[0].Cost + RivalMargin;
            if (isInRunning && kept.TrueForAll(better => better.DistanceTo(minimum.Point) > SameShare))
                kept.Add(minimum);
        }
        return kept;
    }

    /// <summary>The minima of the gentle probes, from the best.</summary>
    public List<Candidate> Explore(FitData data, IProgress<double>? progress)
    {
        var layout = ProbeLayout.Gentle(data, space.Model.Reference, space.Model.VariesField);
        var measured = new Evidence(layout, data.Tracks, workforce);
        var mismatch = new Mismatch(space, measured, new(measured, measured, workforce));
        double[][] points = space.LatinHypercube(ScannedPointsPerParameter * space.Count, seed);
        var scanned = workforce.Map(points.Length, index => Candidate.At(mismatch, points[index]));
        var promising = scanned
            .OfType<Candidate>()
            .OrderBy(candidate => candidate.Cost)
            .Take(FewestDescents + space.Count);
        double[][] starts = [space.FirstGuess, .. promising.Select(candidate => candidate.Point)];

        var descent = new LeastSquares(mismatch, Tolerance, workforce.Alone);
        return Distinct(workforce.Map(starts.Length, index => descent.From(starts[index]), progress));
    }

    /// <summary>The minima of a mismatch that lie near the best of some others, from the best.</summary>
    public List<Candidate> Polish(Mismatch mismatch, List<Candidate> minima, IProgress<double>? progress = null)
    {
        var descent = new LeastSquares(mismatch, Tolerance, workforce);
        int count = Math.Min(MostPolished, minima.Count);
        var polished = Distinct(workforce.Alone.Map(count, index => descent.From(minima[index].Point), progress));
        if (polished.Count > 0)
            return polished;

        throw new StudyException(
            "Wherever the search looked, the chain falls apart into separate classes of states, whose shares are open.",
            "Add transitions by which every state can be reached from every other.",
            "transitions"
        );
    }
}

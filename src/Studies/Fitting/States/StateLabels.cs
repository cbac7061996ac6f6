namespace MarkovianRobots;

/// <summary>
/// The probabilities of the states along a fit's tracks, and how well they do on twins that were held back.
/// </summary>
internal sealed class StateLabels
{
    /// <summary>The twins from which the model is counted have about so many points.</summary>
    private const int CountedPoints = 1_000_000;

    /// <summary>One twin in so many is held back, and about so many of their points are tried.</summary>
    private const int HeldBackOneIn = 7;

    private const int TriedPoints = 30_000;

    /// <summary>
    /// Symbols are not quite independent, so they are trusted as far as the held-back twins bear out.
    /// </summary>
    private static readonly double[] Trusts = [1, 0.85, 0.7, 0.5];

    private readonly FitData data;
    private readonly int states;

    public StateLabels(FitAnalysis analysis)
    {
        data = analysis.Data;
        var motif = analysis.Trial.Study.Robot.Motif;
        states = motif.States.Count;
        var twins = analysis.Estimation.Twins.First(CountedPoints).ToList();
        var cells = analysis.Estimation.Mismatch.Measured.Layout.Cells;
        var workforce = new Workforce(Limits.ThreadCount(analysis.Options.Threads), CancellationToken.None);

        Labeller[] byClock = [.. data.Clocks.Select((_, clock) => Train(twins, clock, cells, workforce))];
        Accuracy = byClock[data.MainClock].Accuracy;
        TrackStates Label(int index)
        {
            var track = data.Tracks[index];
            var (model, trust, _) = byClock[track.Clock];
            var asGiven = new Track(track.Name, data.GivenTimes(track), track.Axes, trusted: true);
            return new(asGiven, motif, Probabilities(track, model, trust));
        }
        Tracks = workforce.Map(data.Tracks.Count, Label).AsReadOnly();
    }

    public IReadOnlyList<TrackStates> Tracks { get; }

    /// <summary>The share of the held-back twins' points at which the most probable state is the true one.</summary>
    public double Accuracy { get; }

    private Labeller Train(List<FitTrack> twins, int clock, FieldCells cells, Workforce workforce)
    {
        var parts = twins
            .Where(twin => twin.Clock == clock)
            .Index()
            .ToLookup(twin => twin.Index % HeldBackOneIn == 1, twin => twin.Item);
        var model = new StateModel(parts[false], data.Clocks[clock], states, cells);

        List<FitTrack> tried = [];
        int points = 0;
        foreach (var twin in parts[true].DefaultIfEmpty(parts[false].First()).TakeWhile(_ => points < TriedPoints))
        {
            tried.Add(twin);
            points += twin.Length;
        }

        var scores = workforce.Map(Trusts.Length, index => Score(tried, model, Trusts[index]));
        int best = Enumerable.Range(0, Trusts.Length).MaxBy(index => scores[index].LogProbability);
        return new(model, Trusts[best], scores[best].Hits / points);
    }

    private (double LogProbability, double Hits) Score(List<FitTrack> twins, StateModel model, double trust)
    {
        double logProbability = 0;
        double hits = 0;
        foreach (var twin in twins)
        {
            double[][] byState = Probabilities(twin, model, trust);
            for (int point = 0; point < twin.Length; point++)
            {
                double ofTruth = byState[twin.States![point]][point];
                logProbability += Math.Log(ofTruth);
                hits += Array.TrueForAll(byState, other => other[point] <= ofTruth) ? 1 : 0;
            }
        }
        return (logProbability, hits);
    }

    /// <summary>By [state][point].</summary>
    private double[][] Probabilities(FitTrack track, StateModel model, double trust)
    {
        double[][] byState = [.. Enumerable.Range(0, states).Select(_ => new double[track.Length])];
        foreach (var chain in StepChain.Of(track, data.Clocks[track.Clock]))
        {
            foreach (var (point, smoothed) in chain.Points.Zip(model.Smooth(track, chain, trust)))
            {
                for (int state = 0; state < states && point != FitTrack.None; state++)
                    byState[state][point] = smoothed[state];
            }
        }
        return byState;
    }

    private sealed record Labeller(StateModel Model, double Trust, double Accuracy);
}

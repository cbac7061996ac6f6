namespace MarkovianRobots;

/// <summary>
/// The way from tracks to the best values of one model: a search by the theory alone, then weights and a correction
/// from twins, and again twins until they are made at the values that they lead to. See docs/methods.md, "Fitting".
/// </summary>
internal sealed class Estimation
{
    /// <summary>The twins that give the weights have so many points.</summary>
    private const double PointsForWeights = 400_000;

    /// <summary>Each track gets so many twins for the correction, which widens the errors by 3 %.</summary>
    private const double WantedCopies = 16;

    /// <summary>But the twins have no fewer points than the first of these, and no more than the second.</summary>
    private static readonly Interval TwinPoints = new(300_000, 6_000_000);

    /// <summary>The last descent stops a tenth of a standard error from the minimum.</summary>
    private const double Tolerance = 0.01;

    /// <summary>Two sets of values are told apart by this difference in cost, three standard errors.</summary>
    private const double ClearDifference = 9;

    /// <summary>Below this difference in cost, the set that is nearer to the first guess is preferred.</summary>
    private const double Tie = 2;

    private const int MostRounds = 6;

    /// <summary>Below this p-value the motif's own scatter is no guide, and the tracks' scatter gives the weights.</summary>
    private const double Misfit = 1e-4;

    private readonly FitData data;
    private readonly ParameterSpace space;
    private readonly GlobalSearch search;
    private readonly Workforce workforce;
    private readonly FitProgress progress;
    private RandomStream seeds;

    public Estimation(
        FitData data,
        ParameterSpace space,
        GlobalSearch search,
        long seed,
        Workforce workforce,
        FitProgress progress
    )
    {
        this.data = data;
        this.space = space;
        this.search = search;
        this.workforce = workforce;
        this.progress = progress;
        seeds = new(seed, robot: -2);

        var rough = search.Explore(data, progress.Begin(FitStage.Searching));
        var arena = rough.Count > 0 ? space.TrialAt(rough[0].Point)!.Study.Arena : space.Model.Reference.Arena;
        var measured = new Evidence(ProbeLayout.Sharp(data, arena), data.Tracks, workforce);
        var byOwnScatter = new Mismatch(space, measured, new(measured, measured, workforce));
        var minima = search.Polish(byOwnScatter, rough, progress.Begin(FitStage.Polishing));

        Twins = Simulate(minima[0].Point, PointsForWeights, progress.Begin(FitStage.Weighing));
        var simulated = new Evidence(measured.Layout, Twins.Tracks, workforce);
        Mismatch = new(space, measured, new(measured, simulated, workforce), Correction.Of(simulated, Twins));
        var weighed = search.Polish(Mismatch, minima, progress: null);
        FirstTest = Test(weighed[0]);
        if (FirstTest.PValue < Misfit)
        {
            Mismatch = byOwnScatter with { Correction = Mismatch.Correction };
            UsesOwnScatter = true;
            weighed = search.Polish(Mismatch, minima, progress: null);
        }

        var contenders = Contenders(weighed);
        Best = contenders[0];
        Rivals = contenders[1..];
        Settle();
    }

    public Mismatch Mismatch { get; private set; }

    public Candidate Best { get; private set; }

    /// <summary>Other minima that are about as good.</summary>
    public IReadOnlyList<Candidate> Rivals { get; }

    /// <summary>The last twins, made at values close to the best.</summary>
    public FitTwins Twins { get; private set; }

    /// <summary>The test of fit under the motif's own weights, before the last correction.</summary>
    public GoodnessOfFit FirstTest { get; }

    /// <summary>Whether the weights come from the tracks, because the motif does not reproduce them.</summary>
    public bool UsesOwnScatter { get; }

    /// <summary>Whether the descent and the rounds of twins both came to rest.</summary>
    public bool HasConverged { get; private set; }

    private FitTwins Simulate(double[] point, double points, IProgress<double>? stage) =>
        FitTwins.Simulate(data, space.TrialAt(point)!, points, (long)seeds.Next(), workforce, stage);

    private GoodnessOfFit Test(Candidate at)
    {
        var jacobian = Mismatch.Jacobian(at, isCentral: false, workforce);
        return new(Mismatch.Measured.Layout, jacobian, Mismatch.ByGroup(at.Point), climb: null);
    }

    /// <summary>The minima that neither the probes nor the climb can rule out, with the preferred one first.</summary>
    private List<Candidate> Contenders(List<Candidate> minima)
    {
        double inflation = Mismatch.Inflation(minima[0].Point);
        var close = minima.FindAll(minimum => (minimum.Cost - minima[0].Cost) / inflation < ClearDifference);
        if (close.Count == 1)
            return close;

        double Score(Candidate minimum)
        {
            var climb = Climb.Of(data, Simulate(minimum.Point, WantedPoints, stage: null));
            return minimum.Cost / inflation + Math.Pow(climb?.Deviations ?? 0, 2);
        }

        var scored = close.ConvertAll(minimum => (Minimum: minimum, Score: Score(minimum)));
        double least = scored.Min(entry => entry.Score);
        return
        [
            .. scored
                .Where(entry => entry.Score - least < ClearDifference)
                .OrderBy(entry => Math.Max(Tie, entry.Score - least))
                .ThenBy(entry => entry.Minimum.DistanceTo(space.FirstGuess))
                .Select(entry => entry.Minimum),
        ];
    }

    private double WantedPoints => Math.Clamp(WantedCopies * data.Points, TwinPoints.Low, TwinPoints.High);

    /// <summary>Makes twins at the best values and fits again, until that moves them by little.</summary>
    private void Settle()
    {
        for (int round = 0; round < MostRounds && !HasConverged; round++)
        {
            Twins = Simulate(Best.Point, WantedPoints, progress.Begin(FitStage.Correcting));
            var simulated = new Evidence(Mismatch.Measured.Layout, Twins.Tracks, workforce);
            Mismatch = Mismatch with { Correction = Correction.Of(simulated, Twins) };

            double before = Candidate.At(Mismatch, Best.Point)!.Cost;
            Best = new LeastSquares(Mismatch, Tolerance, workforce).From(Best.Point)!;
            double noise = 2.0 * space.Count / Twins.Copies;
            double shift = (before - Best.Cost) / Mismatch.Inflation(Best.Point);
            HasConverged = Best.HasConverged && shift < ClearDifference + 2 * noise;
        }
    }
}

using MathNet.Numerics.LinearAlgebra;

namespace MarkovianRobots;

/// <summary>
/// The way from tracks to the best values in one space: a search by the theory alone, then weights and a correction
/// from twins, and again twins until they are made at the values that they lead to. See docs/methods.md, "Fitting".
/// </summary>
internal sealed class Estimation
{
    /// <summary>The twins that give the weights have so many points.</summary>
    private const double PointsForWeights = 400_000;

    /// <summary>Each track gets so many twins for the correction, which widens the errors by 3 %.</summary>
    private const double WantedCopies = 16;

    /// <summary>The last descent stops a tenth of a standard error from the minimum.</summary>
    private const double Tolerance = 0.01;

    /// <summary>Two sets of values are told apart by this difference in cost, three standard errors.</summary>
    private const double ClearDifference = 9;

    /// <summary>Below this difference in cost, the set that is nearer to the first guess is preferred.</summary>
    private const double Tie = 2;

    private const int MostRounds = 6;

    /// <summary>The twins for the correction have no fewer points in all, and no more.</summary>
    private static readonly Interval TwinPoints = new(300_000, 6_000_000);

    private readonly FitData data;
    private readonly GlobalSearch search;
    private readonly Workforce workforce;
    private readonly FitProgress progress;
    private readonly Evidence measured;
    private readonly bool needsSlope;

    /// <summary>The minima under the tracks' own weights, from the best.</summary>
    private readonly List<Candidate> firstMinima;

    private List<Candidate> minima;
    private RandomStream seeds;

    /// <summary>Searches, and goes as far as a first test of fit. <see cref="Finish"/> does the rest.</summary>
    public Estimation(FitData data, ParameterSpace space, long seed, Workforce workforce, FitProgress progress)
    {
        this.data = data;
        this.workforce = workforce;
        this.progress = progress;
        Space = space;
        search = new(space, seed, workforce);
        seeds = new(seed, robot: -2);

        // A field with parameters sorts the steps better once they are known better, so that is done twice.
        firstMinima = search.Explore(data, progress.Begin(FitStage.Searching));
        int sortings = space.Model.VariesField ? 2 : 1;
        do
        {
            var sorter = firstMinima is [var best, ..] ? space.TrialAt(best.Point)!.Study : space.Model.Reference;
            measured = new(ProbeLayout.Sharp(data, [sorter], space.Model.VariesField), data.Tracks, workforce);
            Mismatch = new(space, measured, new(measured, measured, workforce));
            firstMinima = search.Polish(Mismatch, firstMinima, progress.Begin(FitStage.Polishing));
        } while (--sortings > 0);

        Twins = Simulate(firstMinima[0].Point, PointsForWeights, progress.Begin(FitStage.Weighing));
        var simulated = new Evidence(measured.Layout, Twins.Tracks, workforce);
        Mismatch = new(space, measured, new(measured, simulated, workforce), Correction.Of(simulated, Twins));
        minima = search.Polish(Mismatch, firstMinima);

        // A correction that depends much on the values must come to rest before a misfit means anything.
        needsSlope = CorrectionSlope.IsNeeded(Mismatch, Best, Jacobian());
        if (needsSlope)
        {
            Settle();
            minima = search.Polish(Mismatch, minima);
        }
        FirstTest = new(measured.Layout, Jacobian(), Mismatch.ByGroup(Best.Point), climb: null);
    }

    public ParameterSpace Space { get; }

    public Mismatch Mismatch { get; private set; }

    public Candidate Best => minima[0];

    /// <summary>Other minima that are about as good.</summary>
    public IReadOnlyList<Candidate> Rivals => minima[1..];

    /// <summary>The last twins, made at values close to the best.</summary>
    public FitTwins Twins { get; private set; }

    /// <summary>The test of fit under the model's own weights, before the last correction.</summary>
    public GoodnessOfFit FirstTest { get; }

    /// <summary>Whether the descent and the rounds of twins both came to rest.</summary>
    public bool HasConverged { get; private set; }

    private double WantedPoints => Math.Clamp(WantedCopies * data.Points, TwinPoints.Low, TwinPoints.High);

    public void Finish()
    {
        // The scatter of a model that misfits is no guide, and the tracks' own takes its place.
        if (FirstTest.IsMisfit)
        {
            double modelError = measured.TypicalResidual(measured.Predict(Space.TrialAt(Best.Point)!)!);
            Mismatch = new(Space, measured, new(measured, measured, workforce, modelError), Mismatch.Correction);
            minima = search.Polish(Mismatch, firstMinima);
        }
        minima = Contenders();
        Settle();
    }

    private FitTwins Simulate(double[] point, double points, IProgress<double>? stage = null) =>
        FitTwins.Simulate(data, Space.TrialAt(point)!, points, (long)seeds.Next(), workforce, stage);

    private Matrix<double> Jacobian() =>
        Mismatch.Jacobian(Candidate.At(Mismatch, Best.Point)!, isCentral: false, workforce);

    private Correction CorrectionBy(FitTwins twins) =>
        Correction.Of(new(measured.Layout, twins.Tracks, workforce), twins);

    /// <summary>The minima that neither the probes nor the climb can rule out, with the preferred one first.</summary>
    private List<Candidate> Contenders()
    {
        double inflation = Mismatch.Inflation(Best.Point);
        var close = minima.FindAll(minimum => (minimum.Cost - Best.Cost) / inflation < ClearDifference);
        if (close.Count == 1)
            return close;

        double Score(Candidate minimum)
        {
            var climb = Climb.Applies(data) ? Climb.Of(data, Simulate(minimum.Point, WantedPoints)) : null;
            return minimum.Cost / inflation + Math.Pow(climb?.Deviations ?? 0, 2);
        }

        var scores = close.ToDictionary(minimum => minimum, Score);
        double Excess(Candidate minimum) => scores[minimum] - scores.Values.Min();
        var inRunning = close.Where(minimum => Excess(minimum) < ClearDifference);
        var byScore = inRunning.OrderBy(minimum => Math.Max(Tie, Excess(minimum)));
        return [.. byScore.ThenBy(minimum => minimum.DistanceTo(Space.FirstGuess))];
    }

    /// <summary>Makes twins at the best values and fits again, until that moves them by little.</summary>
    private void Settle()
    {
        for (int round = 0; round < MostRounds; round++)
        {
            Twins = Simulate(Best.Point, WantedPoints, progress.Begin(FitStage.Correcting));
            var settledSlope = HasConverged ? Mismatch.Slope : null;
            Mismatch = Mismatch with { Correction = CorrectionBy(Twins), Slope = null };
            if (needsSlope)
                Mismatch = Mismatch with { Slope = (settledSlope ?? MeasureSlope()) with { Origin = Best.Point } };

            double costBefore = Candidate.At(Mismatch, Best.Point)!.Cost;
            minima[0] = new LeastSquares(Mismatch, Tolerance, workforce).From(Best.Point)!;

            // In squared standard errors. The noise of two sets of twins alone gives 2/copies for each share.
            double shift = (costBefore - Best.Cost) / Mismatch.Inflation(Best.Point);
            double byChance = 2.0 * Space.Count / Twins.Copies;
            HasConverged = Best.HasConverged && shift < ClearDifference + 2 * byChance;
            if (HasConverged)
                return;
        }
    }

    private CorrectionSlope MeasureSlope()
    {
        Correction At(double[] point) => CorrectionBy(Simulate(point, PointsForWeights));
        double noise = Math.Sqrt(1.0 / Twins.Copies + Math.Min(1, data.Points / PointsForWeights));
        return CorrectionSlope.Measure(Mismatch, Best.Point, Jacobian(), noise, At);
    }
}

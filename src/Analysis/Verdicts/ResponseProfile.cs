namespace MarkovianRobots;

/// <summary>
/// Samples of the <see cref="Potential"/> Φ and of ln D over a range of c, and what they show. Robots gather if Φ
/// varies, and they drift if Φ + ln D = ∫χ/D dc does. See "The reduction" in docs/theory.md.
/// </summary>
/// <remarks>The numbers of samples and the margins are empirical.</remarks>
internal sealed class ResponseProfile
{
    private readonly Interval range;
    private readonly LocalTheory theory;

    /// <summary>The values of c, in order.</summary>
    private readonly double[] samples;
    private readonly double[] potentials;
    private readonly double[] logDiffusions;

    /// <summary>A change in Φ or in ln D below this counts as none.</summary>
    private readonly double noise;

    /// <summary>Whether D falls to zero with the speed, where the table stops just short of it.</summary>
    private readonly bool stalls;

    public ResponseProfile(Study study, Interval range)
    {
        bool isInitialRange = range == study.Fields.Only.InitialRange;
        var potential = isInitialRange ? Diagnosis.Of(study).Potential : new Potential(study, range);

        this.range = range;
        theory = new LocalTheory(study.Coefficients);
        samples = [.. potential.Samples];
        potentials = Array.ConvertAll(samples, potential.At);
        logDiffusions = Array.ConvertAll(samples, potential.LogDiffusion);
        noise = new Rise(0, potential.Error).Noise;
        stalls = VanishingSpeeds.AllVanishWithin(study.Coefficients, range);
        Trends = Spread(potentials) < noise ? [] : FindTrends();
        Signs = FindSigns(study, potential.HasJumps);
    }

    /// <summary>The ranges over which Φ only rises or only falls; none if it is flat.</summary>
    public List<Trend> Trends { get; }

    public ResponseSigns Signs { get; }

    /// <summary>The largest over the smallest stationary density.</summary>
    public double Contrast => stalls ? double.PositiveInfinity : Math.Exp(Spread(potentials));

    /// <summary>The range of D.</summary>
    public Interval Diffusion => new(stalls ? 0 : Math.Exp(logDiffusions.Min()), Math.Exp(logDiffusions.Max()));

    /// <summary>The field at some of the samples, spread evenly among them.</summary>
    public double[][] SomeValues
    {
        get
        {
            const int MostSamples = 100;
            int stride = 1 + samples.Length / MostSamples;
            return [.. samples.Chunk(stride).Select(run => new[] { run[0] })];
        }
    }

    private static double Spread(IEnumerable<double> values) => values.Max() - values.Min();

    /// <summary>A turning point counts once Φ has come back from it by more than half the noise.</summary>
    private List<Trend> FindTrends()
    {
        List<Trend> trends = [];
        double trendStart = range.Low;

        // The sign of the present trend, which is zero until one shows, and the sample at which it has gone furthest.
        int direction = 0;
        int furthest = 0;
        for (int i = 1; i < samples.Length; i++)
        {
            double change = potentials[i] - potentials[furthest];
            if (direction * change > 0)
            {
                furthest = i;
                continue;
            }
            if (Math.Abs(change) <= noise / 2)
                continue;

            if (direction != 0)
            {
                double turningPoint = TurningPointNear(furthest);
                trends.Add(new(new(trendStart, turningPoint), Upward: direction > 0));
                trendStart = turningPoint;
            }
            direction = Math.Sign(change);
            furthest = i;
        }
        trends.Add(new(new(trendStart, range.High), Upward: direction > 0));
        return trends;
    }

    private ResponseSigns FindSigns(Study study, bool hasJumps)
    {
        var ways = Trends.Select(trend => trend.Upward ? Tendency.Upward : Tendency.Downward);
        var overall = ways.Aggregate(Tendency.None, ResponseSigns.Either);
        var parts = study.Coefficients.SpeedsVary ? Parts(study, hasJumps) : default;
        return new(
            overall,
            parts.BySpeed,
            study.Coefficients.SpeedsVary ? parts.ByShares : overall,
            HasDrift(hasJumps),
            ChangesDiffusion: !(Spread(logDiffusions) < noise)
        );
    }

    /// <summary>The signs at the samples, and across any jumps between their pieces.</summary>
    private ResponseSigns Parts(Study study, bool hasJumps)
    {
        var paths = new RiseIntegrals(study);
        ResponseSigns AcrossGap(double[] below, double[] above) =>
            ResponseSigns.Across(theory, [below[^1]], [above[0]], paths.OverRamp([below[^1]], [above[0]]));
        bool Jumps((double[] Below, double[] Above) gap) =>
            new Chord(theory.WeightsAt(gap.Below[^1]), theory.WeightsAt(gap.Above[0])).Length > Potential.JumpShare;

        double[][] pieces = [.. samples.Chunk(Chebyshev.Nodes.Length)];
        var inPieces = samples.Select(c => ResponseSigns.At(theory.At(c), range.Width));
        var jumps = hasJumps ? pieces.Zip(pieces.Skip(1)).Where(Jumps) : [];
        return ResponseSigns.Union(inPieces.Concat(jumps.Select(gap => AcrossGap(gap.Item1, gap.Item2))));
    }

    private bool HasDrift(bool hasJumps)
    {
        var driftIntegrals = potentials.Zip(logDiffusions, (potential, logDiffusion) => potential + logDiffusion);
        if (!(Spread(driftIntegrals) >= noise))
            return false;
        if (hasJumps)
            return true;

        // Beside a vanishing rate the table is too rough to show that χ is zero, so χ itself has the last word.
        // It is asked at three of each piece's fifteen nodes, none of which is an end.
        const int FirstProbe = 2;
        const int ProbeStride = 5;
        for (int i = FirstProbe; i < samples.Length; i += ProbeStride)
        {
            var local = theory.At(samples[i]);
            if (Math.Abs(local.DriftCoefficient) > Behaviour.Negligible * Math.Abs(local.NetDrift))
                return true;
        }
        return false;
    }

    /// <summary>The zero of χ − D′ beside a sample, by bisection; the sample itself if none is bracketed.</summary>
    private double TurningPointNear(int sample)
    {
        const int SamplesOnEachSide = 2;
        const int Bisections = 40;

        double low = samples[Math.Max(0, sample - SamplesOnEachSide)];
        double high = samples[Math.Min(samples.Length - 1, sample + SamplesOnEachSide)];
        double netDriftBelow = theory.At(low).NetDrift;
        double netDriftAbove = theory.At(high).NetDrift;
        if (!(netDriftBelow * netDriftAbove < 0))
            return samples[sample];

        for (int i = 0; i < Bisections; i++)
        {
            double middle = (low + high) / 2;
            if (theory.At(middle).NetDrift * netDriftBelow > 0)
                low = middle;
            else
                high = middle;
        }
        return (low + high) / 2;
    }
}

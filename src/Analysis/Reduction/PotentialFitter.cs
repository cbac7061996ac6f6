namespace MarkovianRobots;

/// <summary>
/// Makes the pieces of a <see cref="Potential"/>. Along a path through the weights, it fits Chebyshev series to
/// dΦ = −u·dw/(d·D) and to ln D, and halves each interval until the series have converged.
/// </summary>
/// <remarks>
/// The path is c itself, a <see cref="Chord"/> or a line in the arena. The symbols are those of
/// <see cref="LocalTheory"/>. The thresholds are empirical.
/// </remarks>
/// <param name="theory">Gives u, w and D.</param>
/// <param name="mayJump">Whether a weight may jump as a function of c.</param>
internal sealed class PotentialFitter(LocalTheory theory, bool mayJump)
{
    /// <summary>The fits allowed beyond those of the first intervals. After that, any piece is accepted.</summary>
    private const int MostFits = 6000;

    /// <summary>The error allowed to one piece.</summary>
    private const double Goal = 1e-11;

    /// <summary>Pieces keep this far from their ends, relative to c, because a rate may jump there.</summary>
    private const double Margin = 2e-15;

    /// <summary>Only a piece narrower than this share of the range may follow its chord.</summary>
    private const double ChordShare = 1e-5;

    /// <summary>Over a chord that is no longer than this, Φ counts as constant.</summary>
    private const double NegligibleChord = Goal / 100;

    /// <summary>The shares of the way along a chord.</summary>
    private static readonly Interval WholeChord = new(0, 1);

    /// <summary>The weights as a function of one parameter.</summary>
    public delegate LocalWeights WeightPath(double parameter);

    /// <summary>
    /// Pieces from the first edge to the last, in order of c. Those that stay singular or discontinuous down to
    /// rounding are left out, so there may be gaps.
    /// </summary>
    public PotentialPiece[] Between(List<double> edges) => Subdivide(WeightsAt, edges, pathIsField: true);

    /// <summary>A piece without width; null where D is not finite and positive.</summary>
    public PotentialPiece? AtPoint(double c) => Fit(WeightsAt, new(c, c));

    /// <summary>The change in Φ from the start of a chord to its end.</summary>
    public double Rise(Chord chord)
    {
        if (!(chord.Length > NegligibleChord))
            return 0;

        var pieces = Subdivide(chord.At, [WholeChord.Low, WholeChord.High], pathIsField: false);
        return pieces.Sum(piece => piece.PotentialAtHighEnd);
    }

    /// <summary>Pieces along any path, from the first edge to the last. There may be gaps, as for c.</summary>
    public PotentialPiece[] Along(WeightPath path, List<double> edges) => Subdivide(path, edges, pathIsField: false);

    private LocalWeights WeightsAt(double c) => theory.WeightsAt(c);

    private PotentialPiece[] Subdivide(WeightPath path, List<double> edges, bool pathIsField)
    {
        var whole = new Interval(edges[0], edges[^1]);
        var pending = new Queue<Interval>(Interval.Between(edges));
        List<PotentialPiece> accepted = [];
        for (int fitsLeft = MostFits + pending.Count; pending.TryDequeue(out var span); fitsLeft--)
        {
            bool isExhausted = fitsLeft <= 0;
            bool isLastTry = isExhausted || IsTooNarrow(span, whole);
            bool mayFollowChord = pathIsField && span.Width < ChordShare * whole.Width;

            var direct = Fit(path, WithoutMargins(span));
            var piece = IsResolved(direct, whole, noise: 0) ? direct : null;
            if (piece is null && mayFollowChord)
                piece = FitAlongChord(span, isLastTry);
            if (piece is null && (isExhausted || IsResolvedUpToNoise(direct, whole)))
                piece = direct;

            if (piece is not null)
            {
                accepted.Add(piece);
            }
            else if (!isLastTry)
            {
                pending.Enqueue(span.LowerHalf);
                pending.Enqueue(span.UpperHalf);
            }
        }
        return [.. accepted.OrderBy(piece => piece.Span.Low)];
    }

    private static Interval WithoutMargins(Interval span)
    {
        const int FewestMarginsAcross = 4;
        double margin = Margin * span.Magnitude;
        bool hasRoom = span.Width > FewestMarginsAcross * margin;
        return hasRoom ? new(span.Low + margin, span.High - margin) : span;
    }

    // Doubles crowd towards zero, and so do the values of a field with a tail, so a range that stops short of zero
    // is followed to its end.
    private static bool IsTooNarrow(Interval span, Interval whole)
    {
        const double ShareOfRange = 1e-12;
        const double ShareOfTail = 1e-3;
        const double DeepestShareOfRange = 1e-60;
        const double ShareOfMagnitude = 20 * Margin;

        double nearestToZero = Math.Min(Math.Abs(whole.Low), Math.Abs(whole.High));
        double tail = whole.Contains(0) ? double.PositiveInfinity : nearestToZero;
        double least = Math.Clamp(ShareOfTail * tail, DeepestShareOfRange * whole.Width, ShareOfRange * whole.Width);
        return span.Width < Math.Max(least, ShareOfMagnitude * span.Magnitude);
    }

    private static bool IsResolved(PotentialPiece? piece, Interval whole, double noise)
    {
        if (piece is null)
            return false;

        // An error in ln D stays in its piece, so a narrow one may have more.
        const double MostRelief = 1e6;
        double relief = Math.Min(MostRelief, Math.Sqrt(whole.Width / piece.Span.Width));
        double errorInLogDiffusion = Chebyshev.Tail(piece.LogDiffusionSeries);
        return piece.Error < Goal + noise && errorInLogDiffusion < Goal * relief + noise;
    }

    // The nodes of a narrow piece are rounded, which disturbs its series in proportion to how much they vary.
    private static bool IsResolvedUpToNoise(PotentialPiece? piece, Interval whole)
    {
        const double NodeRounding = 5 * Margin;
        const double LargestNoise = 1e-4;
        const double NoisePerVariation = 10;
        if (piece is null)
            return false;

        double roundedShare = Math.Min(LargestNoise, NodeRounding * whole.Magnitude / piece.Span.Width);
        double noise = roundedShare * Math.Min(1, NoisePerVariation * piece.Variation);
        return IsResolved(piece, whole, noise);
    }

    /// <summary>
    /// Null unless the weights keep to the chord over the span. On the last try they may stray from it, which then
    /// counts as error.
    /// </summary>
    private PotentialPiece? FitAlongChord(Interval span, bool isLastTry)
    {
        var chord = new Chord(theory.WeightsAt(span.Low), theory.WeightsAt(span.High));
        double straying = Chebyshev.NodesIn(span).Max(c => chord.Distance(theory.WeightsAt(c)));
        bool isCloseEnough = straying < Goal || isLastTry;
        if (!isCloseEnough || Jumps(chord, span))
            return null;

        var piece = Fit(chord.At, WholeChord);
        if (piece is null || !IsResolved(piece, WholeChord, noise: 0))
            return null;
        return piece with { Span = span, Chord = chord, Error = piece.Error + straying };
    }

    // A jump keeps most of the change however closely it is bracketed.
    private bool Jumps(Chord chord, Interval span)
    {
        const int Bisections = 30;
        const double MostOfTheChange = 0.5;
        if (!mayJump)
            return false;

        double ShareAt(double c) => chord.Share(theory.WeightsAt(c));
        double Change(Interval part) => Math.Abs(ShareAt(part.High) - ShareAt(part.Low));

        var bracket = span;
        for (int i = 0; i < Bisections; i++)
        {
            var lower = bracket.LowerHalf;
            var upper = bracket.UpperHalf;
            bracket = Change(lower) > Change(upper) ? lower : upper;
        }
        return Change(bracket) > MostOfTheChange;
    }

    /// <summary>One piece, converged or not; null unless D is finite and positive at every node.</summary>
    private PotentialPiece? Fit(WeightPath path, Interval span)
    {
        var atNodes = new LocalTransport[Chebyshev.Nodes.Length];
        for (int j = 0; j < atNodes.Length; j++)
        {
            var transport = theory.Transport(path(Chebyshev.NodeIn(span, j)));
            if (transport is not { Diffusion: > 0 and < double.PositiveInfinity })
                return null;
            atNodes[j] = transport.Value;
        }

        double[] slopeSeries = Chebyshev.Fit(PotentialSlopes(atNodes));
        double[] logDiffusionSeries = Chebyshev.Fit(Array.ConvertAll(atNodes, at => Math.Log(at.Diffusion)));
        return new(span, Chebyshev.Integral(slopeSeries), logDiffusionSeries, Chebyshev.Tail(slopeSeries));
    }

    /// <summary>dΦ/dx = −u·(dw/dx)/(d·D) at each node, where x is the variable of the series.</summary>
    private double[] PotentialSlopes(LocalTransport[] atNodes)
    {
        int dimension = theory.Coefficients.Dimension;
        var slopes = new double[atNodes.Length];
        for (int state = 0; state < atNodes[0].W.Length; state++)
        {
            double[] wSeries = Chebyshev.Fit(Array.ConvertAll(atNodes, at => at.W[state]));
            double[] wSlopeSeries = Chebyshev.Derivative(wSeries);
            for (int j = 0; j < atNodes.Length; j++)
            {
                double wSlope = Chebyshev.Value(wSlopeSeries, Chebyshev.Nodes[j]);
                slopes[j] -= atNodes[j].U[state] * wSlope / (dimension * atNodes[j].Diffusion);
            }
        }
        return slopes;
    }
}

using System.Collections.Concurrent;

namespace MarkovianRobots;

/// <summary>
/// Φ(c) = ∫(χ − D′)/D dc and ln D(c), tabulated in adaptive Chebyshev pieces. The reduced stationary density is exp Φ.
/// The form dΦ = −u·dw/(d·D) needs no derivative of a rate, and passes a jump in a rate as the limit of a steep, straight ramp.
/// Beside a root or a cusp no series in c converges, so there a piece follows its <see cref="Chord"/> instead.
/// </summary>
internal sealed class Potential
{
    private const int MostPieces = 6000;

    /// <summary>The error allowed to one piece.</summary>
    private const double Goal = 1e-11;

    /// <summary>Pieces keep this far from their ends, relative to c, because a rate may jump there.</summary>
    private const double Margin = 2e-15;

    /// <summary>Only a piece narrower than this share of the range may follow its chord.</summary>
    private const double ChordShare = 1e-5;

    /// <summary>A rate that changes by this share of itself between two pieces jumps.</summary>
    private const double JumpShare = 1e-4;

    private readonly bool mayJump;
    private readonly LocalTheory theory;
    private readonly int dimension;
    private readonly Piece[] pieces;
    private readonly double[] starts;
    private readonly Interval covered;
    private readonly ConcurrentDictionary<double, Piece> isolated = new();

    public Potential(Study study, Interval range)
    {
        (theory, dimension) = (new LocalTheory(study.Coefficients), study.Dimension);
        covered = range;
        mayJump = study.Coefficients.FieldDependent.Any(formula => formula.MayJump || formula.IsSampled);
        var features = new Features(study.Coefficients.FieldDependent, ["c"], [range]);
        bool flat = !(range.Width > 1e-13 * range.Magnitude);
        List<double> Edges() => features.Refine(0, [range.Low, .. features.Switches(0), range.High], 0.01);
        pieces = flat
            ? [.. new[] { Fit(theory.Weights, new(range.Middle, range.Middle)) }.OfType<Piece>()]
            : Tabulate(theory.Weights, Edges(), inC: true);
        if (pieces.Length == 0 || pieces.Sum(piece => piece.Span.Width) < (flat ? 0 : 0.999) * range.Width)
            throw new StudyException(
                $"The diffusion coefficient is not a finite, positive number for c from {range}.",
                "Keep the turning rates away from zero, or use the master equation or robots.",
                "transitions"
            );
        starts = Array.ConvertAll(pieces, piece => piece.Span.Low);
        // Where a rate vanishes, a gap is large only beside the rate itself.
        double[] floors = Array.ConvertAll(theory.Weights(range.At(1 / Math.E)), weight => JumpShare * weight);
        for (int i = 1; i < pieces.Length; i++)
        {
            var gap = new Chord(theory.Weights(pieces[i - 1].Span.High), theory.Weights(pieces[i].Span.Low));
            pieces[i].Level[0] += Chebyshev.Value(pieces[i - 1].Level, 1) + Rise(gap);
            HasJumps |= mayJump && gap.Exceeds(JumpShare, floors);
        }
        Error = pieces.Sum(piece => piece.Error);
    }

    /// <summary>An estimate of the error in Φ.</summary>
    public double Error { get; }

    public bool HasJumps { get; }

    /// <summary>Values of c, in order, close enough together to show every turn of Φ and D.</summary>
    public IEnumerable<double> Samples =>
        pieces.SelectMany(piece => Chebyshev.Nodes.Select(node => piece.Span.At((node + 1) / 2)));

    public double Level(double c) => Chebyshev.Value(Find(c, out double x).Level, x);

    public double LogDiffusion(double c) => Chebyshev.Value(Find(c, out double x).LogDiffusion, x);

    private Piece Find(double c, out double x)
    {
        int found = starts.AsSpan().BinarySearch(c);
        var piece = pieces[found >= 0 ? found : Math.Max(0, ~found - 1)];
        if (mayJump && !piece.Span.Contains(c) && covered.Contains(c))
            piece = AtJump(c, Math.Max(0, ~found - 1));
        double inside = Math.Clamp(c, piece.Span.Low, piece.Span.High);
        if (piece.Chord is { } chord)
            x = 2 * chord.Share(theory.Weights(inside)) - 1;
        else
            x = piece.Span.Width > 0 ? Math.Clamp(2 * (c - piece.Span.Middle) / piece.Span.Width, -1, 1) : 0;
        return piece;
    }

    private double Rise(Chord gap)
    {
        if (!(gap.Length > Goal / 100))
            return 0;
        return Tabulate(gap.At, [0, 1], inC: false).Sum(part => Chebyshev.Value(part.Level, 1));
    }

    // A field can rest on the very value at which a rate jumps, as a staircase does. That value lies between pieces,
    // and belongs to the one below, to the one above or, like sign(0), to neither.
    private Piece AtJump(double c, int nearest)
    {
        const double Rounding = 1e-9;
        double[] here = theory.Weights(c);
        double[] Beside(Piece piece) => theory.Weights(Math.Clamp(c, piece.Span.Low, piece.Span.High));
        foreach (var piece in pieces.Skip(nearest).Take(2))
        {
            if (Beside(piece).Zip(here, (a, b) => Math.Abs(a - b)).Max() <= Rounding * here.Max())
                return piece;
        }
        return isolated.GetOrAdd(c, _ =>
        {
            var from = pieces[nearest];
            if (Fit(theory.Weights, new(c, c)) is not { } point)
                return from;
            point.Level[0] += Chebyshev.Value(from.Level, c < from.Span.Low ? -1 : 1);
            point.Level[0] += Rise(new(Beside(from), here));
            return point;
        });
    }

    // Pieces that stay singular or discontinuous down to rounding are left out; the constructor bridges the gaps.
    private Piece[] Tabulate(Func<double, double[]> weights, List<double> points, bool inC)
    {
        var whole = new Interval(points[0], points[^1]);
        var pending = new Queue<Interval>(points.Zip(points.Skip(1), (low, high) => new Interval(low, high)));
        List<Piece> done = [];
        for (int budget = MostPieces + pending.Count; pending.TryDequeue(out var span); budget--)
        {
            double margin = Margin * span.Magnitude;
            var piece = Fit(weights, span.Width > 4 * margin ? new(span.Low + margin, span.High - margin) : span);
            bool last = budget <= 0 || IsTooNarrow(span, whole);
            var found = IsResolved(piece, whole, noise: 0) ? piece : null;
            if (found is null && inC && span.Width < ChordShare * whole.Width)
                found = AlongChord(span, last);
            if (found is null && (budget <= 0 || IsResolved(piece, whole, Noise(piece, whole))))
                found = piece;
            if (found is not null)
                done.Add(found);
            if (found is not null || last)
                continue;
            pending.Enqueue(new(span.Low, span.Middle));
            pending.Enqueue(new(span.Middle, span.High));
        }
        return [.. done.OrderBy(piece => piece.Span.Low)];
    }

    // Doubles crowd towards zero, and so do the values of a field with a tail, so a range that stops short of zero
    // is followed to its end.
    private static bool IsTooNarrow(Interval span, Interval whole)
    {
        const double ShareOfRange = 1e-12,
            ShareOfTail = 1e-3,
            Deepest = 1e-60;
        double tail = whole.Contains(0) ? double.PositiveInfinity : Math.Min(Math.Abs(whole.Low), Math.Abs(whole.High));
        double least = Math.Clamp(ShareOfTail * tail, Deepest * whole.Width, ShareOfRange * whole.Width);
        return span.Width < Math.Max(least, 20 * Margin * span.Magnitude);
    }

    private static bool IsResolved(Piece? piece, Interval whole, double noise)
    {
        if (piece is null)
            return false;
        // An error in ln D stays in its piece, so a narrow one may have more.
        const double MostRelief = 1e6;
        double relief = Math.Min(MostRelief, Math.Sqrt(whole.Width / piece.Span.Width));
        return piece.Error < Goal + noise && Chebyshev.Tail(piece.LogDiffusion) < Goal * relief + noise;
    }

    // The nodes of a narrow piece are rounded, which disturbs its series in proportion to how much they vary.
    private static double Noise(Piece? piece, Interval whole)
    {
        const double Largest = 1e-4;
        if (piece is null)
            return 0;
        double roundedShare = Math.Min(Largest, 5 * Margin * whole.Magnitude / piece.Span.Width);
        return roundedShare * Math.Min(1, 10 * piece.Variation);
    }

    // Null unless the weights keep to the chord. The last piece may stray from it, which then counts as error.
    private Piece? AlongChord(Interval span, bool last)
    {
        var chord = new Chord(theory.Weights(span.Low), theory.Weights(span.High));
        double distance = Chebyshev.Nodes.Max(node => chord.Distance(theory.Weights(span.At((node + 1) / 2))));
        if (!(distance < Goal || last) || Jumps(chord, span))
            return null;
        var piece = Fit(chord.At, new(0, 1));
        if (!IsResolved(piece, new(0, 1), noise: 0))
            return null;
        return piece! with { Span = span, Chord = chord, Error = piece.Error + distance };
    }

    // A jump keeps most of the change however closely it is bracketed.
    private bool Jumps(Chord chord, Interval span)
    {
        const int Halvings = 30;
        if (!mayJump)
            return false;
        double Change(Interval part) =>
            Math.Abs(chord.Share(theory.Weights(part.High)) - chord.Share(theory.Weights(part.Low)));
        for (int i = 0; i < Halvings; i++)
        {
            Interval lower = new(span.Low, span.Middle),
                upper = new(span.Middle, span.High);
            span = Change(lower) > Change(upper) ? lower : upper;
        }
        return Change(span) > 0.5;
    }

    private Piece? Fit(Func<double, double[]> weights, Interval span)
    {
        var local = new (double[] U, double[] W, double Diffusion)[Chebyshev.Nodes.Length];
        for (int j = 0; j < local.Length; j++)
        {
            if (
                theory.Transport(weights(span.At((Chebyshev.Nodes[j] + 1) / 2)))
                is not { Diffusion: > 0 and < double.PositiveInfinity } found
            )
                return null;
            local[j] = found;
        }
        var slope = new double[local.Length];
        for (int state = 0; state < local[0].W.Length; state++)
        {
            double[] change = Chebyshev.Derivative(Chebyshev.Fit(Array.ConvertAll(local, at => at.W[state])));
            for (int j = 0; j < local.Length; j++)
                slope[j] -=
                    local[j].U[state] * Chebyshev.Value(change, Chebyshev.Nodes[j]) / (dimension * local[j].Diffusion);
        }
        double[] series = Chebyshev.Fit(slope);
        return new(
            span,
            Chebyshev.Integral(series),
            Chebyshev.Fit(Array.ConvertAll(local, at => Math.Log(at.Diffusion))),
            Chebyshev.Tail(series)
        );
    }

    private sealed record Piece(Interval Span, double[] Level, double[] LogDiffusion, double Error)
    {
        /// <summary>If set, the series are in the share of the way along it, not in c.</summary>
        public Chord? Chord { get; init; }

        /// <summary>A bound on how much Φ and ln D vary.</summary>
        public double Variation => Level.Skip(1).Concat(LogDiffusion.Skip(1)).Sum(Math.Abs);
    }
}

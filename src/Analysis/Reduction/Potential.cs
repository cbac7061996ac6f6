using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// The potential Φ(c) = ∫(χ − D′)/D dc and ln D(c), tabulated in adaptive Chebyshev pieces. The reduced stationary
/// density is proportional to exp Φ. See "The reduction" in docs/theory.md.
/// </summary>
/// <remarks>
/// <see cref="PotentialFitter"/> makes the pieces, from the form dΦ = −u·dw/(d·D). That needs no derivative of a rate,
/// and passes a jump in a rate as the limit of a steep, straight ramp. Beside a root or a cusp no series in c
/// converges, so there a piece follows its <see cref="Chord"/> instead. The thresholds are empirical.
/// </remarks>
internal sealed class Potential
{
    /// <summary>A range of c that is no wider than this share of its magnitude is one value.</summary>
    private const double FlatShare = 1e-13;

    /// <summary>On the first intervals no coefficient bends by more than this share of its range.</summary>
    private const double BendShare = 0.01;

    /// <summary>The pieces must cover this share of the range. The rest is gaps, which chords bridge.</summary>
    private const double LeastCoverage = 0.999;

    /// <summary>A rate that changes by this share of itself between two pieces jumps.</summary>
    public const double JumpShare = 1e-4;

    /// <summary>Two sets of weights are the same if they differ by no more than this share of the largest.</summary>
    private const double SameWeightsShare = 1e-9;

    private readonly Interval range;
    private readonly bool mayJump;
    private readonly LocalTheory theory;
    private readonly PotentialFitter fitter;
    private readonly PotentialPiece[] pieces;

    /// <summary>The low end of each piece, for the search.</summary>
    private readonly double[] starts;

    /// <summary>The values of c that were asked for, and belong to neither side of a jump.</summary>
    private readonly ConcurrentDictionary<double, PotentialPiece> isolated = new();

    /// <exception cref="StudyException">D is not finite and positive over the range.</exception>
    public Potential(Study study, Interval range)
    {
        this.range = range;
        mayJump = study.Coefficients.FieldDependent.Any(formula => formula.MayJump || formula.IsSampled);
        theory = new LocalTheory(study.Coefficients);
        fitter = new PotentialFitter(theory, mayJump);
        pieces = FitPieces();
        starts = Array.ConvertAll(pieces, piece => piece.Span.Low);

        Chord[] gaps = [.. pieces.Zip(pieces.Skip(1), GapBetween)];
        JoinPieces(gaps);
        HasJumps = mayJump && AnyIsJump(gaps);
        Error = pieces.Sum(piece => piece.Error);
    }

    /// <summary>An estimate of the error in Φ.</summary>
    public double Error { get; }

    /// <summary>Whether a coefficient jumps within the range.</summary>
    public bool HasJumps { get; }

    /// <summary>Values of c, in order, close enough together to show every turn of Φ and D.</summary>
    public IEnumerable<double> Samples => pieces.SelectMany(piece => Chebyshev.NodesIn(piece.Span));

    /// <summary>The refusal of a D that is not finite and positive in some place, such as "in the arena".</summary>
    public static StudyException NoDiffusion(string place) =>
        new(
            $"The diffusion coefficient is not a finite, positive number {place}.",
            "Keep the turning rates away from zero, or use the master equation or robots.",
            "transitions"
        );

    /// <summary>Φ(c), counted from the low end of the range. It is constant beyond either end.</summary>
    public double At(double c)
    {
        var piece = PieceAt(c);
        return Chebyshev.Value(piece.PotentialSeries, SeriesVariable(piece, c));
    }

    /// <summary>ln D(c). It is constant beyond either end of the range.</summary>
    public double LogDiffusion(double c)
    {
        var piece = PieceAt(c);
        return Chebyshev.Value(piece.LogDiffusionSeries, SeriesVariable(piece, c));
    }

    private PotentialPiece[] FitPieces()
    {
        bool isFlat = !(range.Width > FlatShare * range.Magnitude);
        if (isFlat)
        {
            var only = fitter.AtPoint(range.Middle) ?? throw NoDiffusion();
            return [only];
        }

        var features = new Features(theory.Coefficients.FieldDependent, theory.Coefficients.FieldNames, [range]);
        List<double> switches = [range.Low, .. features.Switches(0), range.High];
        var fitted = fitter.Between(features.Refine(0, switches, BendShare));
        double coveredWidth = fitted.Sum(piece => piece.Span.Width);
        if (fitted.Length == 0 || coveredWidth < LeastCoverage * range.Width)
            throw NoDiffusion();
        return fitted;
    }

    private StudyException NoDiffusion() => NoDiffusion($"for {theory.Coefficients.FieldNames[0]} from {range}");

    private Chord GapBetween(PotentialPiece below, PotentialPiece above) =>
        new(theory.WeightsAt(below.Span.High), theory.WeightsAt(above.Span.Low));

    /// <summary>Raises each piece to where the one below ends, plus the rise across the gap between them.</summary>
    private void JoinPieces(Chord[] gaps)
    {
        for (int i = 0; i < gaps.Length; i++)
            pieces[i + 1].Raise(pieces[i].PotentialAtHighEnd + fitter.Rise(gaps[i]));
    }

    // Where a rate vanishes, a gap is large only beside the rate itself. So its value elsewhere sets a floor.
    private bool AnyIsJump(Chord[] gaps)
    {
        var usual = theory.WeightsAt(range.At(Interval.GenericShare));
        return Array.Exists(gaps, gap => gap.Exceeds(JumpShare, usual));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PotentialPiece PieceAt(double c)
    {
        int found = starts.AsSpan().BinarySearch(c);
        int index = found >= 0 ? found : Math.Max(0, ~found - 1);
        var piece = pieces[index];
        bool isAtJump = mayJump && !piece.Span.Contains(c) && range.Contains(c);
        return isAtJump ? PieceAtJump(c, index) : piece;
    }

    /// <summary>Where c lies in a piece, from −1 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SeriesVariable(PotentialPiece piece, double c)
    {
        if (piece.Chord is { } chord)
            return 2 * chord.Share(WeightsNearest(piece, c)) - 1;

        var span = piece.Span;
        return span.Width > 0 ? Math.Clamp(2 * (c - span.Middle) / span.Width, -1, 1) : 0;
    }

    private LocalWeights WeightsNearest(PotentialPiece piece, double c) => theory.WeightsAt(piece.Nearest(c));

    // A field can rest on the very value at which a rate jumps, as a staircase does. That value lies between pieces,
    // and belongs to the one below, to the one above or, like sign(0), to neither.
    private PotentialPiece PieceAtJump(double c, int nearest)
    {
        double[] here = theory.WeightsAt(c).Packed;
        foreach (var piece in pieces.Skip(nearest).Take(2))
        {
            double[] beside = WeightsNearest(piece, c).Packed;
            double difference = beside.Zip(here, (a, b) => Math.Abs(a - b)).Max();
            if (difference <= SameWeightsShare * here.Max())
                return piece;
        }
        return isolated.GetOrAdd(c, _ => IsolatedPiece(c, pieces[nearest]));
    }

    /// <summary>A piece for c alone, joined by a chord to a neighbour, which stands in if c has no D.</summary>
    private PotentialPiece IsolatedPiece(double c, PotentialPiece neighbour)
    {
        if (fitter.AtPoint(c) is not { } point)
            return neighbour;

        point.Raise(c < neighbour.Span.Low ? neighbour.PotentialAtLowEnd : neighbour.PotentialAtHighEnd);
        point.Raise(fitter.Rise(new Chord(WeightsNearest(neighbour, c), theory.WeightsAt(c))));
        return point;
    }
}

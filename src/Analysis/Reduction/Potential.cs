using System.Collections.Concurrent;

namespace MarkovianRobots;

/// <summary>
/// Φ(c) = ∫(χ − D′)/D dc and ln D(c), tabulated in adaptive Chebyshev pieces. The reduced stationary density is exp Φ.
/// The form dΦ = −u·dw/(d·D) needs no derivative of a rate, and passes a jump in a rate as the limit of a steep, straight ramp.
/// </summary>
internal sealed class Potential
{
    private const int MostPieces = 6000;
    private readonly LocalTheory theory;
    private readonly int dimension;
    private readonly Piece[] pieces;
    private readonly double[] starts;
    private readonly Interval covered;
    private readonly bool ratesMayJump;
    private readonly ConcurrentDictionary<double, Piece> isolated = new();

    public Potential(Study study, Interval range)
    {
        (theory, dimension) = (new LocalTheory(study.Body), study.Dimension);
        covered = range;
        ratesMayJump = study.Sensitive.Any(formula => formula.MayJump);
        var features = new Features(study.Sensitive, ["c"], [range]);
        bool flat = !(range.Width > 1e-13 * range.Magnitude);
        pieces = flat ? [.. new[] { Fit(theory.Weights, new(range.Middle, range.Middle)) }.OfType<Piece>()]
            : Tabulate(theory.Weights, features.Refine(0, [range.Low, .. features.Switches(0), range.High], 0.01));
        if (pieces.Length == 0 || pieces.Sum(piece => piece.Span.Width) < (flat ? 0 : 0.999) * range.Width)
            throw new StudyException($"The diffusion coefficient is not a finite, positive number for c from {range}.", "Keep the turning rates away from zero, or use the master equation or robots.", "transitions");
        starts = Array.ConvertAll(pieces, piece => piece.Span.Low);
        for (int i = 1; i < pieces.Length; i++)
        {
            double[] before = theory.Weights(pieces[i - 1].Span.High), after = theory.Weights(pieces[i].Span.Low);
            double rise = Chebyshev.Value(pieces[i - 1].Level, 1);
            if (before.Zip(after).Any(pair => Math.Abs(pair.First - pair.Second) > 1e-9 * before.Max()))
            {
                rise += Tabulate(share => [.. before.Zip(after, (a, b) => a + share * (b - a))], [0, 1]).Sum(part => Chebyshev.Value(part.Level, 1));
                // Where all rates vanish together, a gap is large only beside themselves.
                HasJumps |= before.Zip(after).Any(pair => Math.Abs(pair.First - pair.Second) > 1e-4 * Math.Max(before.Max(), 1e-4 * theory.Weights(range.At(1 / Math.E)).Max()));
            }
            pieces[i].Level[0] += rise;
        }
        Error = pieces.Sum(piece => piece.Error);
    }

    /// <summary>An estimate of the error in Φ.</summary>
    public double Error { get; }

    public bool HasJumps { get; }

    /// <summary>Values of c, in order, close enough together to show every turn of Φ and D.</summary>
    public IEnumerable<double> Samples => pieces.SelectMany(piece => Chebyshev.Nodes.Select(node => piece.Span.At((node + 1) / 2)));

    public double Level(double c) => Chebyshev.Value(Find(c, out double x).Level, x);

    public double LogDiffusion(double c) => Chebyshev.Value(Find(c, out double x).LogDiffusion, x);

    private Piece Find(double c, out double x)
    {
        int found = starts.AsSpan().BinarySearch(c);
        var piece = pieces[found >= 0 ? found : Math.Max(0, ~found - 1)];
        if (ratesMayJump && !piece.Span.Contains(c) && covered.Contains(c)) piece = AtJump(c, Math.Max(0, ~found - 1));
        x = piece.Span.Width > 0 ? Math.Clamp(2 * (c - piece.Span.Middle) / piece.Span.Width, -1, 1) : 0;
        return piece;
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
            if (Beside(piece).Zip(here, (a, b) => Math.Abs(a - b)).Max() <= Rounding * here.Max()) return piece;
        }
        return isolated.GetOrAdd(c, _ =>
        {
            var from = pieces[nearest];
            if (Fit(theory.Weights, new(c, c)) is not { } point) return from;
            double[] before = Beside(from);
            var bridge = Tabulate(share => [.. before.Zip(here, (a, b) => a + share * (b - a))], [0, 1]);
            point.Level[0] += Chebyshev.Value(from.Level, c < from.Span.Low ? -1 : 1);
            point.Level[0] += bridge.Sum(part => Chebyshev.Value(part.Level, 1));
            return point;
        });
    }

    // Pieces that stay singular or discontinuous down to rounding are left out; the constructor bridges the gaps.
    private Piece[] Tabulate(Func<double, double[]> weights, List<double> points)
    {
        var whole = new Interval(points[0], points[^1]);
        double margin = 2e-15 * whole.Magnitude, least = Math.Max(1e-12 * whole.Width, 20 * margin);
        var pending = new Queue<Interval>(points.Zip(points.Skip(1), (low, high) => new Interval(low, high)));
        List<Piece> done = [];
        for (int budget = MostPieces + pending.Count; pending.TryDequeue(out var span); budget--)
        {
            var piece = Fit(weights, span.Width > 4 * margin ? new(span.Low + margin, span.High - margin) : span);
            double noise = Math.Min(1e-4, 5 * margin / span.Width);
            bool good = piece is not null && piece.Error < 1e-11 + noise && Chebyshev.Tail(piece.LogDiffusion) < 1e-11 * Math.Sqrt(whole.Width / span.Width) + noise;
            if (piece is not null && (good || budget <= 0)) done.Add(piece);
            if (good || budget <= 0 || span.Width < least) continue;
            pending.Enqueue(new(span.Low, span.Middle));
            pending.Enqueue(new(span.Middle, span.High));
        }
        return [.. done.OrderBy(piece => piece.Span.Low)];
    }

    private Piece? Fit(Func<double, double[]> weights, Interval span)
    {
        var local = new (double[] U, double[] W, double Diffusion)[Chebyshev.Nodes.Length];
        for (int j = 0; j < local.Length; j++)
        {
            if (theory.Transport(weights(span.At((Chebyshev.Nodes[j] + 1) / 2))) is not { Diffusion: > 0 and < double.PositiveInfinity } found) return null;
            local[j] = found;
        }
        var slope = new double[local.Length];
        for (int state = 0; state < local[0].W.Length; state++)
        {
            double[] change = Chebyshev.Derivative(Chebyshev.Fit(Array.ConvertAll(local, at => at.W[state])));
            for (int j = 0; j < local.Length; j++) slope[j] -= local[j].U[state] * Chebyshev.Value(change, Chebyshev.Nodes[j]) / (dimension * local[j].Diffusion);
        }
        double[] series = Chebyshev.Fit(slope);
        return new(span, Chebyshev.Integral(series), Chebyshev.Fit(Array.ConvertAll(local, at => Math.Log(at.Diffusion))), Chebyshev.Tail(series));
    }

    private sealed record Piece(Interval Span, double[] Level, double[] LogDiffusion, double Error);
}

using static MarkovianRobots.Symbols;

namespace MarkovianRobots;

/// <summary>
/// The integral of a formula in c from the low end of a range, as a formula that a study file can hold: a sum of
/// polynomials, each held constant outside its piece.
/// </summary>
/// <remarks>
/// Each piece is halved until a <see cref="Chebyshev"/> series fits the integrand. That series is integrated term by
/// term, and written in powers. The thresholds are empirical.
/// </remarks>
internal static class Antiderivative
{
    /// <summary>The error allowed to a piece, as a share of the largest integrand times the whole range.</summary>
    private const double Tolerance = 1e-8;

    /// <summary>The relative precision of searches for the integrand's range, which need only be rough.</summary>
    private const double RangePrecision = 1e-3;

    /// <summary>Pieces keep this share of the range away from the switches, where the integrand may jump.</summary>
    private const double Margin = 1e-13;

    /// <summary>The integrand's range over a piece may be this many times the range that the nodes show.</summary>
    private const double UnseenRangeFactor = 1.3;

    /// <summary>A coefficient below this share of the allowed error is left out.</summary>
    private const double DroppedShare = 1e-3;

    private const int MostPieces = 60;
    private const int DigitsOfSpan = 12;
    private const int DigitsOfCoefficient = 13;

    /// <exception cref="StudyException">It would take too many pieces.</exception>
    public static Formula Of(Formula integrand, Interval range)
    {
        double allowedError = Tolerance * RangeOver(integrand, range).Magnitude * range.Width;
        var pieces = FitPieces(integrand, range, allowedError);

        Formula integral = 0;
        foreach (var (span, series) in pieces)
        {
            var variable = (c - span.Middle.Rounded(DigitsOfSpan)) / (span.Width / 2).Rounded(DigitsOfSpan);
            if (pieces.Count > 1)
                variable = Min(1, Max(-1, variable));
            integral += Horner(ToPowers(series), variable, DroppedShare * allowedError);
        }
        return integral;
    }

    private static Interval RangeOver(Formula integrand, Interval span) =>
        new Extremes(integrand, "c").Range([span], RangePrecision);

    /// <summary>The pieces, in order of c.</summary>
    private static List<Piece> FitPieces(Formula integrand, Interval range, double allowedError)
    {
        var tape = new Tape([integrand], "c");
        var pending = new Stack<Interval>(SmoothSpans(integrand, range).Reverse());
        List<Piece> pieces = [];
        while (pending.TryPop(out var span))
        {
            // The series' variable goes from −1 to 1, so the integrand is scaled by half the width.
            double[] values = [.. Chebyshev.NodesIn(span).Select(node => tape.Evaluate(node) * span.Width / 2)];
            double[] series = Chebyshev.Fit(values);

            // Comparing the ranges finds a peak that falls between the nodes.
            double trueRange = RangeOver(integrand, span).Width * span.Width / 2;
            double missed = trueRange - UnseenRangeFactor * (values.Max() - values.Min());
            if (Math.Max(Chebyshev.Tail(series), missed) <= allowedError)
            {
                pieces.Add(new(span, Chebyshev.Integral(series)));
            }
            else
            {
                pending.Push(span.UpperHalf);
                pending.Push(span.LowerHalf);
            }

            if (pieces.Count + pending.Count > MostPieces)
            {
                throw new StudyException(
                    "The wanted response has too many features to integrate.",
                    "Give a smoother one, or give the wanted density instead."
                );
            }
        }
        return pieces;
    }

    /// <summary>The spans between the integrand's switches, which keep jumps off the pieces.</summary>
    private static IEnumerable<Interval> SmoothSpans(Formula integrand, Interval range)
    {
        var switches = new Features([integrand], ["c"], [range]).Switches(0);
        var spans = Interval.Between([range.Low, .. switches, range.High]);
        double margin = Margin * range.Width;
        return spans.Select(span => new Interval(span.Low + margin, span.High - margin));
    }

    /// <summary>The coefficients of 1, x, x², ... of a Chebyshev series.</summary>
    private static double[] ToPowers(double[] series)
    {
        var powers = new double[series.Length];
        var previous = new double[series.Length];
        var current = new double[series.Length];
        current[0] = 1;
        for (int k = 0; k < series.Length; k++)
        {
            Vectors.AddScaled(powers, series[k], current);
            double[] next = NextPolynomial(k, current, previous);
            previous = current;
            current = next;
        }
        return powers;
    }

    /// <summary>T_(k+1) = 2x·T_k − T_(k−1) in powers of x, starting with T_1 = x·T_0.</summary>
    private static double[] NextPolynomial(int k, double[] current, double[] previous)
    {
        int factor = k == 0 ? 1 : 2;
        var next = new double[current.Length];
        for (int power = 0; power < next.Length; power++)
        {
            double raised = power == 0 ? 0 : factor * current[power - 1];
            next[power] = raised - previous[power];
        }
        return next;
    }

    /// <summary>A polynomial in Horner's form, with rounded coefficients.</summary>
    private static Formula Horner(double[] powers, Formula variable, double negligible)
    {
        Formula polynomial = 0;
        foreach (double exact in Enumerable.Reverse(powers))
        {
            double coefficient = Math.Abs(exact) < negligible ? 0 : exact.Rounded(DigitsOfCoefficient);
            polynomial = polynomial * variable + coefficient;
        }
        return polynomial;
    }

    /// <summary>The Chebyshev series of the integral from the low end of a span.</summary>
    private readonly record struct Piece(Interval Span, double[] Series);
}

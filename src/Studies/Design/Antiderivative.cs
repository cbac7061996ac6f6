using static MarkovianRobots.Symbols;

namespace MarkovianRobots;

/// <summary>The integral of a formula in c, as a formula that a study file can hold: a sum of polynomials, each held constant outside its piece.</summary>
internal static class Antiderivative
{
    public static Formula Of(Formula integrand, Interval range)
    {
        var (tape, features) = (new Tape([integrand], "c"), new Features([integrand], ["c"], [range]));
        double allowed = 1e-8 * new Extremes(integrand, "c").Range([range], 1e-3).Magnitude * range.Width;
        // Switches keep jumps off the pieces, and the range test finds a peak that falls between the nodes.
        List<double> edges = [range.Low, .. features.Switches(0), range.High];
        var pending = new Stack<Interval>(
            edges
                .Zip(edges.Skip(1), (low, high) => new Interval(low + 1e-13 * range.Width, high - 1e-13 * range.Width))
                .Reverse()
        );
        List<(Interval Span, double[] Series)> pieces = [];
        while (pending.TryPop(out var span))
        {
            double[] values = Array.ConvertAll(Chebyshev.Nodes, node =>
                    tape.Evaluate(span.At((node + 1) / 2)) * span.Width / 2
                ),
                series = Chebyshev.Fit(values);
            double missed =
                new Extremes(integrand, "c").Range([span], 1e-3).Width * span.Width / 2
                - 1.3 * (values.Max() - values.Min());
            if (Math.Max(Chebyshev.Tail(series), missed) <= allowed)
                pieces.Add((span, Chebyshev.Integral(series)));
            else
                foreach (var half in Extremes.Halves([span], 0).Reverse())
                    pending.Push(half[0]);
            if (pieces.Count + pending.Count > 60)
                throw new StudyException(
                    "The wanted response has too many features to integrate.",
                    "Give a smoother one, or give the wanted density instead."
                );
        }
        return pieces.Aggregate((Formula)0, (sum, piece) =>
        {
            var scaled = (c - piece.Span.Middle.Rounded(12)) / (piece.Span.Width / 2).Rounded(12);
            if (pieces.Count > 1)
                scaled = Min(1, Max(-1, scaled));
            return sum
                + Enumerable
                    .Reverse(Powers(piece.Series))
                    .Aggregate((Formula)0, (value, coefficient) =>
                        value * scaled + (Math.Abs(coefficient) < 1e-3 * allowed ? 0 : coefficient.Rounded(13))
                    );
        });
    }

    // The coefficients of 1, x, x², ..., by T_{k+1} = 2x·T_k − T_{k−1}.
    private static double[] Powers(double[] series)
    {
        double[] powers = new double[series.Length],
            before = new double[series.Length],
            term = [1, .. new double[series.Length - 1]];
        for (int k = 0; k < series.Length; k++)
        {
            Vectors.AddScaled(powers, series[k], term);
            (before, term) = (
                term,
                [.. before.Select((old, i) => (i == 0 ? 0 : (k == 0 ? 1 : 2) * term[i - 1]) - old)]
            );
        }
        return powers;
    }
}

namespace MarkovianRobots;

/// <summary>
/// The <see cref="Rise"/> along paths through a study's fields at t = 0. A jump of the fields is passed as a straight
/// ramp in their values, and a jump of a coefficient along its <see cref="Chord"/>.
/// </summary>
internal sealed class RiseIntegrals
{
    /// <summary>Across a gap, a field that changes by this share of its range jumps.</summary>
    private const double JumpShare = 1e-6;

    private readonly FieldSet fields;
    private readonly LocalTheory theory;
    private readonly PotentialFitter fitter;

    public RiseIntegrals(Study study)
    {
        fields = study.Fields;
        theory = new(study.Coefficients);
        fitter = new(theory, mayJump: true);
    }

    /// <summary>Along the straight line between two points of <see cref="SpaceTime"/>.</summary>
    /// <param name="from">The start.</param>
    /// <param name="to">The end.</param>
    /// <param name="cuts">Shares of the way, in order, between which the fields are likely to be smooth.</param>
    public Rise InArena(double[] from, double[] to, IEnumerable<double> cuts) =>
        Along(share => fields.At(Between(from, to, share)), [0, .. cuts, 1], AcrossGap);

    /// <summary>Along the straight ramp between two sets of values of the fields.</summary>
    public Rise OverRamp(double[] from, double[] to) => Along(share => Between(from, to, share), [0, 1], OverChord);

    private static double[] Between(double[] from, double[] to, double share) =>
        [.. from.Zip(to, (start, end) => share >= 1 ? end : start + share * (end - start))];

    private Rise Along(Func<double, double[]> fieldsAt, List<double> edges, Func<double[], double[], Rise> bridge)
    {
        Rise total = default;
        double reached = 0;
        foreach (var piece in fitter.Along(share => theory.WeightsAt(fieldsAt(share)), edges))
        {
            total += bridge(fieldsAt(reached), fieldsAt(piece.Span.Low));
            total += new Rise(piece.PotentialAtHighEnd, piece.Error);
            reached = piece.Span.High;
        }
        return total + bridge(fieldsAt(reached), fieldsAt(1));
    }

    private Rise AcrossGap(double[] before, double[] after)
    {
        bool Jumps(int k) => Math.Abs(after[k] - before[k]) > JumpShare * fields.All[k].InitialRange.Width;
        return Enumerable.Range(0, fields.Count).Any(Jumps) ? OverRamp(before, after) : OverChord(before, after);
    }

    private Rise OverChord(double[] before, double[] after) =>
        new(fitter.Rise(new Chord(theory.WeightsAt(before), theory.WeightsAt(after))), Error: 0);
}

namespace MarkovianRobots;

/// <summary>
/// A robot's reduced density exp Φ(c) over one stretch of its field's values, and the inverse of that. Of the stretches
/// on which Φ is continuous and only rises or only falls, it is the one with the largest contrast. On any other kind of
/// stretch, a smooth density would need a field with jumps.
/// </summary>
internal sealed class ToneCurve
{
    /// <summary>A change of Φ below this is none. It is well above the error of the potential's table.</summary>
    private const double Level = 1e-8;

    /// <summary>A change of Φ above this, between values of c that rounding barely parts, is a jump.</summary>
    private const double LeastJump = 1e-3;

    /// <summary>A value of the field below this share of the stretch is what the searches leave of zero.</summary>
    private const double Noise = 1e-10;

    /// <summary>Halvings of a bracket, which leave 1e-12 of it.</summary>
    private const int Halvings = 40;

    private readonly Potential potential;

    /// <summary>The stretch's samples, from the sparsest density to the densest.</summary>
    private readonly Sample[] samples;
    private readonly double[] potentials;

    /// <param name="potential">Φ.</param>
    /// <param name="range">The values of the field that it covers.</param>
    public ToneCurve(Potential potential, Interval range)
    {
        this.potential = potential;
        double[] places = [.. potential.Samples.Append(range.Low).Append(range.High).Distinct().Order()];
        var parts = ContinuousParts([.. places.Select(SampleAt)]);
        var rising = parts.Concat(parts.Select(part => Enumerable.Reverse(part).ToList())).SelectMany(RisingRuns);

        samples = [.. rising.MaxBy(Rise)!];
        potentials = Array.ConvertAll(samples, sample => sample.Potential);
        var all = parts.SelectMany(part => part).Select(sample => sample.Potential).ToList();
        double totalVariation = all.Zip(all.Skip(1), (one, next) => Math.Abs(next - one)).Sum();
        TurnsOrJumps = totalVariation > LogContrast + LeastJump;
    }

    /// <summary>The logarithm of the largest contrast that the stretch gives.</summary>
    public double LogContrast => potentials[^1] - potentials[0];

    /// <summary>Whether the density does not depend on the field, but for jumps.</summary>
    public bool IsFlat => LogContrast <= Level;

    /// <summary>Whether Φ turns or jumps within the range, so that the stretch is only a part of it.</summary>
    public bool TurnsOrJumps { get; }

    /// <summary>The values of the field in the stretch.</summary>
    public Interval Stretch => Between(samples[0].Field, samples[^1].Field);

    /// <summary>Whether robots gather where the field is high.</summary>
    public bool GathersUp => samples[^1].Field > samples[0].Field;

    /// <summary>Whether 1/P is a straight line in the field, as it is for P ∝ 1/v with a linear speed.</summary>
    public bool IsReciprocalLine
    {
        get
        {
            double Reciprocal(Sample sample) => Math.Exp(potentials[0] - sample.Potential);
            double slope = (Reciprocal(samples[^1]) - 1) / (samples[^1].Field - samples[0].Field);
            double OnLine(Sample sample) => 1 + slope * (sample.Field - samples[0].Field);
            return Array.TrueForAll(samples, sample => Math.Abs(OnLine(sample) / Reciprocal(sample) - 1) <= Level);
        }
    }

    /// <summary>The value of the field at which ln P lies so far above its least value on the stretch.</summary>
    public double FieldFor(double rise)
    {
        double wanted = potentials[0] + rise;
        int found = Array.BinarySearch(potentials, wanted);
        if (found >= 0)
            return samples[found].Field;

        int above = ~found;
        if (above == 0 || above == samples.Length)
            return samples[Math.Min(above, samples.Length - 1)].Field;
        return Bisect(samples[above - 1].Field, samples[above].Field, field => potential.At(field) > wanted);
    }

    /// <summary>
    /// A value in the field's unit, or zero if it differs from that only by the error of the searches.
    /// </summary>
    public double WithoutNoise(double value) => Math.Abs(value) < Noise * Stretch.Width ? 0 : value;

    /// <summary>
    /// Fixes the free constant: the rise of the sparsest place, for which a density of some contrast leaves as much of
    /// the stretch unused at one end as at the other.
    /// </summary>
    public double CentredRise(double logContrast)
    {
        double RoomBelow(double rise) => Math.Abs(FieldFor(rise) - samples[0].Field);
        double RoomAbove(double rise) => Math.Abs(samples[^1].Field - FieldFor(rise + logContrast));
        double spare = LogContrast - logContrast;
        return spare > Level ? Bisect(0, spare, rise => RoomBelow(rise) > RoomAbove(rise)) : 0;
    }

    /// <summary>The values of the field that a density uses, from the rise of its sparsest place upward.</summary>
    public Interval FieldsFor(double rise, double logContrast) => Between(FieldFor(rise), FieldFor(rise + logContrast));

    /// <summary>The density at each of some values of the field, as a multiple of the least on the stretch.</summary>
    public double[] DensitiesAt(double[] fields) =>
        Array.ConvertAll(fields, field => Math.Exp(potential.At(field) - potentials[0]));

    private static Interval Between(double one, double other) => new(Math.Min(one, other), Math.Max(one, other));

    private static double Rise(List<Sample> run) => run[^1].Potential - run[0].Potential;

    /// <summary>The place between two ends at which a condition, false at the first, becomes true.</summary>
    private static double Bisect(double before, double after, Func<double, bool> isPast)
    {
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (before + after) / 2;
            if (isPast(middle))
                after = middle;
            else
                before = middle;
        }
        return (before + after) / 2;
    }

    /// <summary>The runs along which Φ never falls. Of samples that are level, as on a plateau, one is kept.</summary>
    private static IEnumerable<List<Sample>> RisingRuns(List<Sample> part)
    {
        List<Sample> run = [part[0]];
        foreach (var sample in part.Skip(1))
        {
            double change = sample.Potential - run[^1].Potential;
            if (change > Level)
            {
                run.Add(sample);
            }
            else if (change < -Level || run.Count == 1)
            {
                yield return run;
                run = [sample];
            }
        }
        yield return run;
    }

    private Sample SampleAt(double field) => new(field, potential.At(field));

    /// <summary>The samples in order, parted at each jump of Φ, and with one more on either side of it.</summary>
    private List<List<Sample>> ContinuousParts(Sample[] inOrder)
    {
        List<List<Sample>> parts =
        [
            [inOrder[0]],
        ];
        foreach (var next in inOrder.Skip(1))
        {
            if (potential.HasJumps && JumpBetween(parts[^1][^1], next) is var (below, above))
            {
                parts[^1].Add(below);
                parts.Add([above]);
            }
            parts[^1].Add(next);
        }
        return parts;
    }

    /// <summary>Follows the half with the larger change. Only a jump keeps its change to the end.</summary>
    private (Sample Below, Sample Above)? JumpBetween(Sample below, Sample above)
    {
        static double Change(Sample one, Sample other) => Math.Abs(other.Potential - one.Potential);

        // Half the usual halvings keep both samples clear of the jump, whatever the rounding of a designed field.
        for (int halving = 0; halving < Halvings / 2; halving++)
        {
            var middle = SampleAt((below.Field + above.Field) / 2);
            if (Change(below, middle) > Change(middle, above))
                above = middle;
            else
                below = middle;
        }
        return Change(below, above) > LeastJump ? (below, above) : null;
    }

    private readonly record struct Sample(double Field, double Potential);
}

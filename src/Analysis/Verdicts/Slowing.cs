namespace MarkovianRobots;

/// <summary>
/// How robots slow down towards a place where they stop. The density there goes as one over the mean speed Σ v·V, which
/// falls with the speeds v, and with the share V of the states that still move.
/// </summary>
internal sealed class Slowing
{
    // Distances are shares of the arena, or of a field's range. These are empirical.
    private const double FirstDistance = 2e-5;
    private const double DistanceRatio = 10;

    /// <summary>A thousand times the rounding of a place.</summary>
    private const double LeastDistance = 1e-13;

    /// <summary>The same for a delegate, whose zero is found only to a few parts in 1e12.</summary>
    private const double LeastSampledDistance = 1e-9;

    /// <summary>Rounding may change a value by this share, which moves a power by far less than its margin.</summary>
    private const double MostRounding = 1e-4;

    /// <summary>What is left of the mean speed at the place that was found may be this share of it nearby.</summary>
    private const double MostResidue = 1e-3;

    /// <summary>Below this, a product of small rates may have underflowed.</summary>
    private const double LeastMeanSpeed = 1e-200;

    private readonly Coefficients coefficients;
    private readonly double topSpeed;
    private readonly Func<double[], double[]> fieldsAt;

    /// <summary>The speeds and the rates that vanish somewhere, in the variables.</summary>
    private readonly Term[] terms;

    private Slowing(
        Study study,
        Exposure exposure,
        string[] variables,
        Func<Formula, Formula> inVariables,
        Func<double[], double[]> fieldsAt
    )
    {
        coefficients = study.Coefficients;
        topSpeed = exposure.TopSpeed;
        this.fieldsAt = fieldsAt;
        var vanishing = coefficients
            .Speeds.Concat(study.Chain.Transitions.Select(transition => transition.Rate))
            .Zip([.. exposure.Speeds, .. exposure.Rates], (formula, range) => (Formula: formula, Range: range))
            .Where(each => LocalStructures.VanishesSomewhere(each.Range))
            .Distinct();
        terms = [.. vanishing.Select(each => new Term(inVariables(each.Formula), variables, each.Range.High))];
    }

    /// <summary>For points of <see cref="SpaceTime"/>.</summary>
    public static Slowing InSpace(Study study, Exposure exposure) =>
        new(study, exposure, SpaceTime.Variables, study.Fields.InSpace, point => study.Fields.At(point));

    /// <summary>For points that are values of the fields.</summary>
    public static Slowing InFields(Study study, Exposure exposure) =>
        new(study, exposure, study.Fields.Names, formula => formula, fields => fields);

    /// <summary>The place of a formula's least value in a box, to the last digit.</summary>
    public static double[] Pinpoint(Extremes extremes, Interval[] box) => extremes.Smallest(box, precision: 0).Point;

    /// <summary>Σ v·V; where V depends on the start, the speed of the slowest state.</summary>
    public double MeanSpeedAt(double[] point)
    {
        var local = CoefficientsAt(point);
        double mean = local.MeanSpeed();
        return double.IsNaN(mean) ? local.Speeds.Min() : mean;
    }

    /// <summary>The least distance from a place at which the mean speed is still clear of rounding.</summary>
    /// <param name="place">Where robots stop.</param>
    /// <param name="pointsAt">The points at a distance from it.</param>
    public double NearestDistance(double[] place, Func<double, IEnumerable<double[]>> pointsAt)
    {
        double leastSpeed = Math.Max(LeastMeanSpeed, MeanSpeedAt(place) / MostResidue);
        bool IsClear(double[] point) => MeanSpeedAt(point) > leastSpeed && terms.All(term => term.IsClearAt(point));

        double least = terms.Any(term => term.IsSampled) ? LeastSampledDistance : LeastDistance;
        double distance = FirstDistance;
        while (distance / DistanceRatio >= least && pointsAt(distance / DistanceRatio).All(IsClear))
            distance /= DistanceRatio;
        return distance;
    }

    /// <summary>The approach to a place along a straight line.</summary>
    /// <param name="place">Where robots stop.</param>
    /// <param name="outward">The step away from it that counts as the distance one.</param>
    public Approach Towards(double[] place, double[] outward)
    {
        double[] PointAt(double distance) => [.. place.Zip(outward, (from, step) => from + distance * step)];

        double nearest = NearestDistance(place, distance => [PointAt(distance)]);
        var meanSpeed = VanishingPower.Of(distance => MeanSpeedAt(PointAt(distance)), nearest);
        return new(
            coefficients.Chain,
            meanSpeed,
            nearest * Math.Sqrt(outward.Sum(step => step * step)),
            topSpeed,
            CoefficientsAt(PointAt(nearest)),
            CoefficientsAt(PointAt(2 * nearest))
        );
    }

    /// <summary>The approaches to a place along an axis, from each side that is in the arena.</summary>
    public IEnumerable<Approach> FromBothSides(double[] place, int axis, Interval range)
    {
        foreach (double step in new[] { -range.Width, range.Width })
        {
            var outward = new double[place.Length];
            outward[axis] = step;
            if (range.Contains(place[axis] + 2 * FirstDistance * step))
                yield return Towards(place, outward);
        }
    }

    private LocalCoefficients CoefficientsAt(double[] point) => coefficients.At(fieldsAt(point));

    /// <summary>A speed or a rate, with its largest value.</summary>
    private sealed class Term(Formula formula, string[] variables, double top)
    {
        private readonly Tape tape = new([formula], variables);

        public bool IsSampled => formula.IsSampled;

        public bool IsClearAt(double[] point)
        {
            double value = tape.Evaluate(point);
            double hidden = value > 0 && formula.Has(Operation.External) ? Rounding.HiddenShare * top : 0;
            return Math.Max(hidden, Rounding.Error(formula, variables, point)) <= MostRounding * value;
        }
    }
}

namespace MarkovianRobots;

/// <summary>
/// Finds a formula's extremes over a box by branch and bound, so that no peak is too narrow to be seen. The box is
/// halved again and again, and a part is dropped once interval arithmetic shows that it holds nothing better than the
/// best value met. See Hansen and Walster, Global Optimization Using Interval Analysis (2004).
/// </summary>
/// <remarks>
/// A box has one range for each variable. A precision is a share of the largest magnitude met. Every search has a
/// budget, and may end short of its precision; <see cref="Extreme.Bound"/> holds even then.
/// </remarks>
internal sealed partial class Extremes
{
    private const double DefaultPrecision = 1e-12;

    // The budget is empirical. It is so many steps of the tape, within limits on the number of parts that are split.
    private const int StepsAlongOneAxis = 200_000;
    private const int StepsAlongSeveralAxes = 1_000_000;
    private const int FewestSplits = 400;
    private const int MostSplits = 20_000;

    /// <summary>A range below this share of its axis or of its own magnitude is down to rounding.</summary>
    private const double NarrowestShare = 1e-15;

    /// <summary>The two ends and the middle.</summary>
    private const int CoarsePointsPerAxis = 3;

    private readonly Formula formula;
    private readonly string[] variables;
    private readonly Tape tape;
    private Tape? tapeWithSlopes;

    public Extremes(Formula formula, params string[] variables)
    {
        this.formula = formula;
        this.variables = variables;
        tape = new Tape([formula], variables);
    }

    /// <summary>The formula, followed by its slope along each axis.</summary>
    private Tape TapeWithSlopes => tapeWithSlopes ??= new Tape([formula, .. variables.Select(SlopeAlong)], variables);

    /// <summary>The two halves of a box along an axis, the lower first.</summary>
    public static Interval[][] Halves(Interval[] box, int axis)
    {
        Interval[] lower = [.. box];
        Interval[] upper = [.. box];
        lower[axis] = box[axis].LowerHalf;
        upper[axis] = box[axis].UpperHalf;
        return [lower, upper];
    }

    /// <summary>
    /// The range of the values met. The true range exceeds it by at most the precision, if the budget was enough.
    /// </summary>
    public Interval Range(Interval[] box, double precision = DefaultPrecision) =>
        new(Smallest(box, precision).Value, Largest(box, precision).Value);

    public Extreme Largest(Interval[] box, double precision = DefaultPrecision) =>
        new Search(this, box, sign: 1, precision).Run();

    public Extreme Smallest(Interval[] box, double precision = DefaultPrecision) =>
        new Search(this, box, sign: -1, precision).Run();

    /// <summary>Whether a short search finds a point where the magnitude of the value exceeds a limit.</summary>
    public bool Exceeds(Interval[] box, double limit)
    {
        if (tape.Bounds(box).Magnitude <= limit)
            return false;
        return new Search(this, box, sign: 1, precision: 0, threshold: limit).Run().Value > limit
            || new Search(this, box, sign: -1, precision: 0, threshold: limit).Run().Value < -limit;
    }

    // As fine a grid as is quick: from 16,000 points along one axis to 400,000 in four.
    private static int FinePointsPerAxis(int axes) =>
        axes switch
        {
            1 => 16385,
            2 => 513,
            3 => 65,
            _ => 25,
        };

    private Formula SlopeAlong(string variable) => Derivatives.Of(formula, variable, impulses: true);

    /// <summary>How many parts a search may split.</summary>
    private int Budget(Interval[] box)
    {
        bool hasSeveralAxes = box.Count(range => range.Width > 0) > 1;
        int steps = hasSeveralAxes ? StepsAlongSeveralAxes : StepsAlongOneAxis;
        return Math.Clamp(steps / tape.Slots, FewestSplits, MostSplits);
    }

    /// <summary>Where a search looks first: corners, faces and centre; or, for a delegate, a fine grid.</summary>
    private IEnumerable<double[]> FirstSamples(Interval[] box)
    {
        int[] axes = new VariableBox(variables, box).VaryingAxes(formula);
        int pointsPerAxis = formula.IsSampled ? FinePointsPerAxis(axes.Length) : CoarsePointsPerAxis;
        double points = Math.Pow(pointsPerAxis, axes.Length);
        for (int index = 0; index < points; index++)
        {
            double[] point = VariableBox.CentreOf(box);
            int digits = index;
            foreach (int axis in axes)
            {
                point[axis] = box[axis].GridPoint(digits % pointsPerAxis, pointsPerAxis);
                digits /= pointsPerAxis;
            }
            yield return point;
        }
    }

    /// <summary>The axis that adds most to a part's bound, or among equals the relatively widest.</summary>
    /// <param name="part">The part that is to be split.</param>
    /// <param name="box">The whole box.</param>
    /// <param name="slopes">Bounds on the slope along each axis; empty to go by width alone.</param>
    /// <returns>The axis, or −1 if none can be split.</returns>
    private int AxisToSplit(Interval[] part, Interval[] box, ReadOnlySpan<Interval> slopes)
    {
        int chosen = -1;
        (double Change, double RelativeWidth) largest = (-1, 0);
        for (int axis = 0; axis < part.Length; axis++)
        {
            double width = part[axis].Width;
            double narrowest = NarrowestShare * Math.Max(box[axis].Width, part[axis].Magnitude);
            if (!(width > narrowest) || !formula.DependsOn(variables[axis]))
                continue;

            double change = slopes.IsEmpty ? 0 : slopes[axis].Magnitude * width;
            var measure = (change, width / box[axis].Width);
            if (measure.CompareTo(largest) > 0)
            {
                chosen = axis;
                largest = measure;
            }
        }
        return chosen;
    }
}

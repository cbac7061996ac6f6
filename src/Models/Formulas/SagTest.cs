namespace MarkovianRobots;

/// <summary>
/// Tells whether a formula f curves too much over a cell of one axis, anywhere along the other axes. Its sag is its
/// largest distance from the chord between the cell's ends. Over a cell of width h, that is at most h²·max|f″|/8, the
/// error of linear interpolation. Where f″ is not to be had, the sag is sampled.
/// </summary>
internal sealed class SagTest
{
    /// <summary>
    /// If the formula varies along other axes too, a cell below this share of its axis is halved only for a sag that
    /// samples confirm. Empirical.
    /// </summary>
    private const double NarrowShare = 1e-5;

    // The numbers of probes are empirical. They are spaced by the whole axis, not by the cell, so that a wide cell is
    // searched as closely as a narrow one.
    private const int FewestProbes = 9;
    private const int ProbesOfOnlyLine = 16384;
    private const int ProbesOfEachLine = 256;

    /// <summary>Probes stay this share of a cell inside its ends, where the formula may jump.</summary>
    private const double Inset = 1e-9;

    private readonly Tape tape;
    private readonly Extremes? curvature;
    private readonly Extremes? slope;
    private readonly VariableBox box;
    private readonly int axis;
    private readonly int[] otherAxes;
    private readonly double allowedSag;

    /// <param name="formula">f.</param>
    /// <param name="curvature">f″ along the axis; null if f holds a table or a delegate.</param>
    /// <param name="box">The ranges of the variables.</param>
    /// <param name="axis">The axis of the cells.</param>
    /// <param name="allowedSag">The largest sag that passes, in the unit of f.</param>
    public SagTest(Formula formula, Formula? curvature, VariableBox box, int axis, double allowedSag)
    {
        tape = new Tape([formula], box.Variables);
        this.curvature = curvature is null ? null : new Extremes(curvature, box.Variables);
        this.box = box;
        this.axis = axis;
        otherAxes = Array.FindAll(box.VaryingAxes(formula), other => other != axis);
        if (curvature is not null && otherAxes.Length > 0)
            slope = new(formula.Derivative(box.Variables[axis]), box.Variables);
        this.allowedSag = allowedSag;
    }

    /// <summary>The lines of probes that lie side by side along each other axis.</summary>
    private int LinesPerAxis =>
        otherAxes.Length switch
        {
            0 => 1,
            1 => 129,
            2 => 25,
            _ => 9,
        };

    public bool SagsTooFar(Interval cell)
    {
        if (curvature is null)
            return SampledSag(cell) > allowedSag;

        // The sag is also at most the range, which matters beside a cusp.
        var slab = box.Slab(axis, cell);
        if (!(tape.Bounds(slab).Width > allowedSag))
            return false;

        double allowedCurvature = 8 * allowedSag / (cell.Width * cell.Width);
        if (!curvature.Exceeds(slab, allowedCurvature))
            return false;

        // Across other axes the range says little. But the sag is at most half the width times the steepest slope,
        // which matters at the tip of a cone.
        if (slope?.Exceeds(slab, 2 * allowedSag / cell.Width) == false)
            return false;
        if (otherAxes.Length == 0 || cell.Width > NarrowShare * box[axis].Width)
            return true;
        return SampledSag(cell) > allowedSag;
    }

    private static double SagOf(double[] values)
    {
        int last = values.Length - 1;
        double rise = values[last] - values[0];
        double sag = 0;
        for (int i = 1; i < last; i++)
            sag = Math.Max(sag, Math.Abs(values[i] - values[0] - rise * i / last));
        return sag;
    }

    // The largest sag on a bundle of lines through the cell, which is spread evenly over the other axes.
    private double SampledSag(Interval cell)
    {
        double[] probes = Probes(cell);
        double[][] coordinates = Array.ConvertAll(box.Ranges, range => new[] { range.Middle });
        coordinates[axis] = probes;
        var values = new double[probes.Length];
        double[][] results = [values];

        int linesPerAxis = LinesPerAxis;
        double lines = Math.Pow(linesPerAxis, otherAxes.Length);
        double sag = 0;
        for (int line = 0; line < lines; line++)
        {
            int digits = line;
            foreach (int other in otherAxes)
            {
                coordinates[other][0] = box[other].GridPoint(digits % linesPerAxis, linesPerAxis);
                digits /= linesPerAxis;
            }
            tape.Evaluate(probes.Length, coordinates, results);
            sag = Math.Max(sag, SagOf(values));
        }
        return sag;
    }

    private double[] Probes(Interval cell)
    {
        int probesOfWholeAxis = otherAxes.Length == 0 ? ProbesOfOnlyLine : ProbesOfEachLine;
        int count = FewestProbes + (int)(probesOfWholeAxis * cell.Width / box[axis].Width);
        var probes = new double[count];
        for (int i = 0; i < count; i++)
            probes[i] = cell.At(Math.Clamp(i / (count - 1.0), Inset, 1 - Inset));
        return probes;
    }
}

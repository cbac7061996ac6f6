namespace MarkovianRobots;

// The search for a point without a value. Parts that interval arithmetic cannot vouch for are halved, and tried at
// their centres.
internal sealed partial class Extremes
{
    // The test for a pole is empirical: the value there is so many times those at two distances, in shares of the box.
    private const double PoleGrowth = 1.5;
    private const double NearPole = 1e-7;
    private const double FartherFromPole = 1e-5;

    /// <summary>A point where the formula is not finite or has a pole; null if the search finds none.</summary>
    public double[]? Undefined(Interval[] box)
    {
        foreach (double[] point in FirstSamples(box))
        {
            if (!IsFiniteAt(point))
                return point;
        }
        return formula.IsSampled ? null : UndefinedByHalving(box);
    }

    private double[]? UndefinedByHalving(Interval[] box)
    {
        // A part's priority is its depth in the first half of the search, and minus its depth in the second. So the
        // widest go first, and then the narrowest: a region without values is met early, and a pole after a dive.
        var open = new PriorityQueue<Interval[], int>([(box, 0)]);
        var values = new Interval[1];
        int budget = Budget(box);
        for (int visit = 0; visit < budget && open.TryDequeue(out var part, out int priority); visit++)
        {
            bool mayBeUndefined = tape.Bounds(part, values);
            bool isBounded = double.IsFinite(values[0].Width);
            if (!mayBeUndefined && isBounded)
                continue;

            double[] centre = VariableBox.CentreOf(part);
            if (!IsFiniteAt(centre))
                return centre;

            int axis = AxisToSplit(part, box, slopes: []);
            if (axis < 0)
            {
                if (!isBounded && IsBesidePole(centre, box))
                    return centre;
                continue;
            }

            int depth = Math.Abs(priority) + 1;
            foreach (var half in Halves(part, axis))
                open.Enqueue(half, visit < budget / 2 ? depth : -depth);
        }
        return null;
    }

    private bool IsFiniteAt(double[] point) => double.IsFinite(tape.Evaluate(point));

    // Tells a pole from a removable 0/0: only beside a pole is the value far larger than a little way off.
    private bool IsBesidePole(double[] point, Interval[] box)
    {
        double here = MagnitudeInward(point, box, 0);
        double near = MagnitudeInward(point, box, NearPole);
        double farther = MagnitudeInward(point, box, FartherFromPole);
        return here > PoleGrowth * Math.Max(near, farther);
    }

    // The magnitude of the value after a move towards the middle of the box, by a share of each axis.
    private double MagnitudeInward(double[] point, Interval[] box, double share)
    {
        var moved = new double[point.Length];
        for (int axis = 0; axis < moved.Length; axis++)
        {
            double inward = point[axis] < box[axis].Middle ? share : -share;
            moved[axis] = point[axis] + inward * box[axis].Width;
        }
        return Math.Abs(tape.Evaluate(moved));
    }
}

namespace MarkovianRobots;

/// <summary>The largest value found, where, and a bound that no value exceeds (from samples only, for a delegate).</summary>
internal readonly record struct Extreme(double Value, double[] Point, double Bound);

/// <summary>Finds a formula's extremes over a box by branch and bound, so that no peak is too narrow to be seen.</summary>
internal sealed class Extremes
{
    private readonly Formula formula;
    private readonly string[] variables;
    private readonly Tape value;
    private Tape? withSlopes;

    public Extremes(Formula formula, params string[] variables)
    {
        (this.formula, this.variables) = (formula, variables);
        value = new Tape([formula], variables);
    }

    /// <summary>The range of the values found, which the true range exceeds by at most the precision if the search ended early.</summary>
    public Interval Range(Interval[] box, double precision = 1e-12) =>
        new(Smallest(box, precision).Value, Largest(box, precision).Value);

    public Extreme Largest(Interval[] box, double precision = 1e-12) => Search(box, 1, precision);

    public Extreme Smallest(Interval[] box, double precision = 1e-12) => Search(box, -1, precision);

    /// <summary>A point where the value exceeds the limit in magnitude, if a short search finds one.</summary>
    public bool Exceeds(Interval[] box, double limit) =>
        !(value.Bounds(box).Magnitude <= limit)
        && (Search(box, 1, 0, limit).Value > limit || Search(box, -1, 0, limit).Value < -limit);

    /// <summary>A point where the formula is not finite, or null.</summary>
    public double[]? Undefined(Interval[] box)
    {
        double[]? found = null;
        void Try(double[] point) => found ??= double.IsFinite(value.Evaluate(point)) ? null : point;
        foreach (double[] point in Lattice(box, formula.IsSampled))
            Try(point);
        if (formula.IsSampled)
            return found;

        // Widest first, then narrowest first: a region without values is met early, and a pole at the end of a dive.
        var pending = new PriorityQueue<Interval[], int>([(box, 0)]);
        var bounds = new Interval[1];
        int budget = Budget(box);
        for (int visit = 0; found is null && visit < budget && pending.TryDequeue(out var part, out int depth); visit++)
        {
            if (!value.Bounds(part, bounds) && double.IsFinite(bounds[0].Width))
                continue;
            Try(Centre(part));
            int axis = Widest(part, box, null);
            if (axis < 0 && !double.IsFinite(bounds[0].Width) && Grows(Centre(part), box))
                found ??= Centre(part);
            if (axis < 0)
                continue;
            foreach (var half in Halves(part, axis))
                pending.Enqueue(half, (Math.Abs(depth) + 1) * (visit < budget / 2 ? 1 : -1));
        }
        return found;
    }

    // Tells a pole from a removable 0/0: only beside a pole is the value far larger than a little way off.
    private bool Grows(double[] point, Interval[] box)
    {
        double Away(double share) =>
            Math.Abs(
                value.Evaluate([.. point.Select((at, i) => at + (at < box[i].Middle ? share : -share) * box[i].Width)])
            );
        return Away(0) > 1.5 * Math.Max(Away(1e-7), Away(1e-5));
    }

    private Extreme Search(Interval[] box, int sign, double precision, double? threshold = null)
    {
        double best = double.NegativeInfinity,
            scale = 0,
            unsplittable = double.NegativeInfinity;
        double[] where = Centre(box);
        double Try(double[] point)
        {
            double found = sign * value.Evaluate(point);
            if (found > best)
                (best, where) = (found, point);
            if (double.IsFinite(found))
                scale = Math.Max(scale, Math.Abs(found));
            return found;
        }

        foreach (double[] point in Lattice(box, formula.IsSampled))
            Try(point);
        if (formula.IsSampled)
        {
            // Climb from the best sample to the top of its peak.
            for (double share = 1.0 / 32; share > 1e-9; share *= 0.8)
            {
                for (int move = 0; move < 2 * box.Length; move++)
                {
                    double[] point = [.. where];
                    var side = box[move / 2];
                    point[move / 2] = Math.Clamp(
                        point[move / 2] + (move % 2 == 0 ? share : -share) * side.Width,
                        side.Low,
                        side.High
                    );
                    Try(point);
                }
            }
            return new(sign * best, where, sign * best);
        }

        withSlopes ??= new Tape(
            [formula, .. variables.Select(name => Derivatives.Of(formula, name, impulses: true))],
            variables
        );
        var bounds = new Interval[variables.Length + 1];
        var pending = new PriorityQueue<(Interval[] Part, int Axis), double>();
        double Goal() => threshold ?? best + precision * scale;
        void Consider(Interval[] part)
        {
            bool smooth = !withSlopes.Bounds(part, bounds);
            double reach = 0;
            for (int i = 0; i < part.Length; i++)
            {
                // Where the formula is monotonic its extreme lies on a face.
                var slope = bounds[i + 1];
                if (smooth && (slope.Low >= 0 || slope.High <= 0))
                    part[i] =
                        sign * (slope.Low + slope.High) > 0
                            ? new(part[i].High, part[i].High)
                            : new(part[i].Low, part[i].Low);
                if (part[i].Width > 0)
                    reach += slope.Magnitude * part[i].Width / 2;
            }
            double bound = sign > 0 ? bounds[0].High : -bounds[0].Low,
                centred = Try(Centre(part)) + reach;
            if (smooth && centred < bound)
                bound = centred;
            int axis = Widest(part, box, bounds);
            if (axis < 0 || !(bound > Goal()))
                unsplittable = Math.Max(unsplittable, bound);
            else
                pending.Enqueue((part, axis), -bound);
        }

        Consider([.. box]);
        int budget = threshold is null ? Budget(box) : Budget(box) / 40;
        while (
            budget-- > 0
            && !(best > threshold)
            && pending.TryPeek(out var top, out double priority)
            && -priority > Goal()
        )
        {
            pending.Dequeue();
            foreach (var half in Halves(top.Part, top.Axis))
                Consider(half);
        }
        double open = pending.TryPeek(out _, out double last) ? -last : best;
        return new(sign * best, where, sign * Math.Max(Math.Max(open, unsplittable), best));
    }

    private int Budget(Interval[] box) =>
        Math.Clamp((box.Count(side => side.Width > 0) > 1 ? 1_000_000 : 200_000) / value.Slots, 400, 20_000);

    // Corners, faces and centre; or, for a delegate, as fine a grid as is quick.
    private IEnumerable<double[]> Lattice(Interval[] box, bool fine)
    {
        int[] axes =
        [
            .. Enumerable.Range(0, box.Length).Where(axis => box[axis].Width > 0 && formula.DependsOn(variables[axis])),
        ];
        int each = !fine
            ? 3
            : axes.Length switch
            {
                1 => 16385,
                2 => 513,
                3 => 65,
                _ => 25,
            };
        for (int index = 0; index < Math.Pow(each, axes.Length); index++)
        {
            double[] point = Centre(box);
            for (int i = 0, rest = index; i < axes.Length; i++, rest /= each)
                point[axes[i]] = box[axes[i]].At(rest % each / (each - 1.0));
            yield return point;
        }
    }

    // The axis to split: the one that adds most to the bound, or the relatively widest. Negative if none can be split.
    private int Widest(Interval[] part, Interval[] whole, Interval[]? slopes)
    {
        int chosen = -1;
        (double, double) most = (-1, 0);
        for (int i = 0; i < part.Length; i++)
        {
            if (
                !(part[i].Width > 1e-15 * Math.Max(whole[i].Width, part[i].Magnitude))
                || !formula.DependsOn(variables[i])
            )
                continue;
            var measure = (
                slopes is null ? 0 : slopes[i + 1].Magnitude * part[i].Width,
                part[i].Width / whole[i].Width
            );
            if (measure.CompareTo(most) > 0)
                (chosen, most) = (i, measure);
        }
        return chosen;
    }

    private static double[] Centre(Interval[] box) => Array.ConvertAll(box, side => side.Middle);

    public static Interval[][] Halves(Interval[] box, int axis)
    {
        Interval[] lower = [.. box],
            upper = [.. box];
        (lower[axis], upper[axis]) = (new(box[axis].Low, box[axis].Middle), new(box[axis].Middle, box[axis].High));
        return [lower, upper];
    }
}

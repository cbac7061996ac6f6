namespace MarkovianRobots;

internal sealed partial class Extremes
{
    /// <summary>
    /// One search for the largest height, where the height is the formula times a sign. Over a part with the centre m
    /// and the widths h, it is bounded both by interval arithmetic and by the mean value form
    /// f(m) + Σ max|∂f/∂xᵢ|·hᵢ/2, which is the tighter for small parts.
    /// </summary>
    /// <param name="extremes">The formula and its tapes.</param>
    /// <param name="box">Where to search.</param>
    /// <param name="sign">1 for the formula's largest value, and −1 for its smallest.</param>
    /// <param name="precision">By what share of the largest magnitude a part must promise to beat the best.</param>
    /// <param name="threshold">If given, the search only asks whether any height is above this.</param>
    private sealed class Search(Extremes extremes, Interval[] box, int sign, double precision, double? threshold = null)
    {
        /// <summary>A search with a threshold gets this much less of a budget. Empirical.</summary>
        private const int ShortSearchDivisor = 40;

        // The steps of a climb, as shares of each axis. They are empirical.
        private const double FirstClimbStep = 1.0 / 32;
        private const double LastClimbStep = 1e-9;
        private const double ClimbStepRatio = 0.8;

        /// <summary>The parts that may hold something better. A part's priority is minus its bound.</summary>
        private readonly PriorityQueue<OpenPart, double> open = new();

        /// <summary>Room for the bounds on the formula and on its slopes over one part.</summary>
        private readonly Interval[] bounds = new Interval[extremes.variables.Length + 1];

        private double best = double.NegativeInfinity;
        private double[] bestPoint = VariableBox.CentreOf(box);
        private double largestMagnitude;

        /// <summary>The highest bound of the parts that were dropped.</summary>
        private double droppedBound = double.NegativeInfinity;

        /// <summary>A part is worth splitting only if its bound is above this.</summary>
        private double Goal => threshold ?? best + precision * largestMagnitude;

        public Extreme Run()
        {
            foreach (double[] point in extremes.FirstSamples(box))
                Visit(point);
            if (extremes.formula.IsSampled)
            {
                Climb();
                return new(sign * best, bestPoint, sign * best);
            }

            BranchAndBound();
            double openBound = open.TryPeek(out _, out double priority) ? -priority : best;
            double bound = Math.Max(Math.Max(openBound, droppedBound), best);
            return new(sign * best, bestPoint, sign * bound);
        }

        /// <summary>Gives the height at a point, and remembers it if it is the best so far.</summary>
        private double Visit(double[] point)
        {
            double height = sign * extremes.tape.Evaluate(point);
            if (height > best)
            {
                best = height;
                bestPoint = point;
            }
            if (double.IsFinite(height))
                largestMagnitude = Math.Max(largestMagnitude, Math.Abs(height));
            return height;
        }

        // A delegate has no bounds to go by, so this only climbs from the best sample to the top of its peak.
        private void Climb()
        {
            for (double step = FirstClimbStep; step > LastClimbStep; step *= ClimbStepRatio)
            {
                for (int axis = 0; axis < box.Length; axis++)
                {
                    Visit(BestPointMoved(axis, step));
                    Visit(BestPointMoved(axis, -step));
                }
            }
        }

        private double[] BestPointMoved(int axis, double share)
        {
            var range = box[axis];
            double[] point = [.. bestPoint];
            point[axis] = Math.Clamp(point[axis] + share * range.Width, range.Low, range.High);
            return point;
        }

        private void BranchAndBound()
        {
            Examine([.. box]);
            int budget = extremes.Budget(box);
            if (threshold is not null)
                budget /= ShortSearchDivisor;

            for (int split = 0; split < budget && !IsSettled(); split++)
            {
                var part = open.Dequeue();
                foreach (var half in Halves(part.Ranges, part.AxisToSplit))
                    Examine(half);
            }
        }

        private bool IsSettled()
        {
            if (best > threshold)
                return true;
            bool somePartPromises = open.TryPeek(out _, out double priority) && -priority > Goal;
            return !somePartPromises;
        }

        /// <summary>Narrows a part, bounds it, and then either keeps it open or drops it.</summary>
        private void Examine(Interval[] part)
        {
            bool mayBeUndefined = extremes.TapeWithSlopes.Bounds(part, bounds);
            var values = bounds[0];
            ReadOnlySpan<Interval> slopes = bounds.AsSpan(1);
            if (!mayBeUndefined)
                NarrowToFaces(part, slopes);

            double bound = sign > 0 ? values.High : -values.Low;
            double meanValueBound = Visit(VariableBox.CentreOf(part)) + LargestRise(part, slopes);
            if (!mayBeUndefined && meanValueBound < bound)
                bound = meanValueBound;

            int axis = extremes.AxisToSplit(part, box, slopes);
            if (axis >= 0 && bound > Goal)
                open.Enqueue(new(part, axis), -bound);
            else
                droppedBound = Math.Max(droppedBound, bound);
        }

        // Along an axis on which the formula is monotonic, its extreme lies on a face.
        private void NarrowToFaces(Interval[] part, ReadOnlySpan<Interval> slopes)
        {
            for (int axis = 0; axis < part.Length; axis++)
            {
                var slope = slopes[axis];
                bool isMonotonic = slope.Low >= 0 || slope.High <= 0;
                if (!isMonotonic)
                    continue;
                bool heightRises = sign * (slope.Low + slope.High) > 0;
                part[axis] = Interval.Point(heightRises ? part[axis].High : part[axis].Low);
            }
        }

        // Σ max|∂f/∂xᵢ|·hᵢ/2. An axis without width adds nothing, even if its slope is unbounded.
        private static double LargestRise(Interval[] part, ReadOnlySpan<Interval> slopes)
        {
            double rise = 0;
            for (int axis = 0; axis < part.Length; axis++)
            {
                if (part[axis].Width > 0)
                    rise += slopes[axis].Magnitude * part[axis].Width / 2;
            }
            return rise;
        }

        private readonly record struct OpenPart(Interval[] Ranges, int AxisToSplit);
    }
}

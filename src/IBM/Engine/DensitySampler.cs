namespace MarkovianRobots;

/// <summary>Draws positions from a start density, by rejection.</summary>
/// <remarks>
/// The arena is covered with boxes, each with a bound on the density. A box is picked in proportion to its bound times
/// its volume, and a uniform point in it is kept with the chance density/bound. Boxes are split where they waste most,
/// so that rejection is quick however narrow the density.
/// </remarks>
internal sealed class DensitySampler
{
    /// <summary>The relative tolerance of the search for the density's largest value.</summary>
    private const double PeakTolerance = 1e-3;

    /// <summary>No bound is taken higher than this many times that value. It is empirical.</summary>
    private const double PeakMargin = 1.25;

    /// <summary>The boxes for a density along one axis; along n axes, n² times as many. It is empirical.</summary>
    private const int BoxesOnALine = 500;

    /// <summary>The share by which rounding may lift the density above its bound.</summary>
    private const double AllowedExcess = 1e-9;

    /// <summary>A density that rejects so many points in a row is refused.</summary>
    private const int MostAttempts = 10_000_000;

    private readonly int dimension;
    private readonly Tape density;
    private readonly Box[] boxes;

    /// <summary>The running sum of the boxes' bounds times their volumes.</summary>
    private readonly double[] cumulative;

    public DensitySampler(Formula formula, Domain domain)
    {
        dimension = domain.Dimension;
        density = new Tape([formula], SpaceTime.Variables);
        boxes = Cover(formula, domain.Extent(0));
        cumulative = new double[boxes.Length];
        double sum = 0;
        for (int i = 0; i < boxes.Length; i++)
        {
            sum += boxes[i].Bound * Volume(boxes[i].Sides);
            cumulative[i] = sum;
        }
    }

    /// <summary>Fills x, y and z of a point whose t is zero.</summary>
    public void Draw(ref RandomStream random, Span<double> point)
    {
        for (int attempt = 0; attempt < MostAttempts; attempt++)
        {
            int found = Array.BinarySearch(cumulative, random.Uniform() * cumulative[^1]);
            var box = boxes[found < 0 ? ~found : found];
            for (int axis = 0; axis < SpaceTime.MostAxes; axis++)
                point[axis] = box.Sides[axis].At(random.Uniform());

            double value = density.Evaluate(point);
            bool boundHolds = value <= box.Bound * (1 + AllowedExcess);
            if (!boundHolds)
                break;
            if (random.Uniform() * box.Bound < value)
                return;
        }
        throw new StudyException(
            "The start density is too narrow or too irregular to draw from.",
            "Write it as a formula, or give a start position.",
            "start density"
        );
    }

    private static int[] AxesToSplit(Formula formula)
    {
        bool Matters(int axis) => formula.DependsOn(SpaceTime.AxisNames[axis]);
        return [.. Enumerable.Range(0, SpaceTime.MostAxes).Where(Matters).DefaultIfEmpty(0)];
    }

    /// <summary>Halving towards a jump can leave a box without any width, and so without a volume.</summary>
    private double Volume(Interval[] sides) =>
        sides.Take(dimension).Aggregate(1.0, (volume, side) => volume * side.Width);

    private Box[] Cover(Formula formula, Interval[] whole)
    {
        double peak = new Extremes(formula, SpaceTime.Variables).Largest(whole, PeakTolerance).Value;
        double highestBound = peak * PeakMargin;
        if (formula.IsSampled)
            return [new(whole, highestBound)];

        // The queue gives out its lowest priority first, and so the most wasteful box.
        var byWaste = new PriorityQueue<Box, double>();
        void Add(Interval[] sides)
        {
            var range = density.Bounds(sides);
            double bound = Math.Clamp(range.High, 0, highestBound);
            double waste = (bound - Math.Max(0, range.Low)) * Volume(sides);
            byWaste.Enqueue(new(sides, bound), -waste);
        }

        Add(whole);
        int[] axes = AxesToSplit(formula);
        while (byWaste.Count < BoxesOnALine * axes.Length * axes.Length)
        {
            var sides = byWaste.Dequeue().Sides;
            int widestAxis = axes.MaxBy(axis => sides[axis].Width / whole[axis].Width);
            foreach (var half in Extremes.Halves(sides, widestAxis))
                Add(half);
        }
        return [.. byWaste.UnorderedItems.Select(item => item.Element)];
    }

    /// <summary>A part of the arena, and a bound on the density in it.</summary>
    private readonly record struct Box(Interval[] Sides, double Bound);
}

namespace MarkovianRobots;

/// <summary>
/// The free space in the plane, or in 3D at one height, exactly: the pieces of its edge, and the trapezoids that fill
/// it, in parts that robots can go between.
/// </summary>
/// <remarks>A line sweeps along x. It stops at the ends of the pieces, between which they keep their order.</remarks>
internal sealed class Section
{
    /// <summary>A passage narrower than so many tolerances is closed.</summary>
    private const double ClosedInTolerances = 4;

    private readonly Domain domain;
    private readonly double tolerance;
    private readonly Arrangement arrangement;
    private readonly List<Trapezoid> trapezoids = [];
    private readonly Partition partition = new();

    public Section(Domain domain, ShapeLayout layout, double z)
    {
        this.domain = domain;
        tolerance = layout.Tolerance;
        Height = z;
        arrangement = new(domain, layout, z);
        Pieces = arrangement.Pieces();
        Sweep();
        JoinAcrossSeams();
        Parts = partition.Groups();
    }

    public double Height { get; }

    /// <inheritdoc cref="Arrangement.Pieces"/>
    public WallPiece[] Pieces { get; }

    public IReadOnlyList<Trapezoid> Trapezoids => trapezoids;

    /// <summary>For each trapezoid, the number of its connected part.</summary>
    public int[] Parts { get; }

    public int PartCount => Parts.Length == 0 ? 0 : Parts.Max() + 1;

    /// <summary>The part that holds a point; null if none does.</summary>
    public int? PartAt(PlanePoint point) => TrapezoidAt(point) is { } index ? Parts[index] : null;

    /// <summary>The part that a piece bounds.</summary>
    public int? PartBeside(WallPiece piece) => PartCount == 1 ? 0 : PartAt(arrangement.Beside(piece, side: 1));

    /// <summary>The free area in each of some bins over the plane.</summary>
    public double[] Areas(Binning bins)
    {
        var areas = new double[bins.Total];
        Interval Range(int axis, int bin) => new(bin * bins.Width(axis), (bin + 1) * bins.Width(axis));
        foreach (var trapezoid in trapezoids)
        {
            int first = bins.Locate([trapezoid.AlongX.Low, trapezoid.AlongY.Low]);
            int last = bins.Locate([trapezoid.AlongX.High, trapezoid.AlongY.High]);
            for (int column = bins.Along(first, 0); column <= bins.Along(last, 0); column++)
            {
                for (int row = bins.Along(first, 1); row <= bins.Along(last, 1); row++)
                    areas[column * bins.Counts[1] + row] += trapezoid.AreaIn(Range(0, column), Range(1, row));
            }
        }
        return areas;
    }

    private int? TrapezoidAt(PlanePoint point) =>
        trapezoids.FindIndex(trapezoid => trapezoid.Contains(point)) is >= 0 and var index ? index : null;

    /// <summary>The x at which pieces end, in order. Those that nearly coincide count once.</summary>
    private List<double> Stops()
    {
        List<double> stops = [];
        foreach (double x in Pieces.SelectMany(piece => new[] { piece.From.X, piece.To.X }).Order())
        {
            if (stops.Count == 0 || x > stops[^1] + tolerance)
                stops.Add(x);
        }
        return stops;
    }

    private void Sweep()
    {
        var waiting = new Queue<WallPiece>(Pieces.OrderBy(piece => piece.AlongX.Low));
        List<WallPiece> crossed = [];
        Dictionary<WallPiece, int> openByFloor = new(ReferenceEqualityComparer.Instance);
        foreach (var slab in Interval.Between(Stops()))
        {
            // Every end lies within the tolerance after a stop, and so before this place.
            double x = Math.Max(slab.Middle, slab.Low + tolerance);
            while (waiting.TryPeek(out var next) && next.AlongX.Low <= x)
                crossed.Add(waiting.Dequeue());
            crossed.RemoveAll(piece => piece.AlongX.High <= x);
            openByFloor = Advance(openByFloor, [.. crossed.OrderBy(piece => piece.YAt(x))], slab);
        }
    }

    /// <summary>Carries the trapezoids that are open on through a slab, or begins new ones.</summary>
    /// <param name="before">The trapezoids that reach the slab.</param>
    /// <param name="upwards">The pieces that span it, from the lowest.</param>
    /// <param name="slab">Its range of x.</param>
    private Dictionary<WallPiece, int> Advance(Dictionary<WallPiece, int> before, WallPiece[] upwards, Interval slab)
    {
        Dictionary<WallPiece, int> open = new(ReferenceEqualityComparer.Instance);
        List<int> begun = [];
        foreach (var (floor, ceiling) in upwards.Zip(upwards.Skip(1)))
        {
            if (!floor.IsFloor || ceiling.IsFloor)
                continue;

            if (before.TryGetValue(floor, out int index) && ReferenceEquals(trapezoids[index].Ceiling, ceiling))
            {
                trapezoids[index] = trapezoids[index] with { AlongX = new(trapezoids[index].AlongX.Low, slab.High) };
                before.Remove(floor);
            }
            else
            {
                trapezoids.Add(new(slab, floor, ceiling));
                index = partition.Add();
                begun.Add(index);
            }
            open[floor] = index;
        }

        foreach (int ended in before.Values)
        {
            foreach (int next in begun.Where(next => Adjoin(trapezoids[ended], trapezoids[next], slab.Low)))
                partition.Join(ended, next);
        }
        return open;
    }

    /// <summary>A piece that ends at this stop is taken at its very end, since it may be steep there.</summary>
    private bool Adjoin(Trapezoid left, Trapezoid right, double stop)
    {
        double OnLeft(WallPiece piece) => piece.YAt(piece.AlongX.High <= stop + tolerance ? piece.AlongX.High : stop);
        double OnRight(WallPiece piece) => piece.YAt(stop);

        double top = Math.Min(OnLeft(left.Ceiling), OnRight(right.Ceiling));
        double bottom = Math.Max(OnLeft(left.Floor), OnRight(right.Floor));
        return top - bottom > ClosedInTolerances * tolerance;
    }

    private void JoinAcrossSeams()
    {
        foreach (var seam in Pieces.Where(piece => domain.RuleOf(piece.Wall).Wraps()))
        {
            var beyond = arrangement.Beside(seam, side: -1);
            var (width, height) = (domain.Lengths[0], domain.Lengths[1]);
            var wrapped = new PlanePoint((beyond.X + width) % width, (beyond.Y + height) % height);
            bool isOpen = seam.Length > ClosedInTolerances * tolerance;
            if (
                isOpen
                && TrapezoidAt(arrangement.Beside(seam, side: 1)) is { } here
                && TrapezoidAt(wrapped) is { } there
            )
                partition.Join(here, there);
        }
    }
}

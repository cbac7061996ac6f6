namespace MarkovianRobots;

/// <summary>
/// A point start along one axis of a box with absorbing walls, for the master equation in a static field. Between walls
/// and switches its exits and its late densities are smooth functions of the start, so a wide <see cref="PointKernel"/>
/// reads them as well as a point does, and its robots cast no sharp shadows. The radius goes as √h, so its error goes
/// as h², like the grid's.
/// </summary>
/// <param name="Point">The start's coordinate.</param>
/// <param name="Piece">The range around it that has no wall and no switch.</param>
/// <param name="Room">The largest radius.</param>
internal sealed record BlurredStart(double Point, Interval Piece, double Room)
{
    /// <summary>The radius, over the geometric mean of the start's cell and its room. Empirical.</summary>
    private const double RadiusFactor = 1.5;

    /// <summary>
    /// The coarsest grid has about so many cells in the room, so that the kernel keeps clear of layers.
    /// </summary>
    private const double CellsInRoom = 2;

    /// <summary>A start with less room than this share of the axis lies on a switch or a wall.</summary>
    private const double LeastRoom = 1e-6;

    /// <summary>
    /// Beside a mirror or a seam the kernel is one-sided, and keeps this share of the axis as its room.
    /// </summary>
    private const double RoomAtPlainWall = 0.25;

    /// <summary>A front has faded once it has gone this many times as far as the robots have spread.</summary>
    private const double LeastFlightOverSpread = 10;

    /// <summary>At a time, the room is at most this many standard deviations of the slowest robots' spread.</summary>
    private const double SpreadsInRoom = 2;

    // The cube that is clear of loose switches shrinks in such steps, down to this share of the arena.
    private const double ClearanceStep = 0.7;
    private const double LeastClearance = 0.01;

    /// <summary>The cells that the kernel needs.</summary>
    public GradingTarget Target => new(Point, Room / CellsInRoom, IsExact: true);

    /// <summary>Null if the problem's start is not blurred along an axis of the arena.</summary>
    public static BlurredStart? Along(Problem problem, int axis)
    {
        double smoothWidth = SmoothWidth(problem);
        if (smoothWidth == 0 || problem.Arena.Velocity[axis] != 0 || problem.Start.Point is not { } start)
            return null;

        double length = problem.Arena.Domain.Lengths[axis];
        List<double> switches = problem.Features.Switches(axis);
        double low = switches.Where(place => place <= start[axis]).DefaultIfEmpty(0).Max();
        double high = switches.Where(place => place >= start[axis]).DefaultIfEmpty(length).Min();
        double clearance = Clearance(problem, start);
        if (clearance == 0)
            return null;

        var piece = new Interval(Math.Max(low, start[axis] - clearance), Math.Min(high, start[axis] + clearance));

        double RoomTowards(double end, double wall, GridEdge edge)
        {
            double distance = Math.Abs(end - start[axis]);
            bool isPlain = edge switch
            {
                GridEdge.Mirror or GridEdge.Wrap => problem.Seam(axis).IsSmooth,
                GridEdge.Absorb => false,
            };
            bool hasNoLayer = end == wall && isPlain;
            return hasNoLayer ? Math.Max(distance, RoomAtPlainWall * length) : distance;
        }
        var edges = GridEdges.Of(problem.Arena.Domain, axis);
        double room = Math.Min(RoomTowards(piece.Low, 0, edges.Low), RoomTowards(piece.High, length, edges.High));
        return room > LeastRoom * length ? new(start[axis], piece, Math.Min(room, smoothWidth)) : null;
    }

    public LagrangeNode[] On(Mesh mesh)
    {
        double radius = RadiusFactor * Math.Sqrt(Room * mesh.Widths[mesh.CellHolding(Point)]);
        return PointKernel.Around(mesh, Point, Piece, Math.Min(Room, radius));
    }

    /// <summary>The width within which the answer hardly bends with the start; zero if it may jump.</summary>
    private static double SmoothWidth(Problem problem)
    {
        bool hasOpenBox =
            !problem.IsAlongOneAxis
            && problem.Equation is { Method: Method.Master, Arena.Domain.Absorbs: true, Study.Traps.MayStick: false };
        if (!hasOpenBox || problem.Equation.Changes)
            return 0;
        if (problem.Question == Question.Exit)
            return double.PositiveInfinity;

        // Robots spread least where their runs are shortest, and not at all while they rest.
        var equation = (StudyEquation)problem.Equation;
        var exposure = equation.Diagnosis.Exposure;
        double time = problem.Times[0];
        double slowest = exposure.Speeds.Min(speed => speed.Low);
        double bySwimming = slowest > 0 ? slowest * problem.Scales.JumpLayer / problem.Arena.Dimension : 0;
        double spread = Math.Sqrt(2 * (equation.Study.Coefficients.Diffusivity + bySwimming) * time);
        bool frontHasFaded = exposure.TopSpeed * time > LeastFlightOverSpread * problem.FirstSpread;
        return frontHasFaded ? Math.Min(problem.FirstSpread, SpreadsInRoom * spread) : 0;
    }

    /// <summary>
    /// Half the side of a cube around the start that no loose jump or kink enters; zero if it is tiny.
    /// </summary>
    private static double Clearance(Problem problem, double[] start)
    {
        if (problem.Features is { HasLooseJumps: false, HasLooseKinks: false })
            return double.PositiveInfinity;

        double longest = problem.Bins.Size.Max();
        for (double half = longest / 2; half > LeastClearance * longest; half *= ClearanceStep)
        {
            var cube = problem.Arena.Domain.Extent(0);
            foreach (int axis in problem.Axes)
                cube[axis] = new(Math.Max(0, start[axis] - half), Math.Min(cube[axis].High, start[axis] + half));
            var features = new Features(problem.Equation.Shapes, SpaceTime.Variables, cube);
            if (features is { HasLooseJumps: false, HasLooseKinks: false })
                return half;
        }
        return 0;
    }
}

namespace MarkovianRobots;

/// <summary>
/// Chooses the part of the arena that robots can have reached, and its coarsest elements. Those have faces at the bins'
/// edges and at jumps and kinks, and shrink towards narrow features and layers.
/// </summary>
/// <remarks>The constants are empirical. They decide where refinement starts, not where it stops.</remarks>
internal sealed class WindowPlanner
{
    // Elements across a window: the fewest, and the most that are spent on following the bins.
    private const int FewestForPlaneBins = 8;
    private const int FewestOtherwise = 4;
    private const int MostInPlane = 32;
    private const int MostInSpace = 12;

    /// <summary>A formula may leave its chord over an element by this share of its range.</summary>
    private const double Bend = 0.2;

    /// <summary>The element at an absorbing wall or a jump is this many layers wide.</summary>
    private const double LayersPerElement = 4;

    /// <summary>A face gives way to a jump within this share of an element, since a sliver needs short steps.</summary>
    private const double Sliver = 0.3;

    /// <summary>No reach and no element is a smaller share of the axis, so that rounding keeps faces apart.</summary>
    private const double FinestShare = 1e-6;

    /// <summary>A start density counts as zero below this share of its highest value.</summary>
    private const double Emptiness = 1e-11;

    private const int SupportBisections = 24;

    private readonly Problem problem;
    private readonly Features ofEquation;
    private readonly Features ofStart;

    public WindowPlanner(Problem problem)
    {
        this.problem = problem;
        var domain = problem.Arena.Domain;
        ofEquation = new(problem.Equation.Shapes, SpaceTime.Variables, domain.Extent(problem.Horizon));
        ofStart = new([problem.Start.Density ?? 1], SpaceTime.Variables, domain.Extent(0));
        Support = [.. domain.Axes.Select(SupportAlong)];

        bool JumpsAtSeam(int axis) => problem.Seam(axis).Jump > MeshPlan.SeamJump;
        bool JumpsAcross(int axis) => ofEquation.JumpsAcross(axis) || JumpsAtSeam(axis);
        bool KinksMiss(int axis) =>
            ofEquation.Knots(axis).Count > (Travels(axis) ? 0 : MeshPlan.MostKnots)
            || (Travels(axis) && ofEquation.Switches(axis).Count > 0);

        HasJumpsOnFaces = problem.Axes.Any(JumpsAcross);
        if (ofEquation.HasLooseJumps || problem.Axes.Any(axis => Travels(axis) && JumpsAcross(axis)))
            Smoothness = Smoothness.Broken;
        else if (ofEquation.HasLooseKinks || ofEquation.IsSampled || problem.Axes.Any(KinksMiss))
            Smoothness = Smoothness.Kinked;

        StartCutsElements = ofStart.HasLooseJumps || ofStart.HasLooseKinks || ofStart.IsSampled;
        StartIsSharp =
            problem.Start.Point is not null || ofStart.HasLooseJumps || problem.Axes.Any(ofStart.JumpsAcross);
    }

    /// <summary>By the arena's axis: where robots start.</summary>
    public Interval[] Support { get; }

    /// <summary>What the equation's formulas leave within the elements.</summary>
    public Smoothness Smoothness { get; }

    public bool HasJumpsOnFaces { get; }

    /// <summary>Whether the start density may jump or kink within elements.</summary>
    public bool StartCutsElements { get; }

    /// <summary>Whether the start is a point, or jumps.</summary>
    public bool StartIsSharp { get; }

    /// <summary>The window along each of the problem's axes.</summary>
    /// <param name="reach">How far robots have gone by the last time.</param>
    /// <param name="firstReach">How far they have gone by the first.</param>
    public WindowAxis[] Plan(double reach, double firstReach) =>
        [.. problem.Axes.Select((axis, index) => PlanAxis(axis, problem.Bins.Counts[index], reach, firstReach))];

    private bool Travels(int axis) => problem.Arena.Velocity[axis] != 0;

    private WindowAxis PlanAxis(int axis, int bins, double reach, double firstReach)
    {
        double length = problem.Arena.Domain.Lengths[axis];
        var edges = GridEdges.Of(problem.Arena.Domain, axis);
        reach = Math.Max(reach, FinestShare * length);
        var wanted = new Interval(Support[axis].Low - reach, Support[axis].High + reach);
        if (!edges.IsRing)
            wanted = new(Math.Max(0, wanted.Low), Math.Min(length, wanted.High));

        // The window is rounded outwards to a lattice that has so many steps across the arena.
        double steps = LatticeSteps(axis, bins, Math.Min(1, wanted.Width / length));
        double first = Math.Floor(wanted.Low / length * steps);
        double last = Math.Ceiling(wanted.High / length * steps);
        bool isWhole = last - first >= steps;
        if (isWhole)
            (first, last) = (0, steps);

        var lattice = Enumerable.Range(0, (int)(last - first) + 1).Select(step => (first + step) / steps * length);
        List<double> faces = WithSwitches(axis, [.. lattice], Sliver * length / steps);
        bool IsCut(End end) => !isWhole && (edges.IsRing || (end == End.Low ? first > 0 : last < steps));
        GridEdge EdgeAt(End end) => IsCut(end) ? GridEdge.Mirror : edges.At(end);

        End[] cuts = [.. Enum.GetValues<End>().Where(IsCut)];
        var window = new WindowAxis(axis, length, [.. faces], new(EdgeAt(End.Low), EdgeAt(End.High)), cuts);
        return window with { Faces = Graded(window, Resolved(axis, faces), firstReach) };
    }

    private double LatticeSteps(int axis, int bins, double shareOfArena)
    {
        bool isPlane = problem.Axes.Length == 2;
        double fewest = (isPlane && problem.Bins.Total > 1 ? FewestForPlaneBins : FewestOtherwise) / shareOfArena;
        double most = (isPlane ? MostInPlane : MostInSpace) / shareOfArena;
        if (Travels(axis))
        {
            // A narrow feature passes everywhere.
            double length = problem.Arena.Domain.Lengths[axis];
            List<double> points = ofEquation.Refine(axis, [0, length], Bend, FinestShare);
            double narrowest = points.Zip(points.Skip(1), (low, high) => high - low).Min();
            fewest = Math.Max(fewest, Smoothness == Smoothness.Broken ? 0 : length / narrowest);
        }
        return bins <= most ? bins * Math.Ceiling(fewest / bins) : Math.Ceiling(Math.Max(fewest, most / 2));
    }

    /// <summary>Places of the arena, and on a ring their images, that lie strictly inside some faces.</summary>
    private IEnumerable<double> Inside(int axis, IEnumerable<double> places, List<double> faces)
    {
        double length = problem.Arena.Domain.Lengths[axis];
        var images = places.SelectMany(place => (double[])[place - length, place, place + length]);
        double gap = FinestShare * length;
        return images.Where(image => image > faces[0] + gap && image < faces[^1] - gap);
    }

    private List<double> WithSwitches(int axis, List<double> lattice, double sliver)
    {
        List<double> places = [.. ofStart.Switches(axis)];
        if (!Travels(axis))
        {
            List<double> knots = ofEquation.Knots(axis);
            places.AddRange(ofEquation.Switches(axis));
            places.AddRange(knots.Count <= MeshPlan.MostKnots ? knots : []);
        }
        double length = problem.Arena.Domain.Lengths[axis];
        List<double> faces = [lattice[0], lattice[^1]];
        void AddUnlessNear(double face, double gap)
        {
            if (faces.TrueForAll(other => Math.Abs(face - other) > gap))
                faces.Add(face);
        }

        foreach (double place in Inside(axis, [0, .. places], lattice))
            AddUnlessNear(place, FinestShare * length);
        foreach (double face in lattice)
            AddUnlessNear(face, sliver);
        faces.Sort();
        return faces;
    }

    /// <summary>The faces, with more where the formulas bend. Each image of the arena is taken by itself.</summary>
    private List<double> Resolved(int axis, List<double> faces)
    {
        double length = problem.Arena.Domain.Lengths[axis];
        var features = Travels(axis) ? ofStart : problem.Features;
        List<double> resolved = [faces[0]];
        for (double seam = length * Math.Floor(faces[0] / length); seam < faces[^1]; seam += length)
        {
            List<double> piece = [.. faces.Select(face => Math.Clamp(face - seam, 0, length)).Distinct()];
            resolved.AddRange(features.Refine(axis, piece, Bend, FinestShare).Skip(1).Select(face => face + seam));
        }
        return resolved;
    }

    private double[] Graded(WindowAxis window, List<double> faces, double firstReach)
    {
        int axis = window.Axis;
        double low = faces[0];
        List<GradingTarget> targets = [];
        void Add(IEnumerable<double> places, double size) =>
            targets.AddRange(
                places.Select(place => new GradingTarget(place - low, Math.Max(size, FinestShare * window.ArenaLength)))
            );

        var walls = Enum.GetValues<End>().Where(window.Absorbs).Select(end => end == End.Low ? low : faces[^1]);
        Add(walls, LayersPerElement * Math.Min(problem.Scales.Layer, firstReach));
        Add(Inside(axis, ofStart.Switches(axis, jumpsOnly: true), faces), firstReach);
        if (!Travels(axis))
        {
            double jumpSize = LayersPerElement * problem.Scales.JumpLayer;
            Add(Inside(axis, ofEquation.Switches(axis, jumpsOnly: true), faces), jumpSize);
            if (problem.Seam(axis).Jump > MeshPlan.SeamJump)
                Add(window.Edges.IsRing ? [0, window.ArenaLength] : Inside(axis, [0], faces), jumpSize);
        }
        List<double> graded = MeshGrading.Towards(faces.ConvertAll(face => face - low), targets);
        return [.. graded[..^1].Select(face => face + low), faces[^1]];
    }

    /// <summary>Interval arithmetic proves that next to no robots start outside.</summary>
    private Interval SupportAlong(int axis)
    {
        if (problem.Start.Point is { } point)
            return new(point[axis], point[axis]);

        Interval[] box = problem.Arena.Domain.Extent(0);
        var whole = box[axis];
        if (problem.Start.Density is not { IsSampled: false } density)
            return whole;

        var tape = new Tape([density], SpaceTime.Variables);
        double least = Emptiness * new Extremes(density, SpaceTime.Variables).Largest(box, Bend).Value;
        double EmptyUpTo(double wall, double occupied)
        {
            double empty = wall;
            for (int i = 0; i < SupportBisections; i++)
            {
                double middle = (empty + occupied) / 2;
                box[axis] = new(Math.Min(wall, middle), Math.Max(wall, middle));
                (empty, occupied) = tape.Bounds(box).High <= least ? (middle, occupied) : (empty, middle);
            }
            return empty;
        }
        return new(EmptyUpTo(whole.Low, whole.High), EmptyUpTo(whole.High, whole.Low));
    }
}

namespace MarkovianRobots;

/// <summary>
/// The coarsest graded mesh along one of a problem's axes: a face at every bin edge, jump and kink, small cells where
/// the formulas curve, and cells that shrink towards layers. In a box every cell counts many times over, so its
/// meshes are more sparing than a line's. See "What a tolerance means" in docs/methods.md.
/// </summary>
/// <remarks>The constants are empirical. They decide where refinement starts, not where it stops.</remarks>
/// <param name="problem">The problem.</param>
/// <param name="index">The axis's place among <see cref="Problem.Axes"/>.</param>
internal sealed class MeshPlan(Problem problem, int index)
{
    /// <summary>In a box, only a table with at most this many points along an axis gets a face at each.</summary>
    public const int MostKnots = 40;

    /// <summary>In a box, a formula may leave its chord over a cell by this share of its range.</summary>
    public const double BendInBox = 0.1;

    /// <summary>A larger relative difference across a ring's seam is a jump, and not rounding.</summary>
    public const double SeamJump = 1e-8;

    /// <summary>Where a jump cannot be graded towards, no cell is wider than this many of its layers.</summary>
    public const double JumpLayersPerCell = 3;

    /// <summary>The cell at an absorbing wall of a box, as a share of D0's layer or of the way to the start.</summary>
    private const double CellAtOpenWall = 0.5;

    // The same in shortest runs. Marshak's conditions are nearly right even on wide cells, but the higher orders have
    // thinner layers. With three axes a further halving would double the work.
    private const double RunsAtOpenWallOfPlane = 0.6;
    private const double RunsAtOpenWallOfSpace = 1.25;

    private const double BendOnLine = 0.01;

    /// <summary>A larger relative difference of slopes across a ring's seam is a kink.</summary>
    public const double SeamKink = 0.01;

    /// <summary>A speed is followed down to this share of the top speed.</summary>
    private const double LeastShareOfSpeed = 1e-7;

    private const int FewestCellsInBox = 4;
    private const int FewestCellsOnLine = 16;
    private const double MostCellsForLooseJump = 1e6;

    // The smallest cells that are asked for, as shares of the axis.
    private const double FinestInBox = 1e-7;
    private const double FinestLayerOnLine = 1e-12;
    private const double CellAtStall = 2e-3;
    private const double FinestAtStart = 1e-9;

    /// <summary>Faces closer than this share of the axis differ by rounding, and are one.</summary>
    private const double SameFace = 1e-11;

    private readonly int axis = problem.Axes[index];
    private readonly int bins = problem.Bins.Counts[index];
    private readonly double length = problem.Bins.Size[index];
    private readonly bool inBox = problem.Axes.Length > 1;
    private readonly GridEdges edges = GridEdges.Of(problem.Arena.Domain, problem.Axes[index]);

    /// <summary>The size of the cells at a wall or a jump.</summary>
    private double LayerCell =>
        inBox
            ? Math.Max(2 * problem.Scales.JumpLayer, FinestInBox * length)
            : Math.Max(problem.Scales.Layer, FinestLayerOnLine * length);

    public Mesh Graded()
    {
        List<double> switches = problem.Features.Switches(axis);
        List<double> faces = ResolveFormulas(FirstFaces(switches));
        faces = MeshGrading.Towards(faces, Targets(switches));

        // Bins are fixed in the arena, so in the field's frame their edges are elsewhere at each time.
        if (problem.Arena.Velocity[axis] != 0)
            faces = Merge(faces, problem.Times.SelectMany(BinEdgesInFieldFrame));
        foreach (double start in PointStart())
            faces = WithEqualCellsAround(faces, start);
        return Mesh.Graded([.. faces]);
    }

    /// <summary>In a box, where a speed vanishes without D0, so that the density may have a pole.</summary>
    public IEnumerable<GradingTarget> Stalls()
    {
        if (!inBox || problem.Equation.Study is not { Coefficients: { SpeedsVary: true, Diffusivity: 0 } } study)
            yield break;

        foreach (var (speed, range) in study.Coefficients.Speeds.Zip(study.Until(0).Speeds))
        {
            if (range is not { Low: 0, High: > 0 })
                continue;

            var search = new Extremes(study.Fields.InSpace(speed), SpaceTime.Variables);
            yield return new(search.Smallest(study.Domain.Extent(0)).Point[axis], CellAtStall * length);
        }
    }

    /// <summary>
    /// In a box, the master equation's absorbing walls, and a <see cref="BlurredStart"/> between them. A wall's layer
    /// decides how far beyond it the density would reach zero, and grids that step over it would agree on a wrong
    /// distance.
    /// </summary>
    public IEnumerable<GradingTarget> OpenWalls()
    {
        if (!inBox || problem.Equation.Method != Method.Master)
            return [];

        var walls = problem.Arena.Domain.Walls.Where(wall => wall.Axis == axis && wall.Absorbs);
        List<GradingTarget> targets = [.. walls.Select(problem.Arena.Domain.PositionOf).Select(AtOpenWall)];
        if (BlurredStart.Along(problem, axis) is { } blurred)
            targets.Add(blurred.Target);
        return targets;
    }

    private GradingTarget AtOpenWall(double position)
    {
        var wall = problem.Arena.Domain.Extent(problem.Horizon);
        wall[axis] = new(position, position);
        double run = Math.Max(problem.Scales.JumpLayer, MasterScales.ShortestRunIn(problem.Equation.Study!, wall));
        double runs = problem.Axes.Length == 2 ? RunsAtOpenWallOfPlane : RunsAtOpenWallOfSpace;
        double byLayer = BoxGrid.DiffusesOut(problem) ? CellAtOpenWall * problem.Scales.Layer : runs * run;

        double toStart = problem.Start.Point is { } point ? Math.Abs(point[axis] - position) : length;
        double byRoom = CellAtOpenWall * Math.Min(toStart, length / FewestCellsInBox);
        return new(position, Math.Max(FinestInBox * length, Math.Min(byLayer, byRoom)));
    }

    /// <summary>Faces at the switches, a point start, a table's knots, and even steps that divide the bins.</summary>
    private List<double> FirstFaces(List<double> switches)
    {
        int fewestCells = inBox ? FewestCellsInBox : FewestCellsOnLine;
        int cellsPerBin = (fewestCells - 1 + bins) / bins;
        List<double> wanted = [.. EvenFaces(bins * cellsPerBin)];
        List<double> knots = problem.Features.Knots(axis);
        if (!inBox || knots.Count <= MostKnots)
            wanted.AddRange(knots);
        return Merge([.. switches, .. PointStart()], wanted);
    }

    private List<double> ResolveFormulas(List<double> faces)
    {
        if (inBox)
            return problem.Features.Refine(axis, faces, BendInBox, FinestInBox);

        faces = problem.Features.Refine(axis, faces, BendOnLine);
        faces = ResolveSlowPlaces(faces);
        if (!problem.Features.HasLooseJumps)
            return faces;

        // A jump that moves cannot be graded towards, and needs cells of its layer's size wherever it goes.
        double cells = 1 + length / (JumpLayersPerCell * problem.Scales.JumpLayer);
        return Merge(faces, EvenFaces((int)Math.Min(MostCellsForLooseJump, cells)));
    }

    /// <summary>
    /// Without D0 the density goes as 1/v, so cells shrink with the distance from where a speed is low.
    /// </summary>
    private List<double> ResolveSlowPlaces(List<double> faces)
    {
        if (problem.Equation.Study is not { Coefficients: { SpeedsVary: true, Diffusivity: 0 } } study)
            return faces;

        double least = LeastShareOfSpeed * study.Until(problem.Horizon).TopSpeed;
        var logSpeeds = study.Coefficients.Speeds.Select(speed => Symbols.Log(study.Fields.InSpace(speed) + least));
        var features = new Features(logSpeeds, SpaceTime.Variables, study.Domain.Extent(0));
        return least > 0 ? features.Refine(axis, faces, BendOnLine, FinestLayerOnLine) : faces;
    }

    /// <summary>Where cells must be small: in the layers at switches and at the ends, and at a sharp start.</summary>
    private List<GradingTarget> Targets(List<double> switches)
    {
        List<GradingTarget> targets = [];
        foreach (double position in inBox ? problem.Features.Switches(axis, jumpsOnly: true) : switches)
            targets.Add(new(position, LayerCell));
        if (HasLayerAt(edges.Low))
            targets.Add(new(0, LayerCell));
        if (!edges.IsRing && HasLayerAt(edges.High))
            targets.Add(new(length, LayerCell));
        foreach (double position in SharpPlacesOfStart())
            targets.Add(new(position, StartCell()));

        targets.AddRange(Stalls().Concat(OpenWalls()));

        // A ring's two ends are one seam, so a target at either holds at both.
        if (edges.IsRing)
        {
            foreach (var target in targets.FindAll(target => target.Position == 0 || target.Position == length))
                targets.Add(target with { Position = length - target.Position });
        }
        return targets;
    }

    private bool HasLayerAt(GridEdge edge) =>
        edge switch
        {
            GridEdge.Mirror or GridEdge.Absorb => !inBox,
            GridEdge.Wrap => HasLayerAtSeam(),
        };

    private bool HasLayerAtSeam()
    {
        var (jump, kink) = problem.Seam(axis);
        return jump > SeamJump || (!inBox && kink > SeamKink);
    }

    /// <summary>A point start that needs a face.</summary>
    private List<double> PointStart() =>
        problem.Start.Point is { } point && BlurredStart.Along(problem, axis) is null ? [point[axis]] : [];

    /// <summary>A point start, or the jumps in a starting density, which spread like one.</summary>
    private List<double> SharpPlacesOfStart()
    {
        if (problem.Start.Density is not { } density)
            return PointStart();

        var features = new Features([density], SpaceTime.Variables, problem.Arena.Domain.Extent(0));
        List<double> places = [.. features.Switches(axis, jumpsOnly: true)];

        // The density need not be periodic.
        if (edges.IsRing && !inBox)
            places.Add(0);
        return places;
    }

    /// <summary>The size of the cells at a sharp place of the start.</summary>
    private double StartCell()
    {
        int cellsPerSpread = inBox ? 1 : 2;
        double bySpread = Math.Max(FinestAtStart * length, problem.FirstSpread / cellsPerSpread);
        bool resolvesLayer = problem.Start.Point is not null && !inBox;
        return Math.Min(resolvesLayer ? LayerCell : length, bySpread);
    }

    private IEnumerable<double> BinEdgesInFieldFrame(double time) =>
        EvenFaces(bins).Select(edge => problem.Arena.InFieldFrame(axis, edge, time));

    /// <summary>Equal cells on both sides of a point start, so that it is shared equally.</summary>
    private List<double> WithEqualCellsAround(List<double> faces, double start)
    {
        int face = faces.BinarySearch(start);
        if (face <= 0 || face == faces.Count - 1)
            return faces;
        double width = Math.Min(start - faces[face - 1], faces[face + 1] - start) / 2;
        return Merge(faces, [start - width, start + width]);
    }

    private double[] EvenFaces(int cells) => Mesh.Even(length, cells).Faces;

    /// <summary>The ends and the exact faces, with those of the others that are not within rounding of one.</summary>
    private List<double> Merge(List<double> exact, IEnumerable<double> others)
    {
        List<double> kept = [.. exact.Append(0).Append(length).Distinct().Order()];
        List<double> merged = [.. kept];
        double gap = SameFace * length;
        double lastAdded = 0;
        foreach (double face in others.Order())
        {
            int found = kept.BinarySearch(face);
            if (found >= 0 || face - lastAdded < gap)
                continue;
            int above = ~found;
            if (face - kept[above - 1] < gap || kept[above] - face < gap)
                continue;
            merged.Add(face);
            lastAdded = face;
        }
        merged.Sort();
        return merged;
    }
}

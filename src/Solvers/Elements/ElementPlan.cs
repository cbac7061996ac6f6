namespace MarkovianRobots;

/// <summary>
/// The resolution at each level of an <see cref="ElementLadder"/>. A level has one node more in every element, so that
/// it improves on the one before everywhere; narrower elements; and in a slab more ordinates. Faces lie at every jump,
/// kink and knot, and elements shrink towards layers and towards a sharp start.
/// </summary>
/// <remarks>The constants are empirical. They decide where refinement starts, not where it stops.</remarks>
internal sealed class ElementPlan
{
    public const int Levels = 16;

    private const int FirstNodes = 4;
    private const int FirstElements = 4;

    /// <summary>Each level narrows the elements by this factor.</summary>
    private const double Narrowing = 1.25;

    /// <summary>Without fronts, a higher degree gains more than narrower elements for so many levels.</summary>
    private const int LevelsOfDegreeAlone = 2;

    /// <summary>
    /// A slab with costly ordinates affords few levels, so beside fronts it is narrowed so many ahead.
    /// </summary>
    private const int LeadInSlab = 4;

    /// <summary>With cheap ones, half its ordinates are so many for each node within the fronts' reach.</summary>
    private const double OrdinatesPerSpacing = 0.8;

    /// <summary>That reach is at most so many runs.</summary>
    private const double RunsOfFronts = 4;

    /// <summary>They are at most so many for each node of an element, which keeps their polynomials in range.</summary>
    private const int MostOrdinatesPerNode = 21;

    /// <summary>Nor more for each node than this over the root of the tolerance.</summary>
    private const double OrdinatesForTolerance = 0.15;

    /// <summary>A formula may leave its chord over an element by this share of its range.</summary>
    private const double Bend = 0.3;

    /// <summary>The same for the logarithm of a speed, since the density goes as 1/v.</summary>
    private const double BendOfLogSpeed = 0.05;

    /// <summary>In 1D, the first level's element in a layer is so many layers wide.</summary>
    private const double LayersPerElement = 4;

    /// <summary>Elements grow by this factor away from a layer.</summary>
    private const double GrowthFromLayer = 4;

    /// <summary>Elements grow by this factor away from a sharp start. The first is so many spreads wide.</summary>
    private const double GrowthFromStart = 2;

    /// <summary>A slab's layers hold every scale, down to the grazing runs. Each level goes so much deeper.</summary>
    private const double Deepening = 2;

    /// <summary>With Dr the density goes as the sixth root of the distance from a wall, which needs more.</summary>
    private const double DeepeningWithRotation = 4;

    /// <summary>No element is asked to be narrower than this share of the axis.</summary>
    private const double Finest = 1e-9;

    /// <summary>A face that is only wished for is left out within this share of its element from another.</summary>
    private const double Crowding = 0.4;

    /// <summary>An element that is too wide only by rounding is not split.</summary>
    private const double WidthSlack = 1e-6;

    /// <summary>A slab's ordinates in each half, level by level.</summary>
    private static readonly int[] HalfOrdinates = [2, 4, 6, 8, 11, 14, 18, 23, 29, 36, 45, 56, 70, 88, 110, 138, 172];

    private readonly Problem problem;
    private readonly double tolerance;
    private readonly int axis;
    private readonly double length;
    private readonly GridEdges edges;
    private readonly List<double> layers;
    private readonly List<double> sharpPlaces;

    public ElementPlan(Problem problem, double tolerance)
    {
        this.problem = problem;
        this.tolerance = tolerance;
        axis = problem.Axes[0];
        length = problem.Bins.Size[0];
        edges = GridEdges.Of(problem.Arena.Domain, axis);

        List<double> switches = problem.Features.Switches(axis);
        FixedFaces = [.. switches.Concat(problem.Features.Knots(axis)).Append(0).Append(length).Distinct().Order()];
        bool hasEnds = !edges.IsRing || !problem.Seam(axis).IsSmooth;
        layers = hasEnds ? [0, .. switches, length] : switches;
        sharpPlaces = SharpPlaces();
        IsSmooth = !hasEnds && FixedFaces.Count == 2 && sharpPlaces.Count == 0;
    }

    /// <summary>The ends, and the places where a formula is not smooth.</summary>
    public List<double> FixedFaces { get; }

    /// <summary>Whether this is a ring on which the coefficients and the start are smooth.</summary>
    public bool IsSmooth { get; }

    /// <summary>
    /// D0 and Dr make many ordinates stiff, and a turn that varies needs a row for each pair of them.
    /// </summary>
    public bool AffordsManyOrdinates =>
        !Rotates
        && Study.Coefficients.Diffusivity == 0
        && !Study.Chain.Transitions.Any(transition => transition.Turn.Parameter.Varies);

    private Study Study => problem.Equation.Study!;

    private bool Rotates => !Array.TrueForAll(Study.Coefficients.RotationalDiffusivities, rotation => rotation.Is(0));

    /// <param name="level">The level.</param>
    /// <param name="asked">The problem, with the times that are still wanted.</param>
    /// <param name="fronts">The robots that the grid leaves out.</param>
    public ElementLayout LayoutAt(int level, Problem asked, Fronts fronts)
    {
        bool hasFronts = fronts.Rest >= Roughness.Kinks;
        bool isCostly = Study.Dimension > 1 && (fronts.Generations.CountsTurns || !AffordsManyOrdinates);
        int narrowings = hasFronts ? level + (isCostly ? LeadInSlab : 0) : Math.Max(0, level - LevelsOfDegreeAlone);
        double scale = Math.Pow(Narrowing, -narrowings);
        var mesh = MeshAt(scale, LayerElement(level, scale, hasFronts), SpreadToResolve(asked));
        var basis = GaussBasis.Of(FirstNodes + level);

        // Fronts leave a density that is rough in the heading too.
        int half = Study.Dimension == 1 ? 1 : HalfOrdinates[hasFronts ? level + 1 : level];
        if (Study.Dimension > 1 && hasFronts && !isCostly)
            half = Math.Max(half, OrdinatesThatMerge(level, scale / basis.Count, asked.Horizon));
        return new(asked, mesh, basis, new(Study.Dimension, half), fronts.Generations);
    }

    /// <summary>Halves elements until the formulas, and the logarithms of the speeds, bend little over each.</summary>
    public List<double> Resolving(List<double> faces, double bend)
    {
        faces = problem.Features.Refine(axis, faces, bend, Finest);
        if (Study.Coefficients is not { SpeedsVary: true, Diffusivity: 0 })
            return faces;

        var speeds = Study.Coefficients.Speeds.Where(speed => speed.Varies);
        var logarithms = speeds.Select(speed => Symbols.Log(Study.Fields.InSpace(speed)));
        var features = new Features(logarithms, SpaceTime.Variables, Study.Domain.Extent(problem.Horizon));
        return features.Refine(axis, faces, Math.Min(bend, BendOfLogSpeed), Finest);
    }

    /// <summary>A point start, or where a start density jumps, as it may across a ring's seam.</summary>
    private List<double> SharpPlaces()
    {
        if (problem.Start.Point is { } point)
            return [point[axis]];
        if (problem.Start.Density is not { } density)
            return [];

        var domain = problem.Arena.Domain;
        List<double> places = new Features([density], SpaceTime.Variables, domain.Extent(0)).Switches(axis, true);
        if (!SeamMismatch.Of([density], domain, horizon: 0, axis, lines: 1).IsSmooth)
            places.Add(0);
        return places;
    }

    /// <summary>
    /// Each ordinate has a front of its own. Where these lie closer than the nodes, they merge, and leave
    /// next to no error.
    /// </summary>
    private int OrdinatesThatMerge(int level, double scaleOfNodes, double time)
    {
        double speed = Study.Until(problem.Horizon).TopSpeed;
        double run = Study.Dimension * problem.Scales.Diffusion / speed;
        double reach = Math.Min(speed * time, RunsOfFronts * run);
        double spacing = scaleOfNodes * Math.Min(length / FirstElements, GrowthFromStart * reach);

        // Apart, they leave an error that falls as the square of their number, so a loose tolerance needs fewer.
        double mostPerNode = Math.Min(MostOrdinatesPerNode, OrdinatesForTolerance / Math.Sqrt(tolerance));
        return (int)Math.Min(mostPerNode * (FirstNodes + level), OrdinatesPerSpacing * reach / spacing);
    }

    /// <summary>Without bins, nothing is read nearer to a point than the walls are.</summary>
    private double SpreadToResolve(Problem asked)
    {
        double unseen = problem is { Start.Point: not null, Bins.Total: 1 }
            ? Math.Min(sharpPlaces[0], length - sharpPlaces[0])
            : 0;
        return Math.Max(Finest * length, Math.Max(unseen, asked.FirstSpread));
    }

    /// <summary>
    /// At a mirror a layer only bends the density, so its mass goes as the square of its width. The steps that a sharp
    /// start takes are not shortened for one that is far below the tolerance.
    /// </summary>
    private double NarrowestAt(double place)
    {
        bool isMirror = (place == 0 && edges.IsClosed(End.Low)) || (place == length && edges.IsClosed(End.High));
        bool isSharp = sharpPlaces.Count > 0 && problem.Question == Question.InTime;
        return isMirror && isSharp ? LayersPerElement * Math.Sqrt(tolerance) * length : 0;
    }

    private Mesh MeshAt(double scale, double inLayer, double spread)
    {
        double widest = length / FirstElements;
        double atStart = Math.Min(widest, GrowthFromStart * spread);
        List<double> faces = [.. FixedFaces];
        foreach (double place in sharpPlaces)
        {
            AddUnlessCrowded(faces, place, scale * atStart);
            Grade(faces, place, atStart, GrowthFromStart, widest);
        }
        foreach (double place in layers)
            Grade(faces, place, Math.Max(inLayer, NarrowestAt(place)), GrowthFromLayer, scale * widest);
        faces = Resolving(faces, Bend);

        List<double> split = [0];
        for (int cell = 1; cell < faces.Count; cell++)
        {
            var (from, to) = (faces[cell - 1], faces[cell]);
            double wanted = scale * Math.Clamp(DistanceFromStart(from, to), atStart, widest);
            int parts = Math.Max(1, (int)Math.Ceiling((to - from) / wanted - WidthSlack));
            split.AddRange(Enumerable.Range(1, parts - 1).Select(part => from + (to - from) * part / parts));
            split.Add(to);
        }
        return Mesh.Graded([.. split]);
    }

    private double LayerElement(int level, double scale, bool hasFronts)
    {
        double layer = problem.Scales.Layer;
        if (Study.Dimension == 1 || Study.Coefficients.Diffusivity > 0 || (hasFronts && !Rotates))
            return Math.Max(Finest * length, scale * LayersPerElement * layer);

        double depth = Math.Pow(
            Rotates && Study.Domain.Absorbs && !hasFronts ? DeepeningWithRotation : Deepening,
            -level
        );
        return Math.Max(Finest * length, depth * Math.Min(layer, length));
    }

    private double DistanceFromStart(double from, double to)
    {
        double nearest = double.PositiveInfinity;
        foreach (double place in sharpPlaces)
        {
            double direct = Math.Abs((from + to) / 2 - place);
            nearest = Math.Min(nearest, (edges.IsRing ? Math.Min(direct, length - direct) : direct) - (to - from) / 2);
        }
        return nearest;
    }

    private void Grade(List<double> faces, double place, double first, double growth, double widest)
    {
        for (double distance = first; distance < widest; distance *= growth)
        {
            AddUnlessCrowded(faces, place - distance, distance);
            AddUnlessCrowded(faces, place + distance, distance);
        }
    }

    private void AddUnlessCrowded(List<double> faces, double face, double width)
    {
        if (edges.IsRing)
            face -= Math.Floor(face / length) * length;
        int above = ~faces.BinarySearch(face);
        if (
            above > 0
            && above < faces.Count
            && Math.Min(face - faces[above - 1], faces[above] - face) > Crowding * width
        )
            faces.Insert(above, face);
    }
}

namespace MarkovianRobots;

/// <summary>Projects a problem's start on the polynomials of a <see cref="WindowGrid"/>.</summary>
internal static class WindowStart
{
    /// <summary>The points of a blur lie this many nodes apart. Empirical.</summary>
    private const double NodesPerSpacing = 1.4;

    /// <summary>At even spacings, these weights read a quintic exactly, and miss the wave of two spacings.</summary>
    private static readonly double[] BlurWeights = [1, -6, 15, 44, 15, -6, 1];

    /// <summary>A block of densities for each state. Together they have a mass of one.</summary>
    public static double[][] Densities(WindowGrid grid)
    {
        var equation = (StudyEquation)grid.Problem.Equation;
        var study = equation.Study;
        double[] density = study.Start.Point is { } point ? AtPoint(grid, point) : Projected(grid);
        Vectors.Scale(density, 1 / Vectors.Dot(density, grid.Volumes), density);

        double[][] places = Array.ConvertAll(grid.Axes, axis => axis.Even.Samples(1, bothSides: false).Places);
        double[][] fields = equation.FieldsAt(grid.Nodes, grid.Points(places, time: 0));
        bool isUniform = study.Start is { Point: not null } or { State: not null } || study.Composed.Length == 0;
        double[] someFields = study.Start.Point is null
            ? CoefficientRows.At(fields, 0)
            : study.Arena.FieldsAt(study.Start.Point);
        double[]? commonShares = isUniform ? study.StartingStates(someFields) : null;

        double[][] densities = [.. Enumerable.Range(0, grid.States).Select(_ => new double[grid.Nodes])];
        for (int node = 0; node < grid.Nodes; node++)
        {
            if (density[node] == 0)
                continue;
            double[] shares = commonShares ?? study.StartingStates(CoefficientRows.At(fields, node));
            for (int state = 0; state < shares.Length; state++)
                densities[state][node] = density[node] * shares[state];
        }
        return densities;
    }

    private static double[] AtPoint(WindowGrid grid, double[] point)
    {
        double[] Along(StaggeredAxis axis)
        {
            double place = point[axis.Window.Axis];
            if (grid.Plan.Paths?.Noises > 0 && BlurSpacing(grid, axis.Window, place) is > 0 and var spacing)
                return Blurred(axis, place, spacing);

            // A point on the seam of a whole ring lies on both of its ends.
            bool isOnSeam = axis.Window.Edges.IsRing && (place == 0 || place == axis.Window.ArenaLength);
            double[] places = isOnSeam ? [0, axis.Window.ArenaLength] : [place];
            double[] ones = Array.ConvertAll(places, _ => 1.0);
            return axis.Even.Projection(places, ones).Apply(ones);
        }
        return WindowGrid.Product(Array.ConvertAll(grid.Axes, Along));
    }

    /// <summary>
    /// Behind a front with noise, which paths follow, robots depend smoothly on their start. The shortest waves
    /// of a point add only the elements' errors, so those are left out. The blur shrinks with the level.
    /// </summary>
    private static double[] Blurred(StaggeredAxis axis, double place, double spacing)
    {
        double[] places = [.. BlurWeights.Select((_, i) => place + (i - BlurWeights.Length / 2) * spacing)];
        return axis.Even.Projection(places, Array.ConvertAll(places, _ => 1.0)).Apply(BlurWeights);
    }

    /// <summary>About that of the nodes, but such that the blur keeps clear of walls and jumps.</summary>
    private static double BlurSpacing(WindowGrid grid, WindowAxis window, double place)
    {
        if (grid.Plan.Planner.Smoothness == Smoothness.Broken)
            return 0;

        double[] walls = [0, window.ArenaLength, window.Faces[0], window.Faces[^1]];
        double room = walls.Concat(grid.Problem.Features.Switches(window.Axis)).Min(end => Math.Abs(end - place));
        var elements = Mesh.Graded(window.Faces);
        double width = elements.Widths[elements.CellHolding(place)];
        double widest = room / (BlurWeights.Length / 2) * grid.Plan.LevelOf(0).Nodes;
        return Math.Min(NodesPerSpacing * width, widest) / grid.Plan.LevelOf(grid.Resolution.Level).Nodes;
    }

    // Gauss's rule on parts of each element finds the moments.
    private static double[] Projected(WindowGrid grid)
    {
        var places = new double[grid.Axes.Length][];
        var projections = new SparseAxisMatrix[grid.Axes.Length];
        foreach (var (index, axis) in grid.Axes.Index())
        {
            var rule = GaussBasis.Of(axis.Degree);
            var parts = axis.Mesh.Split(grid.Plan.StartSamplesPerNode);
            places[index] = parts.Points(rule.Nodes);
            projections[index] = axis.Even.Projection(places[index], WindowGrid.Product([parts.Widths, rule.Weights]));
        }
        int count = places.Aggregate(1, (product, along) => product * along.Length);
        return SparseAxisMatrix.ApplyAll(
            projections,
            grid.Problem.StartingDensity(count, grid.Points(places, time: 0))
        );
    }
}

namespace MarkovianRobots;

/// <summary>Projects a problem's start on the polynomials of a <see cref="WindowGrid"/>.</summary>
internal static class WindowStart
{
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
            // A point on the seam of a whole ring lies on both of its ends.
            double place = point[axis.Window.Axis];
            bool isOnSeam = axis.Window.Edges.IsRing && (place == 0 || place == axis.Window.ArenaLength);
            double[] places = isOnSeam ? [0, axis.Window.ArenaLength] : [place];
            double[] ones = Array.ConvertAll(places, _ => 1.0);
            return axis.Even.Projection(places, ones).Apply(ones);
        }
        return WindowGrid.Product(Array.ConvertAll(grid.Axes, Along));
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

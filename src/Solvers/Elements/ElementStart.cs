namespace MarkovianRobots;

/// <summary>Puts a problem's start into the first generation of an <see cref="ElementLine"/>.</summary>
internal static class ElementStart
{
    /// <summary>Writes a mass of one into a state of zeros.</summary>
    public static void Fill(double[] state, Problem problem, ElementLayout layout)
    {
        if (problem.Start.Point is { } point)
            FillPoint(state, problem, layout, point);
        else
            FillDensity(state, problem, layout);
    }

    private static void FillDensity(double[] state, Problem problem, ElementLayout layout)
    {
        double[][] points = problem.Points(0);
        points[problem.Axes[0]] = layout.Positions;
        double[] density = problem.StartingDensity(layout.Points, points);
        double[][] fields = problem.Arena.Fields.Tape.Evaluate(layout.Points, points);
        double mass = Vectors.Dot(density, layout.Lengths);
        for (int point = 0; point < layout.Points; point++)
        {
            if (density[point] == 0 || layout.Lengths[point] == 0)
                continue;

            double[] shares = problem.Equation.Study!.StartingStates(CoefficientRows.At(fields, point));
            for (int index = 0; index < shares.Length * layout.Ordinates.Count; index++)
            {
                var channel = layout.Channels[index];
                double share = shares[channel.State] * layout.Ordinates.Weights[channel.Ordinate];
                layout.Of(state, index)[point] = share * density[point] / mass;
            }
        }
    }

    /// <summary>
    /// A point is projected on its element's polynomials, which keeps its moments up to their degree. From a face,
    /// swimmers start in the element that they head into, and the others in the upper one.
    /// </summary>
    private static void FillPoint(double[] state, Problem problem, ElementLayout layout, double[] point)
    {
        var study = problem.Equation.Study!;
        var mesh = layout.Mesh;
        double position = point[problem.Axes[0]];
        double[] shares = study.StartingStates(problem.Arena.FieldsAt(point));
        int upper = mesh.CellHolding(position);
        for (int index = 0; index < shares.Length * layout.Ordinates.Count; index++)
        {
            var (motifState, ordinate, _) = layout.Channels[index];
            bool headsDown = layout.Ordinates.Cosines[ordinate] < 0 && study.Coefficients.Moves(motifState);
            int element = headsDown && upper > 0 && position == mesh.Faces[upper] ? upper - 1 : upper;
            double[] values = layout.Basis.ValuesAt((position - mesh.Faces[element]) / mesh.Widths[element]);
            double mass = shares[motifState] * layout.Ordinates.Weights[ordinate];
            for (int node = 0; node < layout.Nodes; node++)
                state[layout.At(index, node, element)] =
                    mass * values[node] / layout.Lengths[layout.At(0, node, element)];
        }
    }
}

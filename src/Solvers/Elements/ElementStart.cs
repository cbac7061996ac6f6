namespace MarkovianRobots;

/// <summary>Puts a problem's start into the first generation of an <see cref="ElementLine"/>.</summary>
internal static class ElementStart
{
    /// <summary>Writes a mass of one into a state of zeros. The speeds are by [state][point].</summary>
    public static void Fill(double[] state, Problem problem, ElementLayout layout, double[][] speeds)
    {
        if (problem.Start.Point is not { } point)
        {
            FillDensity(state, problem, layout);
            return;
        }

        double[] shares = problem.Equation.Study!.StartingStates(problem.Arena.FieldsAt(point));
        for (int index = 0; index < shares.Length * layout.Ordinates.Count; index++)
        {
            var channel = layout.Channels[index];
            double mass = shares[channel.State] * layout.Ordinates.Weights[channel.Ordinate];
            AddPoint(state, problem, layout, index, mass);
            if (layout.Generations.Wake is not null)
                FillPattern(state, layout, index, mass, speeds[channel.State]);
        }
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
    /// swimmers start in the element that they head into, and the others half in either.
    /// </summary>
    private static void AddPoint(double[] state, Problem problem, ElementLayout layout, int channel, double mass)
    {
        void Add(int to, int element, double place, double share)
        {
            double[] values = layout.Basis.ValuesAt(place);
            for (int node = 0; node < layout.Nodes; node++)
                state[layout.At(to, node, element)] +=
                    share * mass * values[node] / layout.Lengths[layout.At(0, node, element)];
        }

        var mesh = layout.Mesh;
        double position = problem.Start.Point![problem.Axes[0]];
        int holder = mesh.CellHolding(position);
        var end = position == mesh.Length ? End.High : End.Low;
        double shareBeyond = 0;
        bool isOnFace = position == mesh.Faces[holder] || position == mesh.Length;
        if (isOnFace && new Port(holder, end, channel, IsDensity: false).Opposite(layout) is { } beyond)
        {
            var (motifState, heading) = layout.MemberOf(channel);
            double outwards = (heading > 0) == (end == End.High) ? 1 : 0;
            shareBeyond = problem.Equation.Study!.Coefficients.Moves(motifState) ? outwards : 0.5;
            Add(beyond.Channel, beyond.Element, beyond.End == End.Low ? 0 : 1, shareBeyond);
        }
        Add(channel, holder, (position - mesh.Faces[holder]) / mesh.Widths[holder], 1 - shareBeyond);
    }

    /// <summary>The shape of a wake's pattern is projected too, since its jump may lie within an element.</summary>
    private static void FillPattern(double[] state, ElementLayout layout, int channel, double mass, double[] speeds)
    {
        var wake = layout.Generations.Wake!;
        var convoy = Convoy.Of(layout.MemberOf(channel), wake.Convoys);
        var pattern = layout.Of(
            state,
            layout.IndexOf(layout.Channels[channel] with { Generation = layout.Generations.Pattern!.Value })
        );
        var rule = GaussBasis.Of(layout.Nodes + Wake.Degree / 2);
        var mesh = layout.Mesh;
        for (
            int element = mesh.CellHolding(wake.Support.Low);
            element <= mesh.CellHolding(wake.Support.High);
            element++
        )
        {
            double start = mesh.Faces[element];
            var overlap = new Interval(
                Math.Max(start, wake.Support.Low),
                Math.Min(mesh.Faces[element + 1], wake.Support.High)
            );
            var moments = new double[layout.Nodes];
            foreach (var (share, weight) in rule.Nodes.Zip(rule.Weights))
            {
                double place = overlap.At(share);
                double[] values = layout.Basis.ValuesAt((place - start) / mesh.Widths[element]);
                Vectors.AddScaled(moments, weight * overlap.Width * wake.Shape(place), values);
            }
            for (int node = 0; node < layout.Nodes; node++)
            {
                int point = layout.At(0, node, element);
                pattern[point] =
                    mass * wake.PatternFactor(convoy, speeds[point]) * moments[node] / layout.Lengths[point];
            }
        }
    }
}

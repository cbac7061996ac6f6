namespace MarkovianRobots;

/// <summary>Reads the state of an <see cref="ElementLine"/> in bins, or in cells.</summary>
internal sealed class ElementReading(Problem problem, ElementLayout layout)
{
    /// <summary>Peaks are sought among so many equal cells for each node of an element.</summary>
    private const int CellsPerNode = 4;

    private readonly Mesh mesh = layout.Mesh;
    private readonly GaussBasis basis = layout.Basis;

    /// <summary>
    /// The density of all generations at the cells' centres; or for one state, the counted robots' means over them.
    /// </summary>
    public CellDensity InCells(double[] state, int? motifState)
    {
        var density = new double[layout.Points];
        foreach (var (index, channel) in layout.Channels.Index())
        {
            bool areRobots = channel.Generation != layout.Generations.Pattern;
            if (motifState is null ? areRobots : channel.State == motifState && index >= layout.FirstCounted)
                Vectors.AddScaled(density, 1, layout.Of(state, index));
        }

        int parts = CellsPerNode * layout.Nodes;
        var values = new double[parts * layout.Elements];
        for (int part = 0; part < parts; part++)
        {
            double[] weights = motifState is null
                ? basis.ValuesAt((part + 0.5) / parts)
                : basis.Integrals((double)part / parts, (part + 1.0) / parts);
            double scale = motifState is null ? 1 : parts;
            for (int element = 0; element < layout.Elements; element++)
                values[element * parts + part] = scale * layout.Combine(density, element, weights);
        }
        return new(problem, [mesh.Split(parts)], values);
    }

    /// <summary>The <see cref="BinIntegrals"/> of the counted robots.</summary>
    /// <param name="state">The state.</param>
    /// <param name="speeds">v by [state][point].</param>
    /// <param name="time">The time, by which a travelling field's frame has moved against the bins.</param>
    public double[] InBins(double[] state, double[][] speeds, double time)
    {
        double[][] quantities = AtPoints(state, speeds);
        int bins = problem.Bins.Total;
        double binWidth = mesh.Length / bins;
        double shift = (mesh.Length - problem.Arena.InFieldFrame(problem.Axes[0], mesh.Length, time)) % mesh.Length;
        var integrals = new double[quantities.Length * bins];
        for (int element = 0; element < layout.Elements; element++)
        {
            double start = mesh.Faces[element] + shift;
            double width = mesh.Widths[element];
            int lastBin = (int)((start + width) / binWidth);
            double from = 0;
            for (int bin = (int)(start / binWidth); bin <= lastBin; bin++)
            {
                double to = bin == lastBin ? 1 : Math.Clamp(((bin + 1) * binWidth - start) / width, 0, 1);
                double[] weights = basis.Integrals(from, to);
                int inArena = layout.Edges.IsRing ? bin % bins : Math.Min(bin, bins - 1);
                for (int quantity = 0; quantity < quantities.Length; quantity++)
                    integrals[quantity * bins + inArena] +=
                        width * layout.Combine(quantities[quantity], element, weights);
                from = to;
            }
        }
        return integrals;
    }

    /// <summary>A row over the points for each of the <see cref="MasterBlocks"/>.</summary>
    private double[][] AtPoints(double[] state, double[][] speeds)
    {
        var blocks = MasterBlocks.Of(problem);
        double[][] rows = [.. Enumerable.Range(0, blocks.Count).Select(_ => new double[layout.Points])];
        double[] current = rows[blocks.Current(axisIndex: 0)];
        for (int index = layout.FirstCounted; index < layout.Channels.Length; index++)
        {
            var channel = layout.Channels[index];
            double cosine = layout.Ordinates.Cosines[channel.Ordinate];
            var density = layout.Of(state, index);
            Vectors.AddScaled(rows[MasterBlocks.Total], 1, density);
            Vectors.AddScaled(rows[MasterBlocks.InState(channel.State)], 1, density);
            Vectors.AddScaled(rows[blocks.Polarisation(axisIndex: 0, channel.State)], cosine, density);
            Vectors.AddProduct(new(current), cosine, new(speeds[channel.State]), new(density));
        }

        double diffusivity = problem.Equation.Study!.Coefficients.Diffusivity;
        for (int node = 0; diffusivity > 0 && node < layout.Nodes; node++)
        {
            double[] slopes = basis.SlopesAt(basis.Nodes[node]);
            for (int element = 0; element < layout.Elements; element++)
            {
                double slope = layout.Combine(rows[MasterBlocks.Total], element, slopes) / mesh.Widths[element];
                current[layout.At(0, node, element)] -= diffusivity * slope;
            }
        }
        return rows;
    }
}

namespace MarkovianRobots;

/// <summary>Rates averaged over the control volumes of each staggered grid. A cell is sampled in its corner parts, which all those volumes are made of.</summary>
internal sealed class StaggeredRates(BoxGrid grid, StudyEquation equation, double time, int samples)
{
    private readonly Dictionary<int, double[]?[][]> byOrder = [];

    /// <summary>The rate (times g_l where the turn depends on c) as a factor, and as weights unless it is constant.</summary>
    public (double Factor, double[]? Weights) At(int transition, int order, int parity) =>
        Averages(equation.VariesItsTurn(transition) ? order : 0)[transition][parity] is { } weights
            ? (1, weights)
            : (equation.Diagnosis.Exposure.Rates[transition].High, null);

    public double Mean(int transition, int order) =>
        At(transition, order, 0) is var (factor, weights) && weights is not null
            ? Vectors.Dot(weights, grid.Volumes) / grid.Volumes.Sum()
            : factor;

    private double[]?[][] Averages(int order)
    {
        if (byOrder.TryGetValue(order, out var known))
            return known;
        var chain = equation.Study.Chain;
        int[] varying =
        [
            .. Enumerable
                .Range(0, chain.Count)
                .Where(k => chain.Transitions[k].Rate.DependsOn("c") || equation.VariesItsTurn(k)),
        ];
        int[] corners = [.. Enumerable.Range(0, 8).Where(corner => grid.First == 0 || corner % 2 == 0)];
        double[]?[][] result = [.. chain.Transitions.Select(_ => new double[]?[8])];
        int threads = grid.Cells < 1000 ? 1 : grid.Problem.Threads;
        Workers.For(
            corners.Length,
            threads,
            index =>
            {
                foreach (double[] shares in BoxGrid.SamplePoints(samples))
                {
                    double[][] rates = equation.Rates(
                        equation.FieldAt(
                            grid.Cells,
                            grid.Points(
                                time,
                                [.. shares.Select((share, slot) => (share + (corners[index] >> slot & 1)) / 2)]
                            )
                        ),
                        order
                    );
                    foreach (int k in varying)
                        Vectors.AddScaled(
                            result[k][corners[index]] ??= new double[grid.Cells],
                            1.0 / (samples * corners.Length),
                            rates[k]
                        );
                }
            },
            grid.Problem.Cancellation
        );
        // Along each slot, a centre takes both halves of its cell, and a face the lower half and the upper half of the cell below.
        Workers.For(varying.Length, threads, index =>
        {
            double[]?[] parts = result[varying[index]];
            foreach (
                var (slot, corner) in grid.Slots.SelectMany(slot =>
                    corners.Where(corner => (corner >> slot & 1) == 0).Select(corner => (slot, corner))
                )
            )
            {
                double[] lower = parts[corner]!,
                    upper = parts[corner + (1 << slot)]!,
                    onFaces = [.. lower];
                var mesh = grid.Meshes[slot];
                if (!mesh.IsEven)
                    grid.Scale(onFaces, slot, face => mesh.Widths[face] / mesh.Gap(face));
                Vectors.AddScaled(lower, 1, upper);
                if (!mesh.IsEven)
                    grid.Scale(upper, slot, cell => mesh.Widths[cell] / mesh.Gap(cell + 1));
                grid.AddShifted(onFaces, 1, upper, slot, 1);
                parts[corner + (1 << slot)] = onFaces;
            }
        });
        return byOrder[order] = result;
    }
}

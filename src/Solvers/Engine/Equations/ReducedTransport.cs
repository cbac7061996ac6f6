namespace MarkovianRobots;

/// <summary>
/// The reduced equation's coefficients along a line of points in several fields. There dΦ = −u·dw/(d·D) has in general
/// no potential, but along one line it can still be summed, from each point to the next. The symbols are those of
/// <see cref="LocalTheory"/>. See "The Fokker–Planck equation" in docs/methods.md.
/// </summary>
/// <remarks>
/// With g = u/(d·D), a step takes the trapezoid −ḡ·Δw, whose error has an expansion in even powers, as the grid's has.
/// No grid shortens a step across a jump, so that is left to <see cref="RiseIntegrals"/>. The thresholds are empirical.
/// </remarks>
internal sealed class ReducedTransport(Study study)
{
    /// <summary>
    /// The empirical cost of a point, for each state, in the units of <see cref="Discretisation.Work"/>.
    /// </summary>
    public const double WorkPerState = 600;

    // Limits on a step's roughness Σ|Δg|·|Δw|, which bounds the trapezoid's error.
    private const double NegligibleRoughness = 1e-11;
    private const double MostRoughness = 0.05;

    /// <summary>
    /// A step holds a jump if it is this many times as rough, for its length, as both its neighbours.
    /// </summary>
    private const double JumpContrast = 8;

    private readonly LocalTheory theory = new(study.Coefficients);
    private readonly RiseIntegrals integrals = new(study);

    /// <summary>The least D at some values of the fields; infinite if none of them has a D.</summary>
    public double LeastDiffusion(IEnumerable<double[]> fieldValues) =>
        fieldValues.Min(fields => NodeAt(theory.WeightsAt(fields))?.Diffusion) ?? double.PositiveInfinity;

    /// <param name="fields">The values by [field][point].</param>
    /// <param name="positions">The points' coordinates along the line, in order.</param>
    /// <param name="ringLength">The line's length if it is a ring; otherwise null.</param>
    /// <exception cref="StudyException">D is not finite and positive at one of the points.</exception>
    public TransportSamples Along(double[][] fields, double[] positions, double? ringLength)
    {
        int count = positions.Length;
        double[][] values = [.. Enumerable.Range(0, count).Select(point => CoefficientRows.At(fields, point))];
        Node[] nodes = Array.ConvertAll(values, at => NodeAt(theory.WeightsAt(at)) ?? throw NoDiffusion(at));

        // Step i leads from point i to the next; on a ring, the last leads back to the first.
        int steps = ringLength is null ? count - 1 : count;
        var roughness = new double[steps];
        var roughnessForLength = new double[steps];
        for (int step = 0; step < steps; step++)
        {
            double end = step + 1 < count ? positions[step + 1] : positions[0] + ringLength!.Value;
            roughness[step] = Roughness(nodes[step], nodes[(step + 1) % count]);
            roughnessForLength[step] = roughness[step] / Math.Pow(end - positions[step], 2);
        }

        var potential = new double[count + 1];
        for (int step = 0; step < steps; step++)
        {
            int next = (step + 1) % count;
            double beside = Math.Max(
                roughnessForLength[(step + steps - 1) % steps],
                roughnessForLength[(step + 1) % steps]
            );
            bool isRough = roughness[step] > MostRoughness || roughnessForLength[step] > JumpContrast * beside;
            double rise =
                isRough && roughness[step] > NegligibleRoughness
                    ? integrals.OverRamp(values[step], values[next]).Value
                    : Trapezoid(nodes[step], nodes[next]);
            potential[step + 1] = potential[step] + rise;
        }

        double[] logDiffusion = Array.ConvertAll(nodes, node => Math.Log(node.Diffusion));
        return new(potential[..count], logDiffusion, new double[count]) { Circulation = potential[count] };
    }

    private static double Trapezoid(Node start, Node end)
    {
        double rise = 0;
        for (int state = 0; state < start.W.Length; state++)
            rise -= (start.G[state] + end.G[state]) / 2 * (end.W[state] - start.W[state]);
        return rise;
    }

    private static double Roughness(Node start, Node end)
    {
        double roughness = 0;
        for (int state = 0; state < start.W.Length; state++)
            roughness += Math.Abs((end.G[state] - start.G[state]) * (end.W[state] - start.W[state]));
        return roughness;
    }

    /// <summary>Null unless D is finite and positive.</summary>
    private Node? NodeAt(LocalWeights weights)
    {
        if (
            !weights.AreFinite
            || theory.Transport(weights) is not { Diffusion: > 0 and < double.PositiveInfinity } local
        )
            return null;

        double[] g = local.U;
        Vectors.Scale(g, 1 / (study.Dimension * local.Diffusion), g);
        return new(g, local.W, local.Diffusion);
    }

    private StudyException NoDiffusion(double[] fields) =>
        new(
            "The diffusion coefficient is not a finite, positive number " + $"at {study.Fields.Describe(fields)}.",
            "Keep the speeds and the turning rates away from zero, or use the master equation or robots.",
            "transitions"
        );

    /// <summary>The reduction at one place.</summary>
    private sealed record Node(double[] G, double[] W, double Diffusion);
}

namespace MarkovianRobots;

/// <summary>Robots in one state with one heading.</summary>
/// <param name="State">The state.</param>
/// <param name="Ordinate">The heading, among the <see cref="Ordinates"/>.</param>
/// <param name="Generation">Their place among the <see cref="Generations"/>.</param>
internal readonly record struct Channel(int State, int Ordinate, int Generation);

/// <summary>
/// The order of an <see cref="ElementLine"/>'s unknowns: by channel, then by node, then by element. A row of elements
/// is padded with zeros to whole SIMD vectors. One channel's unknowns are its "points".
/// </summary>
internal sealed class ElementLayout
{
    private readonly int states;

    /// <param name="problem">A problem with one axis.</param>
    /// <param name="mesh">The elements.</param>
    /// <param name="basis">The polynomials in each.</param>
    /// <param name="ordinates">The headings.</param>
    /// <param name="generations">The robots that the <see cref="Fronts"/> answer for.</param>
    public ElementLayout(Problem problem, Mesh mesh, GaussBasis basis, Ordinates ordinates, Generations generations)
    {
        Mesh = mesh;
        Basis = basis;
        Ordinates = ordinates;
        Generations = generations;
        Edges = GridEdges.Of(problem.Arena.Domain, problem.Axes[0]);
        states = problem.Equation.Study!.Coefficients.States;
        Stride = Vectors.Padded(mesh.Cells);

        Channels = new Channel[(generations.Last + 1) * states * ordinates.Count];
        for (int i = 0; i < Channels.Length; i++)
            Channels[i] = new(i / ordinates.Count % states, i % ordinates.Count, i / (ordinates.Count * states));

        Positions = new double[Points];
        Lengths = new double[Points];
        for (int point = 0; point < Points; point++)
        {
            var (node, place) = Math.DivRem(point, Stride);
            int element = Math.Min(place, Elements - 1);
            Positions[point] = mesh.Faces[element] + basis.Nodes[node] * mesh.Widths[element];
            Lengths[point] = place < Elements ? basis.Weights[node] * mesh.Widths[element] : 0;
        }
    }

    public Mesh Mesh { get; }

    public GaussBasis Basis { get; }

    public Ordinates Ordinates { get; }

    public GridEdges Edges { get; }

    public Channel[] Channels { get; }

    public Generations Generations { get; }

    /// <summary>The first channel of the last generation.</summary>
    public int FirstCounted => IndexOf(new(State: 0, Ordinate: 0, Generations.Last));

    public int Elements => Mesh.Cells;

    public int Nodes => Basis.Count;

    /// <summary>The length of a padded row of elements.</summary>
    public int Stride { get; }

    public int Points => Nodes * Stride;

    public int Unknowns => Channels.Length * Points;

    /// <summary>Where each point lies. Padding repeats the last element, so formulas are valid there.</summary>
    public double[] Positions { get; }

    /// <summary>The length that each point stands for; zero for padding.</summary>
    public double[] Lengths { get; }

    public int IndexOf(Channel channel) =>
        (channel.Generation * states + channel.State) * Ordinates.Count + channel.Ordinate;

    public int At(int channel, int node, int element) => channel * Points + node * Stride + element;

    public Span<double> Of(double[] state, int channel) => state.AsSpan(channel * Points, Points);

    public Member MemberOf(int channel) =>
        new(Channels[channel].State, Math.Sign(Ordinates.Cosines[Channels[channel].Ordinate]));

    /// <summary>The channel that a mirror turns one into.</summary>
    public int Mirror(int channel) =>
        IndexOf(Channels[channel] with { Ordinate = Ordinates.Mirror(Channels[channel].Ordinate) });

    /// <summary>Σ weight·value over the nodes of one element.</summary>
    public double Combine(ReadOnlySpan<double> atPoints, int element, double[] weights)
    {
        double sum = 0;
        for (int node = 0; node < weights.Length; node++)
            sum += weights[node] * atPoints[node * Stride + element];
        return sum;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// The term −∂(a·u − D0·∂u) of an <see cref="ElementLine"/>, by the discontinuous Galerkin method. For each polynomial
/// φ of an element, and with what its <see cref="ElementEnds"/> send and receive,
/// <code>
/// ∫φ·∂u/∂t = ∫∂φ·(a·u − D0·∂u) + Σ_ends [φ·(g_received − g_sent) + θ·D0·∂φ·(u_sent − u_received)]
/// </code>
/// <see cref="Apply"/> is the fast form. <see cref="Within"/> and <see cref="Received"/> are the same as matrices.
/// </summary>
internal sealed class ElementTransport
{
    private readonly ElementLayout layout;
    private readonly double diffusivity;
    private readonly ElementEnds low;
    private readonly ElementEnds high;

    /// <summary>∂φ_j at node i, by [i][j], in an element of unit width.</summary>
    private readonly double[] slopes;

    /// <summary>The same times node i's weight, by [j][i].</summary>
    private readonly double[] weakSlopes;

    private readonly double[] inverseLengths;
    private readonly double[] diffusionOverWidths;

    /// <summary>The velocity a at each unknown, in the field's frame.</summary>
    private readonly double[] velocities;

    /// <summary>The flux at the nodes of one vector of elements.</summary>
    private readonly double[] nodeFluxes;

    /// <summary>For each channel, who sends to its first element, and to its last.</summary>
    private readonly (Port? Low, Port? High)[] outerSenders;

    public ElementTransport(ElementLayout layout, double diffusivity)
    {
        this.layout = layout;
        this.diffusivity = diffusivity;
        low = new(layout, End.Low, diffusivity);
        high = new(layout, End.High, diffusivity);

        int nodes = layout.Nodes;
        slopes = [.. layout.Basis.Nodes.SelectMany(layout.Basis.SlopesAt)];
        weakSlopes = new double[slopes.Length];
        for (int entry = 0; entry < slopes.Length; entry++)
            weakSlopes[entry] = layout.Basis.Weights[entry % nodes] * slopes[entry % nodes * nodes + entry / nodes];

        inverseLengths = Array.ConvertAll(layout.Lengths, length => length > 0 ? 1 / length : 0);
        diffusionOverWidths = new double[layout.Stride];
        for (int element = 0; element < layout.Elements; element++)
            diffusionOverWidths[element] = diffusivity / layout.Mesh.Widths[element];
        velocities = new double[layout.Unknowns];
        nodeFluxes = new double[nodes * Vector<double>.Count];

        Port? Sender(End end, int channel) => new Port(layout.Mesh.CellAt(end), end, channel, false).Opposite(layout);
        var channels = Enumerable.Range(0, layout.Channels.Length);
        outerSenders = [.. channels.Select(channel => (Sender(End.Low, channel), Sender(End.High, channel)))];
    }

    public bool Diffuses => diffusivity > 0;

    /// <summary>Σ weight·row over the nodes, for one vector of elements.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector<double> Combine(RawSpan<double> weights, RawSpan<double> rows, nint first, nint stride)
    {
        var sum = Vector<double>.Zero;
        for (nint node = 0; node < weights.Length; node++, first += stride)
            sum = Vector.MultiplyAddEstimate(new(weights[node]), rows.Load(first), sum);
        return sum;
    }

    /// <param name="speeds">v by [state][point].</param>
    /// <param name="frameVelocity">The field's velocity U. A channel's velocity is a = μ·v − U.</param>
    [MethodImpl(Lanes.Hot)]
    public void SetSpeeds(double[][] speeds, double frameVelocity)
    {
        for (int channel = 0; channel < layout.Channels.Length; channel++)
        {
            var (state, ordinate, _) = layout.Channels[channel];
            var row = layout.Of(velocities, channel);
            row.Fill(-frameVelocity);
            Vectors.AddScaled(row, layout.Ordinates.Cosines[ordinate], speeds[state]);
            for (int element = 0; element < layout.Elements; element++)
            {
                low.SetVelocity(channel, element, VelocityAt(low, channel, element));
                high.SetVelocity(channel, element, VelocityAt(high, channel, element));
            }
        }
    }

    /// <summary>What a port sends, as a weight for each node of its element and channel.</summary>
    public double[] Sent(Port port) => EndsAt(port.End).Sent(port);

    /// <summary>The rate of change at each node of a port's element and channel, for a unit received there.</summary>
    public double[] Received(Port port)
    {
        var ends = EndsAt(port.End);
        var changes = new double[layout.Nodes];
        for (int node = 0; node < changes.Length; node++)
        {
            double weak = port.IsDensity ? -ends.Conductances[port.Element] * ends.Slopes[node] : ends.Values[node];
            changes[node] = weak * inverseLengths[layout.At(0, node, port.Element)];
        }
        return changes;
    }

    /// <summary>The term for one element and channel that receive nothing, by [node changed][node].</summary>
    [MethodImpl(Lanes.Hot)]
    public void Within(int element, int channel, Span<double> matrix)
    {
        int nodes = layout.Nodes;
        for (int i = 0; i < nodes; i++)
        {
            var row = matrix.Slice(i * nodes, nodes);
            for (int j = 0; j < nodes; j++)
                row[j] = weakSlopes[i * nodes + j] * velocities[layout.At(channel, j, element)];
            for (int k = 0; Diffuses && k < nodes; k++)
            {
                double factor = -diffusionOverWidths[element] * weakSlopes[i * nodes + k];
                Vectors.AddScaled(row, factor, slopes.AsSpan(k * nodes, nodes));
            }
            Vectors.Scale(row, inverseLengths[layout.At(0, i, element)], row);
        }

        // To send is to receive the negative.
        foreach (var port in PortsOf(element, channel))
        {
            double[] sent = Sent(port);
            double[] received = Received(port);
            for (int i = 0; i < nodes; i++)
                Vectors.AddScaled(matrix.Slice(i * nodes, nodes), -received[i], sent);
        }
    }

    public Port[] PortsOf(int element, int channel)
    {
        Port atLow = new(element, End.Low, channel, IsDensity: false);
        Port atHigh = atLow with { End = End.High };
        if (!Diffuses)
            return [atLow, atHigh];
        return [atLow, atHigh, atLow with { IsDensity = true }, atHigh with { IsDensity = true }];
    }

    /// <summary>The flux of the counted channels out through an absorbing wall; zero for any other.</summary>
    public double Outflow(double[] state, End end)
    {
        var port = new Port(layout.Mesh.CellAt(end), end, layout.FirstCounted, IsDensity: false);
        if (port.Opposite(layout) is not null)
            return 0;

        double sum = 0;
        for (int channel = layout.FirstCounted; channel < layout.Channels.Length; channel++)
            sum += layout.Combine(layout.Of(state, channel), port.Element, Sent(port with { Channel = channel }));
        return sum;
    }

    /// <summary>Overwrites the unknowns of <paramref name="change"/> with the term.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Apply(double[] state, double[] change)
    {
        low.Send(state, Diffuses);
        high.Send(state, Diffuses);
        for (int channel = 0; channel < layout.Channels.Length; channel++)
        {
            // What the outer elements receive stands in, for a while, for what their missing neighbours send.
            int before = high.At(channel, -1);
            int after = low.At(channel, layout.Elements);
            var fromBelow = SentBy(outerSenders[channel].Low);
            var fromAbove = SentBy(outerSenders[channel].High);
            var keptBelow = Exchange(high, before, fromBelow);
            var keptAbove = Exchange(low, after, fromAbove);
            ApplyTo(channel, new(layout.Of(state, channel)), new(layout.Of(change, channel)));
            Exchange(high, before, keptBelow);
            Exchange(low, after, keptAbove);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static (double, double) Exchange(ElementEnds ends, int index, (double Flux, double Density) sent)
    {
        var kept = (ends.Fluxes[index], ends.Densities[index]);
        ends.Fluxes[index] = sent.Flux;
        ends.Densities[index] = sent.Density;
        return kept;
    }

    private ElementEnds EndsAt(End end) => end == End.Low ? low : high;

    [MethodImpl(Lanes.Inline)]
    private (double Flux, double Density) SentBy(Port? sender)
    {
        if (sender is not { } port)
            return (0, 0);

        var ends = EndsAt(port.End);
        int index = ends.At(port.Channel, port.Element);
        return (ends.Fluxes[index], ends.Densities[index]);
    }

    /// <summary>Where a speed jumps, D0 keeps the density continuous, so both sides carry it at their mean.</summary>
    private double VelocityAt(ElementEnds ends, int channel, int element)
    {
        var row = layout.Of(velocities, channel);
        double own = layout.Combine(row, element, ends.Values);
        if (!Diffuses || new Port(element, ends.End, channel, false).Opposite(layout) is not { } beyond)
            return own;
        return (own + layout.Combine(row, beyond.Element, EndsAt(beyond.End).Values)) / 2;
    }

    [MethodImpl(Lanes.Hot)]
    private void ApplyTo(int channel, RawSpan<double> density, RawSpan<double> change)
    {
        int nodes = layout.Nodes;
        int stride = layout.Stride;
        nint width = Vector<double>.Count;
        var velocity = new RawSpan<double>(layout.Of(velocities, channel));
        var fluxes = new RawSpan<double>(nodeFluxes);
        var weak = new RawSpan<double>(weakSlopes);
        var scales = new RawSpan<double>(inverseLengths);
        var lowFluxes = new RawSpan<double>(low.Fluxes);
        var highFluxes = new RawSpan<double>(high.Fluxes);
        var atLow = new RawSpan<double>(low.Values);
        var atHigh = new RawSpan<double>(high.Values);
        for (nint element = 0; element < stride; element += width)
        {
            for (nint node = 0, point = element; node < nodes; node++, point += stride)
                fluxes.Store(node * width, velocity.Load(point) * density.Load(point));
            if (Diffuses)
                AddDiffusion(channel, element, density);

            nint port = low.At(channel, 0) + element;
            var inAtLow = highFluxes.Load(port - 1) - lowFluxes.Load(port);
            var inAtHigh = lowFluxes.Load(port + 1) - highFluxes.Load(port);
            for (nint node = 0, point = element; node < nodes; node++, point += stride)
            {
                var inside = Combine(weak.Slice(node * nodes, nodes), fluxes, 0, width);
                change.Store(point, scales.Load(point) * (inside + (atLow[node] * inAtLow + atHigh[node] * inAtHigh)));
            }
        }
    }

    /// <summary>
    /// Adds −D0·∂u to the fluxes at the nodes, and the jumps of u at the ends: ∂φ at an end is Σ ∂φ·ψ over the nodes,
    /// for their polynomials ψ there.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void AddDiffusion(int channel, nint element, RawSpan<double> density)
    {
        int nodes = layout.Nodes;
        nint port = low.At(channel, 0) + element;
        var lowSent = new RawSpan<double>(low.Densities);
        var highSent = new RawSpan<double>(high.Densities);
        var atLow =
            new RawSpan<double>(low.Conductances).Load(element) * (lowSent.Load(port) - highSent.Load(port - 1));
        var atHigh =
            new RawSpan<double>(high.Conductances).Load(element) * (highSent.Load(port) - lowSent.Load(port + 1));
        var diffusion = new RawSpan<double>(diffusionOverWidths).Load(element);
        var fluxes = new RawSpan<double>(nodeFluxes);
        for (int node = 0; node < nodes; node++)
        {
            var slope = Combine(
                new RawSpan<double>(slopes).Slice(node * nodes, nodes),
                density,
                element,
                layout.Stride
            );
            var jumps = (high.Values[node] * atHigh - low.Values[node] * atLow) * (1 / layout.Basis.Weights[node]);
            nint at = node * Vector<double>.Count;
            fluxes.Store(at, fluxes.Load(at) + jumps - diffusion * slope);
        }
    }
}

using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// Solves (1 − step·A)·u = right for an <see cref="ElementLine"/>. Each element is solved by itself, for the right-hand
/// side and for a unit at each port that receives. What the ports send then obeys a small band system.
/// </summary>
/// <remarks>
/// An element's unknowns are ordered by channel, and then by node. The last channel's rows are replaced by the sums
/// over all channels, in which transitions cancel exactly, so that fast ones lose no mass.
/// </remarks>
internal sealed class ElementFactors(ElementLayout layout, ElementTransport transport, ElementTransitions transitions)
{
    private readonly int size = layout.Channels.Length * layout.Nodes;
    private readonly Element[] elements = [.. layout.Mesh.Widths.Select(_ => new Element(layout))];
    private BandMatrix? links;
    private double[] messages = [];

    /// <summary>How far the band reaches from the diagonal.</summary>
    private int reach;

    private int FirstSumRow => size - layout.Nodes;

    /// <summary>Takes the transport as it is now. It holds until the speeds change.</summary>
    public void ReadTransport()
    {
        FindLinks();
        reach = 0;
        int square = layout.Nodes * layout.Nodes;
        foreach (var (index, element) in elements.Index())
        {
            for (int channel = 0; channel < layout.Channels.Length; channel++)
                transport.Within(index, channel, element.Transport.AsSpan(channel * square, square));
            foreach (var sent in element.Outgoing)
            {
                foreach (var received in element.Incoming)
                    reach = Math.Max(reach, Math.Abs(sent.Index - received.Index));
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    public void Factor(double step)
    {
        foreach (var (index, element) in elements.Index())
        {
            Assemble(index, step);
            element.Matrix.Factor();
            foreach (var link in element.Incoming)
                FindResponse(element, link, step);
        }

        links = new(messages.Length, reach, reach, links?.Storage);
        foreach (var element in elements)
        {
            foreach (var sent in element.Outgoing)
            {
                links[sent.Index, sent.Index] += 1;
                foreach (var received in element.Incoming)
                    links[sent.Index, received.Index] -= Message(sent, received.Response);
            }
        }
        links.Factor();
    }

    [MethodImpl(Lanes.Hot)]
    public void Solve(double[] right, double[] result)
    {
        int stride = layout.Stride;
        for (int index = 0; index < elements.Length; index++)
        {
            var element = elements[index];
            double[] values = element.Values;
            for (int row = 0; row < values.Length; row++)
                values[row] = right[row * stride + index];
            SolveWithin(element, values);
            foreach (var link in element.Outgoing)
                messages[link.Index] = Message(link, values);
        }

        links!.Solve(messages);
        for (int index = 0; index < elements.Length; index++)
        {
            double[] values = elements[index].Values;
            foreach (var link in elements[index].Incoming)
                Vectors.AddScaled(values, messages[link.Index], link.Response);
            for (int row = 0; row < values.Length; row++)
                result[row * stride + index] = values[row];
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static double Message(Link link, double[] values)
    {
        double[] weights = link.Weights;
        int first = link.Channel * weights.Length;
        double sum = 0;
        for (int node = 0; node < weights.Length; node++)
            sum += weights[node] * values[first + node];
        return sum;
    }

    /// <summary>
    /// The ports that send anything. A ring is taken from both ends in turn, which keeps the band narrow.
    /// </summary>
    private void FindLinks()
    {
        foreach (var element in elements)
        {
            element.Incoming.Clear();
            element.Outgoing.Clear();
        }

        int count = 0;
        for (int turn = 0; turn < elements.Length; turn++)
        {
            int folded = turn % 2 == 0 ? turn / 2 : elements.Length - 1 - turn / 2;
            int index = layout.Edges.IsRing ? folded : turn;
            for (int channel = 0; channel < layout.Channels.Length; channel++)
            {
                foreach (var port in transport.PortsOf(index, channel))
                {
                    double[] weights = transport.Sent(port);
                    if (port.Opposite(layout) is not { } receiver || Array.TrueForAll(weights, weight => weight == 0))
                        continue;
                    var link = new Link(
                        count++,
                        channel,
                        weights,
                        receiver.Channel,
                        transport.Received(receiver),
                        new double[size]
                    );
                    elements[index].Outgoing.Add(link);
                    elements[receiver.Element].Incoming.Add(link);
                }
            }
        }
        messages = new double[count];
    }

    [MethodImpl(Lanes.Hot)]
    private void Assemble(int element, double step)
    {
        int nodes = layout.Nodes;
        var matrix = elements[element].Matrix;
        matrix.Clear();
        for (int channel = 0; channel < layout.Channels.Length; channel++)
        {
            var within = elements[element].Transport.AsSpan(channel * nodes * nodes);
            int first = channel * nodes;
            for (int i = 0; i < nodes; i++)
            {
                for (int j = 0; j < nodes; j++)
                {
                    double entry = (i == j ? 1 : 0) - step * within[i * nodes + j];
                    matrix[first + i, first + j] = entry;
                    matrix[FirstSumRow + i, first + j] = entry;
                }
            }
        }

        foreach (var (to, from, factor, row) in transitions.Couplings)
        {
            for (int node = 0; to * nodes < FirstSumRow && node < nodes; node++)
                matrix[to * nodes + node, from * nodes + node] -= step * factor * row[layout.At(0, node, element)];

            // What leaves a wake's pattern goes nowhere, so it does not cancel.
            bool isFromPattern = layout.Channels[from].Generation == layout.Generations.Pattern;
            for (int node = 0; isFromPattern && node < nodes; node++)
                matrix[FirstSumRow + node, from * nodes + node] -= step * factor * row[layout.At(0, node, element)];
        }
    }

    private void FindResponse(Element element, Link link, double step)
    {
        Array.Clear(link.Response);
        Vectors.Scale(link.Response.AsSpan(link.Receiver * layout.Nodes, layout.Nodes), step, link.Changes);
        SolveWithin(element, link.Response);
    }

    [MethodImpl(Lanes.Hot)]
    private void SolveWithin(Element element, double[] values)
    {
        int nodes = layout.Nodes;
        int sumRow = FirstSumRow;
        for (int node = 0; node < nodes; node++)
        {
            double sum = 0;
            for (int row = node; row < values.Length; row += nodes)
                sum += values[row];
            values[sumRow + node] = sum;
        }
        element.Matrix.Solve(values);
    }

    /// <summary>A number that one element sends to another.</summary>
    /// <param name="Index">Its place in the band system.</param>
    /// <param name="Channel">The sender's channel.</param>
    /// <param name="Weights">How it is made of that channel's nodes.</param>
    /// <param name="Receiver">The channel that it goes to.</param>
    /// <param name="Changes">The rate of change that a unit of it gives that channel's nodes.</param>
    /// <param name="Response">What a unit of it adds to the receiving element's solution.</param>
    private sealed record Link(
        int Index,
        int Channel,
        double[] Weights,
        int Receiver,
        double[] Changes,
        double[] Response
    );

    private sealed class Element(ElementLayout layout)
    {
        public DenseFactors Matrix { get; } = new(layout.Channels.Length * layout.Nodes);

        public double[] Values { get; } = new double[layout.Channels.Length * layout.Nodes];

        /// <summary>Each channel's <see cref="ElementTransport.Within"/>.</summary>
        public double[] Transport { get; } = new double[layout.Channels.Length * layout.Nodes * layout.Nodes];

        public List<Link> Incoming { get; } = [];

        public List<Link> Outgoing { get; } = [];
    }
}

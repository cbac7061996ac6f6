using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovianRobots;

/// <summary>
/// The low ends of all elements, or the high ones. Through an end, an element sends the flux
/// g = (a⁺ + σ)·u − θ·D0·∂u, where the velocity a and the slope ∂ point outwards, and a⁺ = max(a, 0). The flux through
/// a face is the difference of what its two sides send. That is upwinding, with a symmetric interior penalty σ for D0.
/// θ is 1/2, or 1 at an absorbing wall, where nothing is sent back.
/// </summary>
internal sealed class ElementEnds
{
    private readonly ElementLayout layout;

    /// <summary>σ for each element.</summary>
    private readonly double[] penalties;

    /// <summary>a⁺ + σ, by channel and element.</summary>
    private readonly double[] outflows;

    public ElementEnds(ElementLayout layout, End end, double diffusivity)
    {
        this.layout = layout;
        End = end;
        double place = end == End.Low ? 0 : 1;
        Values = layout.Basis.ValuesAt(place);
        Slopes = Array.ConvertAll(layout.Basis.SlopesAt(place), slope => Outwards * slope);
        outflows = new double[layout.Channels.Length * layout.Stride];
        Fluxes = new double[outflows.Length + 2];
        Densities = new double[outflows.Length + 2];

        penalties = new double[layout.Stride];
        Conductances = new double[layout.Stride];
        double[] widths = layout.Mesh.Widths;
        for (int element = 0; element < layout.Elements; element++)
        {
            var beyond = new Port(element, end, Channel: 0, IsDensity: false).Opposite(layout);
            double share = beyond is null ? 1 : 0.5;
            double narrower = Math.Min(widths[element], widths[beyond?.Element ?? element]);
            Conductances[element] = share * diffusivity / widths[element];

            // A polynomial's slope at an end is bounded by its degree squared, and the penalty must outweigh it.
            penalties[element] = 2 * share * diffusivity * layout.Nodes * layout.Nodes / narrower;
        }
    }

    public End End { get; }

    /// <summary>The sign of the direction out of an element.</summary>
    public int Outwards => End == End.Low ? -1 : 1;

    /// <summary>Each polynomial's value at this end.</summary>
    public double[] Values { get; }

    /// <summary>Each polynomial's outward slope at this end, in an element of unit width.</summary>
    public double[] Slopes { get; }

    /// <summary>θ·D0 over the width, for each element.</summary>
    public double[] Conductances { get; }

    /// <summary>The fluxes that were sent last, at <see cref="At"/>.</summary>
    public double[] Fluxes { get; }

    /// <summary>The densities that were sent last, at <see cref="At"/>.</summary>
    public double[] Densities { get; }

    /// <summary>There is room for an element before the first, and one after the last.</summary>
    public int At(int channel, int element) => 1 + channel * layout.Stride + element;

    public void SetVelocity(int channel, int element, double velocity) =>
        outflows[channel * layout.Stride + element] = Math.Max(0, Outwards * velocity) + penalties[element];

    /// <summary>What a port sends, as a weight for each node of its element and channel.</summary>
    public double[] Sent(Port port)
    {
        if (port.IsDensity)
            return Values;

        var weights = new double[layout.Nodes];
        Vectors.AddScaled(weights, outflows[port.Channel * layout.Stride + port.Element], Values);
        Vectors.AddScaled(weights, -Conductances[port.Element], Slopes);
        return weights;
    }

    /// <summary>Fills <see cref="Fluxes"/> and <see cref="Densities"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Send(double[] state, bool diffuses)
    {
        int stride = layout.Stride;
        int points = layout.Points;
        int channels = layout.Channels.Length;
        var unknowns = new RawSpan<double>(state);
        var values = new RawSpan<double>(Values);
        var slopes = new RawSpan<double>(Slopes);
        var outflow = new RawSpan<double>(outflows);
        var conductances = new RawSpan<double>(Conductances);
        var fluxes = new RawSpan<double>(Fluxes.AsSpan(1));
        var densities = new RawSpan<double>(Densities.AsSpan(1));
        for (nint channel = 0; channel < channels; channel++)
        {
            for (nint element = 0; element < stride; element += Vector<double>.Count)
            {
                nint first = channel * points + element;
                nint port = channel * stride + element;
                var density = ElementTransport.Combine(values, unknowns, first, stride);
                var flux = outflow.Load(port) * density;
                if (diffuses)
                {
                    flux -= conductances.Load(element) * ElementTransport.Combine(slopes, unknowns, first, stride);
                    densities.Store(port, density);
                }
                fluxes.Store(port, flux);
            }
        }
    }
}

namespace MarkovianRobots;

/// <summary>One number that an element sends through one of its ends, or receives there.</summary>
/// <param name="Element">The element.</param>
/// <param name="End">Its end.</param>
/// <param name="Channel">The channel.</param>
/// <param name="IsDensity">Whether it is the density there, which only D0 needs; otherwise it is a flux.</param>
internal readonly record struct Port(int Element, End End, int Channel, bool IsDensity)
{
    /// <summary>The port that receives what this one sends, and sends what it receives. Null at an open wall.</summary>
    /// <remarks>This is all that the elements know of a wall, besides D0's condition where it absorbs.</remarks>
    public Port? Opposite(ElementLayout layout)
    {
        var otherEnd = End == End.Low ? End.High : End.Low;
        if (Element != layout.Mesh.CellAt(End))
            return this with { Element = Element + (End == End.Low ? -1 : 1), End = otherEnd };

        return layout.Edges.At(End) switch
        {
            GridEdge.Wrap => this with { Element = layout.Mesh.CellAt(otherEnd), End = otherEnd },
            GridEdge.Mirror => this with { Channel = layout.Mirror(Channel) },
            GridEdge.Absorb => null,
        };
    }
}

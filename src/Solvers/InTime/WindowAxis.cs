namespace MarkovianRobots;

/// <summary>The part of one axis that is solved, in its coarsest elements.</summary>
/// <param name="Axis">The arena's axis.</param>
/// <param name="ArenaLength">Its length.</param>
/// <param name="Faces">In the arena's coordinate. On a ring they may run beyond its seam.</param>
/// <param name="Edges">What happens at the two ends.</param>
/// <param name="Cuts">The ends that are no wall of the arena. They are mirrors, which next to no robots reach.</param>
internal sealed record WindowAxis(int Axis, double ArenaLength, double[] Faces, GridEdges Edges, End[] Cuts)
{
    public int Elements => Faces.Length - 1;

    public double Narrowest => Faces.Zip(Faces.Skip(1), (low, high) => high - low).Min();

    public double WidthAt(End end) => end == End.Low ? Faces[1] - Faces[0] : Faces[^1] - Faces[^2];

    public bool Absorbs(End end) =>
        Edges.At(end) switch
        {
            GridEdge.Absorb => true,
            GridEdge.Mirror or GridEdge.Wrap => false,
        };

    /// <summary>The place in the arena of a place in the window.</summary>
    public double InArena(double place) =>
        place < 0 || place > ArenaLength ? place - ArenaLength * Math.Floor(place / ArenaLength) : place;
}

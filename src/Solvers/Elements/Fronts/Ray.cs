namespace MarkovianRobots;

/// <summary>A <see cref="MarkovianRobots.Convoy"/> on its way along the unfolded axis, in the field's frame.</summary>
/// <param name="Convoy">Its members.</param>
/// <param name="Weights">
/// The mass of each member that is still with it. A ray of a <see cref="Wake"/> has the pattern's weights after those.
/// </param>
internal sealed record Ray(Convoy Convoy, double[] Weights)
{
    /// <summary>In a slab, the share of its speed that is along the axis.</summary>
    public double Cosine { get; init; } = 1;

    public bool IsOfWake => Weights.Length > Convoy.Members.Length;

    public double Time { get; set; }

    public double Position { get; set; }

    /// <summary>Its cell of the <see cref="RayTracer"/>, counted on through the images of the arena.</summary>
    public long Cell { get; set; }

    /// <summary>The size of its weights, which in a wake have either sign.</summary>
    public double Mass
    {
        get
        {
            double mass = 0;
            foreach (double weight in Weights)
                mass += Math.Abs(weight);
            return mass;
        }
    }

    public Ray Copy() => this with { Weights = [.. Weights] };
}

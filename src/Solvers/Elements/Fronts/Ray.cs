namespace MarkovianRobots;

/// <summary>A <see cref="MarkovianRobots.Convoy"/> on its way along the unfolded axis, in the field's frame.</summary>
/// <param name="Convoy">Its members.</param>
/// <param name="Weights">The mass of each member that is still with it.</param>
internal sealed record Ray(Convoy Convoy, double[] Weights)
{
    public double Time { get; set; }

    public double Position { get; set; }

    /// <summary>Its cell of the <see cref="RayTracer"/>, counted on through the images of the arena.</summary>
    public long Cell { get; set; }

    public double Mass => Weights.Sum();

    public Ray Copy() => this with { Weights = [.. Weights] };
}

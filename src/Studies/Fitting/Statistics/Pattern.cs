namespace MarkovianRobots;

/// <summary>A shape at one duration of its steps, and the wave numbers at which it is probed.</summary>
/// <param name="Shape">The sum of steps.</param>
/// <param name="Scale">A step lasts 2^scale frames.</param>
/// <param name="Rungs">The wave numbers, as rungs of the <see cref="ProbeSet"/>'s ladder.</param>
/// <param name="WaveNumbers">The same, per length.</param>
/// <param name="Reach">Hardly a robot gets further than this from its first position.</param>
/// <param name="FirstProbe">The place of its first probe in the set; the others follow.</param>
internal sealed record Pattern(
    StepShape Shape,
    int Scale,
    int[] Rungs,
    double[] WaveNumbers,
    double Reach,
    int FirstProbe
)
{
    public int StepFrames { get; } = 1 << Scale;

    /// <summary>The frames from its first position to its last.</summary>
    public int Span => Shape.Factors.Length * StepFrames;
}

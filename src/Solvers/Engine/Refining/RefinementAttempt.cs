namespace MarkovianRobots;

/// <summary>The grid refined at one angular order, with the three parts of its error.</summary>
/// <param name="Grid">The frames with the grid's error.</param>
/// <param name="Order">The angular order.</param>
/// <param name="AngularErrors">The error of that order at each time.</param>
/// <param name="OwnError">The equation's own error.</param>
internal sealed record RefinementAttempt(GridResult Grid, int Order, double[] AngularErrors, double OwnError)
{
    /// <summary>Grids may agree exactly, but no answer is better than rounding.</summary>
    private const double LeastError = 1e-15;

    /// <summary>A frame for each time, with the whole error.</summary>
    public RefinedFrame[] Frames { get; private init; } = WithWholeErrors(Grid.Frames, AngularErrors, OwnError);

    public double WorstError => Frames.Max(frame => frame.Error);

    /// <summary>This attempt, with each frame of an earlier one that is better.</summary>
    public RefinementAttempt WithBetterFramesOf(RefinementAttempt earlier) =>
        this with
        {
            Frames = RefinedFrame.BetterOf(Frames, earlier.Frames),
        };

    private static RefinedFrame[] WithWholeErrors(RefinedFrame[] gridFrames, double[] angularErrors, double ownError)
    {
        var frames = new RefinedFrame[gridFrames.Length];
        for (int i = 0; i < frames.Length; i++)
        {
            double error = gridFrames[i].Error + angularErrors[i] + ownError;
            frames[i] = gridFrames[i] with { Error = Math.Max(LeastError, error) };
        }
        return frames;
    }
}

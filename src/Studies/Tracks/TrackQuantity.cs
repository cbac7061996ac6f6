namespace MarkovianRobots;

/// <summary>
/// The density, a component of f, or D over the bins: measured, and predicted for the same experiment.
/// </summary>
internal sealed record TrackQuantity(string Name, IReadOnlyList<Estimate> Measured, IReadOnlyList<Estimate>? Predicted)
{
    public const string DensityName = "density";
    public const string DiffusionName = "diffusion";

    public static string DriftName(int axis) => $"drift_{SpaceTime.AxisNames[axis]}";

    /// <summary>The density, the components of f, and D.</summary>
    public static TrackQuantity[] All(TrackEstimate estimate)
    {
        var prediction = estimate.Prediction;
        TrackQuantity Drift(int axis) =>
            new(DriftName(axis), estimate.Drift((Axis)axis), prediction?.Drift((Axis)axis));
        return
        [
            new(DensityName, estimate.Density, prediction?.Density),
            .. estimate.Arena.Domain.Axes.Select(Drift),
            new(DiffusionName, estimate.Diffusion, prediction?.Diffusion),
        ];
    }
}

namespace MarkovianRobots;

/// <summary>Derivatives of a function on the unit cube that need not have a value everywhere.</summary>
internal static class FiniteDifference
{
    /// <summary>
    /// The derivative along one axis. It is one-sided at an edge, and zero if neither side has a value.
    /// </summary>
    /// <param name="function">The function; null where it has no value.</param>
    /// <param name="point">The point.</param>
    /// <param name="value">The function there.</param>
    /// <param name="axis">The axis.</param>
    /// <param name="step">The step.</param>
    /// <param name="isCentral">Whether to use both sides where both have a value.</param>
    public static double[] Of(
        Func<double[], double[]?> function,
        double[] point,
        double[] value,
        int axis,
        double step,
        bool isCentral
    )
    {
        double[]? Beside(double offset)
        {
            double share = point[axis] + offset;
            return share is >= 0 and <= 1 ? function(ParameterSpace.With(point, axis, share)) : null;
        }

        double[]? above = Beside(step);
        double[]? below = isCentral || above is null ? Beside(-step) : null;
        double width = above is not null && below is not null ? 2 * step : step;
        return [.. (above ?? value).Zip(below ?? value, (high, low) => (high - low) / width)];
    }
}

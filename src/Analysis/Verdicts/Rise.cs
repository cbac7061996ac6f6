namespace MarkovianRobots;

/// <summary>The integral of Σ (χ_k − ∂D/∂c_k)/D dc_k along a path. In one field it is the change in Φ.</summary>
/// <param name="Value">The integral.</param>
/// <param name="Error">An estimate of its error.</param>
internal readonly record struct Rise(double Value, double Error)
{
    /// <summary>A value counts only if it is this many times the estimate of its error. Empirical.</summary>
    public const double ErrorMargin = 10;

    /// <summary>The size below which it counts as none.</summary>
    public double Noise => Behaviour.Negligible + ErrorMargin * Error;

    public bool IsNone => Math.Abs(Value) < Noise;

    public static Rise operator +(Rise first, Rise second) =>
        new(first.Value + second.Value, first.Error + second.Error);
}

namespace MarkovianRobots;

/// <summary>A cheap, approximate inverse of a <see cref="BoxSystem"/>'s operator shift − A.</summary>
internal interface IPreconditioner
{
    /// <summary>How far the true error may exceed the preconditioned residual; at least one.</summary>
    double Conditioning { get; }

    /// <summary>What one use costs for each unknown, beyond the cost of fast transforms, in units of Work.</summary>
    double ExtraWork { get; }

    /// <summary>Replaces a vector, in the form that <see cref="BoxSystem.Apply"/> gives, by its solution.</summary>
    void Solve(double shift, double[] vector);

    /// <summary>
    /// The same for a residual of A·u = 0, which has no mass. The shift only makes the inverse regular.
    /// </summary>
    void SolveStationary(double shift, double[] vector) => Solve(shift, vector);
}

namespace MarkovianRobots;

/// <summary>A <see cref="Discretisation"/> that can apply its A, and so be stepped without solves.</summary>
internal interface IExplicitSystem
{
    Problem Problem { get; }

    int Unknowns { get; }

    /// <summary>The error that summing a series may leave.</summary>
    double Accuracy { get; }

    /// <summary>An estimate from above of the largest magnitude among A's eigenvalues.</summary>
    double SpectralRadius { get; }

    double[] NewState();

    double Norm(double[] state);

    bool HoldsMass(int unknown);

    /// <summary>change = A(time)·state, tallies included.</summary>
    void Differentiate(double time, double[] state, double[] change);
}

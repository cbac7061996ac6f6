namespace MarkovianRobots;

/// <summary>
/// Estimates a spectral radius by how fast repeated products with A grow. The constants are empirical.
/// </summary>
internal static class PowerIteration
{
    private const int Products = 24;

    /// <summary>
    /// The growth is averaged over so many of the last products, since complex eigenvalues make it swing.
    /// </summary>
    private const int Averaged = 8;

    private const double Margin = 1.1;

    /// <summary>A changing A is tried at so many times. The steps' error control covers what they miss.</summary>
    private const int Times = 3;

    public static double SpectralRadius(IExplicitSystem system)
    {
        int times = system.Problem.Equation.Changes ? Times : 1;
        var shares = Enumerable.Range(0, times).Select(index => (index + 0.5) / times);
        return Margin * shares.Max(share => Growth(system, share * system.Problem.Horizon));
    }

    private static double Growth(IExplicitSystem system, double time)
    {
        double[] vector = system.NewState();
        double[] product = system.NewState();

        // Any irregular values serve. They are counted without padding, whose length depends on the machine.
        double count = 0;
        for (int i = 0; i < system.Unknowns; i++)
            vector[i] = system.HoldsMass(i) ? Math.Sin(++count * count) : 0;

        double logGrowth = 0;
        for (int left = Products; left > 0; left--)
        {
            system.Differentiate(time, vector, product);
            double norm = system.Norm(product);
            if (norm == 0)
                return 0;
            Vectors.Scale(vector, 1 / norm, product);
            logGrowth += left <= Averaged ? Math.Log(norm) : 0;
        }
        return Math.Exp(logGrowth / Averaged);
    }
}

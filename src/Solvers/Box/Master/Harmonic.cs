namespace MarkovianRobots;

/// <summary>
/// One real harmonic of the heading: in 3D, an associated Legendre function of the polar angle times cos(mφ) or
/// sin(mφ); in 2D, that cosine or sine alone, with m = l. Grid axis 0 is the polar axis, and the azimuth φ runs from
/// grid axis 1 towards grid axis 2.
/// </summary>
/// <param name="Order">l.</param>
/// <param name="M">The azimuthal number m, from 0 to l.</param>
/// <param name="IsSine">Whether it goes as sin(mφ).</param>
internal readonly record struct Harmonic(int Order, int M, bool IsSine)
{
    /// <summary>The grid axes along which mirroring the heading changes the harmonic's sign.</summary>
    public Parity Parity
    {
        get
        {
            // The three mirrors take θ to π − θ, φ to π − φ, and φ to −φ.
            int sine = IsSine ? 1 : 0;
            int oddAlong0 = (Order + M) % 2;
            int oddAlong1 = (M + sine) % 2;
            int oddAlong2 = sine;
            return new(oddAlong0 | oddAlong1 << 1 | oddAlong2 << 2);
        }
    }

    /// <summary>
    /// For m = l, the value at a heading, given by its components along the grid axes. The mean square is one.
    /// </summary>
    public double SectoralAt(double[] heading, int dimension)
    {
        Kernel.Assert(M == Order);
        double value = Azimuthal(M * Math.Atan2(heading[2], heading[1]));
        if (dimension == 2)
            return value;

        double squaredSine = heading[1] * heading[1] + heading[2] * heading[2];
        for (int k = 1; k <= M; k++)
            value *= Math.Sqrt((2 * k + 1) / (2.0 * k) * squaredSine);
        return value;
    }

    private double Azimuthal(double angle)
    {
        if (M == 0)
            return 1;
        return Math.Sqrt(2) * (IsSine ? Math.Sin(angle) : Math.Cos(angle));
    }
}

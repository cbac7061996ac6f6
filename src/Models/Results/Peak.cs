namespace MarkovianRobots;

/// <summary>The highest or the lowest point of a solver's own solution.</summary>
/// <param name="Position">A coordinate for each axis; NaN along an axis that the solver did not resolve.</param>
/// <param name="Value">The density there.</param>
/// <param name="RelativeError">
/// How far the value may be off, as a share of itself, judging by the last two grids.
/// </param>
internal sealed record Extremum(double[] Position, double Value, double RelativeError)
{
    /// <summary>A value that is less sure than this belongs to a front, or is lost in the solver's error.</summary>
    private const double MostError = 0.1;

    public bool IsResolved => Value > 0 && RelativeError <= MostError;
}

/// <summary>Where a density itself is highest and lowest, whatever the bins.</summary>
/// <param name="Highest">The peak.</param>
/// <param name="Lowest">The deepest dip.</param>
/// <param name="IsShared">Whether the density is as high elsewhere too, as on a ridge or at a twin peak.</param>
internal sealed record Peak(Extremum Highest, Extremum Lowest, bool IsShared)
{
    /// <summary>NaN if the peak is not resolved, and infinite if the dip cannot be told from zero.</summary>
    public double Contrast
    {
        get
        {
            if (!Highest.IsResolved)
                return double.NaN;
            return Lowest.IsResolved ? Highest.Value / Lowest.Value : double.PositiveInfinity;
        }
    }

    public double ContrastError => Highest.RelativeError + Lowest.RelativeError;
}

namespace MarkovianRobots;

/// <summary>
/// In words: where robots gather. It names a solver's peak if that stands out, or else the densest bin if the bins
/// differ by more than their noise, or else says how flat the density is. The thresholds are empirical.
/// </summary>
/// <param name="arena">The arena; null for a saved result without its study.</param>
/// <param name="density">The density.</param>
internal sealed class DensityFinding(Arena? arena, Density density)
{
    /// <summary>Above this contrast the lowest point is of no interest: the density is as good as zero there.</summary>
    private const double LargestNamedContrast = 1e4;

    /// <summary>A smaller contrast is written as one plus its excess, whose digits would be lost.</summary>
    private const double LeastPlainContrast = 1.001;

    /// <summary>With more noise than this in L1, a density that looks flat need not be.</summary>
    private const double TellingNoise = 0.05;

    /// <summary>The robots' noise in L1 is taken as so many times the sum of their standard errors.</summary>
    private const double NoisePerStandardError = 1.5;

    /// <summary>No density is known better than this in L1, for rounding.</summary>
    private const double LeastNoise = 1e-9;

    /// <summary>A smaller loss of mass is not mentioned.</summary>
    private const double LeastNamedLoss = 1e-6;

    // A peak stands out if it rises by so many times the noise, as a share of its height and within these bounds.
    private const double RisePerNoise = 10;
    private const double LeastNeededRise = 1e-6;
    private const double MostNeededRise = 0.5;

    /// <summary>
    /// A position that is known to a thousandth of the arena does not tell 1e-9 from zero, so a field below this share
    /// of its range is written as 0.
    /// </summary>
    private const double LeastNamedField = 1e-4;

    private readonly double noise = NoiseOf(density);

    private string Frame => density.Time is null && arena?.Travels == true ? " in the field's frame" : "";

    public string Write()
    {
        string robots = density.Time is { } time ? $"At t = {time.Text(Findings.Digits)}, robots" : "Robots";
        List<string> sentences = [];
        if (OnGathering() is { } gathering)
        {
            sentences.Add($"{robots} {gathering}");
            sentences.Add($"Over the bins, the density is {density.Deviation.Text(3)} from flat in L1.");
        }
        else
        {
            sentences.Add($"{robots} {OnFlatness()}");
        }

        if (density.Mass < 1 - LeastNamedLoss)
            sentences.Add($"{density.Mass.Percent(3)} of the robots are still inside.");
        if (density.ErrorEstimate > density.Run.Tolerance)
            sentences.Add($"The solver's error is about {density.ErrorEstimate?.Text(2)}.");
        return string.Join(' ', sentences);
    }

    private static double NoiseOf(Density density)
    {
        if (density.ErrorEstimate is { } solverError)
            return solverError + LeastNoise;
        return NoisePerStandardError * density.Errors!.Sum() * density.Binning.BinVolume + LeastNoise;
    }

    /// <summary>The contrast, with as many digits as the last two grids vouch for.</summary>
    private static string ContrastOf(Peak peak)
    {
        const double LeastError = 1e-12;
        const int FewestDigits = 2;
        if (peak.Contrast < LeastPlainContrast)
            return $"1 + {(peak.Contrast - 1).Text(FewestDigits)}";

        double sureDigits = Math.Round(-Math.Log10(peak.ContrastError + LeastError)) + 1;
        return peak.Contrast.Text((int)Math.Clamp(sureDigits, FewestDigits, Findings.Digits));
    }

    /// <summary>Null if the density is flat as far as this run can tell.</summary>
    private string? OnGathering()
    {
        if (arena is not null && density.Peak is { } peak && StandsOut(peak))
            return OnPeak(peak, arena.Domain);
        return density.Deviation > noise ? OnBins() : null;
    }

    private bool StandsOut(Peak peak)
    {
        double rise = 1 - peak.Lowest.Value / peak.Highest.Value;
        double aboveNoise = Math.Min(MostNeededRise, RisePerNoise * noise);
        double aboveGridError = peak.Lowest.IsResolved ? peak.ContrastError : 0;
        double needed = Math.Max(LeastNeededRise, Math.Max(aboveNoise, aboveGridError));
        return peak.Highest.IsResolved && rise > needed;
    }

    private string OnFlatness()
    {
        string margin = $"{noise.Text(1)} in L1";
        if (density.Means.Length > 1 && noise > TellingNoise)
            return $"may or may not gather: this run is good only to {margin}, and shows no more than that.";
        if (density.Peak is { Highest.IsResolved: true })
            return $"show no gathering: the density is flat to within {margin}.";
        if (density.Means.Length == 1)
            return "are counted in a single bin, which shows no shape.";
        return $"show no gathering on the scale of the bins, which are equal to within {margin}.";
    }

    private string OnPeak(Peak peak, Domain domain)
    {
        string Place(Extremum extremum) => domain.DescribePlace(extremum.Position) + FieldAt(extremum.Position);

        string verb = density.Time is null ? "gather" : "are densest";
        string others = peak.IsShared ? ", among other places" : "";
        string highest = $"{verb} at {Place(peak.Highest)}{Frame}{others}";
        if (double.IsInfinity(peak.Contrast))
            return $"{highest}. Elsewhere the density falls to next to nothing.";

        bool namesLowest = peak.Contrast < LargestNamedContrast;
        string lowest = namesLowest ? $", and are nowhere rarer than at {Place(peak.Lowest)}" : "";
        return $"{highest}{lowest}. The contrast is {ContrastOf(peak)}.";
    }

    private string OnBins()
    {
        string text = $"are densest in {BinWith(density.Means.Max())}{Frame}";
        if (density.Contrast < LargestNamedContrast)
        {
            text += $", and rarest in {BinWith(density.Means.Min())}";
            text += $". The contrast between bins is {density.Contrast.Text(Findings.Digits)}";
        }
        if (density.Peak is { Highest.IsResolved: false })
            text += ". The peak itself is sharper than the solver's grid";
        return text + ".";
    }

    private string BinWith(double value)
    {
        double[] centre = density.Binning.Centre(Array.IndexOf(density.Means, value));
        var axes = Enumerable.Range(0, centre.Length).Where(IsResolved);
        string place = string.Join(", ", axes.Select(axis => $"{SpaceTime.AxisNames[axis]} = {centre[axis].Text(3)}"));
        return $"the bin at {place}{FieldAt(centre)}";
    }

    /// <summary>Whether the bins, and a solver's cells, tell places along an axis apart.</summary>
    private bool IsResolved(int axis)
    {
        var cells = density.Run.Cells;
        return density.Bins[axis] > 1 && (cells.Count == 0 || cells[axis] > 1);
    }

    /// <summary>" (c = 0.5)", or nothing without an arena. A coordinate that is NaN is taken halfway.</summary>
    private string FieldAt(double[] position)
    {
        if (arena is null)
            return "";

        double[] point = [.. position.Select((at, axis) => double.IsNaN(at) ? arena.Domain.Lengths[axis] / 2 : at)];
        static double Shown(double value, NamedField field) =>
            Math.Abs(value) < LeastNamedField * field.InitialRange.Width ? 0 : value;

        double[] values = [.. arena.FieldsAt(point, density.Time ?? 0).Zip(arena.Fields.All, Shown)];
        return $" ({FieldValues.Describe(arena.Fields.Names, values, digits: 3)})";
    }
}

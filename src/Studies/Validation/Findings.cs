namespace MarkovianRobots;

/// <summary>The headline of one method's answer: where robots gather, or how they leave.</summary>
internal static class Findings
{
    /// <summary>Above this contrast the lowest point is of no interest: the density is as good as zero there.</summary>
    private const double LargestNamedContrast = 1e4;

    /// <summary>With more noise than this in L1, a density that looks flat need not be.</summary>
    private const double TellingNoise = 0.05;

    /// <summary>A likely misspelt state comes before all else.</summary>
    public static string Of(Study? study, Answer answer)
    {
        var slips = study is null ? [] : Spelling.Slips(study.Robot.Motif);
        string finding = answer.Exits is { } exits ? OnExits(exits) : OnDensity(study?.Arena, answer.Densities[^1]);
        return string.Join(' ', [.. slips, finding]);
    }

    /// <summary>
    /// The share in each state at the last time; null if the method knows none, or there is one state.
    /// </summary>
    public static string? OnStates(Density density)
    {
        if (density.StateShares is not { Count: > 1 } shares)
            return null;

        static string Share(Estimate share) =>
            share.StandardError > 0
                ? $"{(100 * share.Value).Text(4)} ± {share.StandardError.Percent()}"
                : Math.Round(share.Value, 9).Percent(4);
        string when = density.Time is { } time ? $" at t = {time.Text(4)}" : "";
        var each = shares.Select(pair => $"{Words.Quoted(pair.Key)} {Share(pair.Value)}");
        return $"The share of robots in each state{when}: {Words.List(each)}.";
    }

    private static string OnExits(Exits exits)
    {
        static string After(Estimate time) =>
            double.IsPositiveInfinity(time.Value) ? "an infinite mean time" : $"a mean time of {time.Value.Text(4)}";

        var walls = exits.Probabilities.Where(side => side.Value.Value > 0).ToList();
        string shares = Words.List(
            walls.Select(side => $"{side.Value.Value.Percent(4)} at {NamedWall.NameOf(side.Key)}")
        );
        double never = exits.NeverLeaving.Value;
        bool absorbs = exits.Study?.Domain.Absorbs ?? walls.Count > 0;

        List<string> sentences = [];
        string leavers = never == 0 ? "Robots leave" : "Of all robots, these leave,";
        if (walls.Count > 0)
            sentences.Add($"{leavers} after {After(exits.MeanTimeOfLeavers)}: {shares}.");
        if (walls.Count > 0 && never > 0)
        {
            sentences.Add(
                exits.Undecided > 0
                    ? $"The other {never.Percent(4)} had not left when the run ended."
                    : $"The other {never.Percent(4)} never leave, so the mean exit time of all is infinite."
            );
        }
        if (walls.Count > 0 && never == 0 && exits.MeanTime != exits.MeanTimeOfLeavers)
            sentences.Add("A share too small to show is captured, so the mean exit time of all is infinite.");
        if (walls.Count == 0 && absorbs)
            sentences.Add("No robot leaves.");

        foreach (var (state, capture) in exits.Captures)
        {
            string after =
                capture.Probability.Value > 0 && !double.IsNaN(capture.MeanTime.Value)
                    ? $", after {After(capture.MeanTime)}"
                    : "";
            sentences.Add(
                $"State {Words.Quoted(state)} captures {capture.Probability.Value.Percent(4)} of the robots{after}."
            );
        }
        if (!absorbs && never > 0)
            sentences.Add(
                $"The other {never.Percent(4)} "
                    + $"{(exits.Undecided > 0 ? "were not captured when the run ended" : "are never captured")}."
            );
        return string.Join(' ', sentences);
    }

    private static string OnDensity(Arena? arena, Density density)
    {
        string robots = density.Time is { } time ? $"At t = {time.Text(4)}, robots" : "Robots";
        double noise = (density.ErrorEstimate ?? 1.5 * density.Errors!.Sum() * density.Binning.BinVolume) + 1e-9;
        bool hasPeak = arena is not null && density.Peak is { } found && StandsOut(found, noise);

        string shape;
        if (hasPeak)
            shape = $"{robots} {OnPeak(arena!, density, density.Peak!)}";
        else if (density.Deviation > noise)
            shape = $"{robots} {OnBins(arena, density)}";
        else
            shape = $"{robots} {OnFlatness(density, noise)}";

        string flat =
            hasPeak || density.Deviation > noise
                ? $" Over the bins, the density is {density.Deviation.Text(3)} from flat in L1."
                : "";
        string inside = density.Mass < 1 - 1e-6 ? $" {density.Mass.Percent(3)} of the robots are still inside." : "";
        string doubt =
            density.ErrorEstimate > density.Run.Tolerance
                ? $" The solver's error is about {density.ErrorEstimate?.Text(2)}."
                : "";
        return shape + flat + inside + doubt;
    }

    private static bool StandsOut(Peak peak, double noise)
    {
        const double Margin = 10,
            LeastRise = 1e-6;
        double rise = 1 - peak.Lowest.Value / peak.Highest.Value;
        double doubt = peak.Lowest.IsResolved ? peak.ContrastError : 0;
        return peak.Highest.IsResolved && rise > Math.Max(LeastRise, Math.Max(Math.Min(0.5, Margin * noise), doubt));
    }

    private static string OnFlatness(Density density, double noise)
    {
        if (density.Means.Length > 1 && noise > TellingNoise)
            return $"may or may not gather: this run is good only to {noise.Text(1)} in L1, and "
                + "shows no more than that.";
        if (density.Peak is { Highest.IsResolved: true })
            return $"show no gathering: the density is flat to within {noise.Text(1)} in L1.";
        return density.Means.Length == 1
            ? "are counted in a single bin, which shows no shape."
            : $"show no gathering on the scale of the bins, which are equal to within {noise.Text(1)} in L1.";
    }

    private static string OnPeak(Arena arena, Density density, Peak peak)
    {
        string Place(Extremum extremum) =>
            arena.Domain.DescribePlace(extremum.Position) + FieldAt(arena, extremum.Position, density.Time);

        string verb = density.Time is null ? "gather" : "are densest";
        string frame = density.Time is null && arena.Travels ? " in the field's frame" : "";
        string highest = $"{verb} at {Place(peak.Highest)}{frame}{(peak.IsShared ? ", among other places" : "")}";
        if (double.IsInfinity(peak.Contrast))
            return $"{highest}. Elsewhere the density falls to next to nothing.";

        // As many digits as the last two grids vouch for.
        int digits = (int)Math.Clamp(Math.Round(-Math.Log10(peak.ContrastError + 1e-12)) + 1, 2, 4);
        string rarest =
            peak.Contrast < LargestNamedContrast ? $", and are nowhere rarer than at {Place(peak.Lowest)}" : "";
        string contrast = peak.Contrast < 1.001 ? $"1 + {(peak.Contrast - 1).Text(2)}" : peak.Contrast.Text(digits);
        return $"{highest}{rarest}. The contrast is {contrast}.";
    }

    private static string OnBins(Arena? arena, Density density)
    {
        string Bin(double value)
        {
            double[] centre = density.Binning.Centre(Array.IndexOf(density.Means, value));
            var axes = Enumerable
                .Range(0, centre.Length)
                .Where(axis => density.Bins[axis] > 1 && (density.Run.Cells.Count == 0 || density.Run.Cells[axis] > 1));
            string place = string.Join(
                ", ",
                axes.Select(axis => $"{SpaceTime.AxisNames[axis]} = {centre[axis].Text(3)}")
            );
            return $"the bin at {place}{(arena is null ? "" : FieldAt(arena, centre, density.Time))}";
        }

        string frame = density.Time is null && arena?.Travels == true ? " in the field's frame" : "";
        string text = $"are densest in {Bin(density.Means.Max())}{frame}";
        text +=
            density.Contrast < LargestNamedContrast
                ? $", and rarest in {Bin(density.Means.Min())}. The contrast between bins is "
                    + $"{density.Contrast.Text(4)}."
                : ".";
        return density.Peak is { Highest.IsResolved: false }
            ? $"{text} The peak itself is sharper than the solver's grid."
            : text;
    }

    private static string FieldAt(Arena arena, double[] position, double? time)
    {
        double[] point = [.. position.Select((at, axis) => double.IsNaN(at) ? arena.Domain.Lengths[axis] / 2 : at)];
        double c = arena.FieldAt(point, time ?? 0);

        // A position that is known to a thousandth of the arena does not tell 1e-9 from zero.
        bool isNothing = Math.Abs(c) < 1e-4 * arena.Fields.Only.InitialRange.Width;
        return $" (c = {(isNothing ? 0 : c).Text(3)})";
    }
}

namespace MarkovianRobots;

/// <summary>Tables of one or several methods' densities, on the same bins and at the same times.</summary>
internal static class DensityTables
{
    /// <summary>A centre such as 0.1125 is rounded, so that it does not print with a tail of nines.</summary>
    private const int CentreDigits = 14;

    /// <summary>A row for each time and bin.</summary>
    /// <param name="answers">The answers.</param>
    /// <param name="withComponents">Whether to add the first answer's states and currents, if it has them.</param>
    public static Table ByBin(Answer[] answers, bool withComponents)
    {
        var frames = answers[0].Densities;
        List<Table.Column<Place>> columns = [.. PlaceColumns(frames)];
        foreach (var answer in answers)
        {
            string prefix = AnswerTables.Prefix(answer, answers);
            columns.Add(BinColumn($"{prefix}density", answer.Densities, density => density.Means));
            if (answer.Densities[0].Errors is not null)
                columns.Add(BinColumn($"{prefix}standard_error", answer.Densities, density => density.Errors!));
        }
        if (withComponents)
            columns.AddRange(ComponentColumns(frames));
        return Table.Of(Places(frames), columns);
    }

    /// <summary>A row for each time: a solver's error, and the share in each state.</summary>
    public static Table ByTime(Answer[] answers)
    {
        var frames = answers[0].Densities;
        List<Table.Column<int>> columns = [new("t", frame => frames[frame].Time)];
        foreach (var answer in answers)
            columns.AddRange(TimeColumns(answer.Densities, AnswerTables.Prefix(answer, answers)));
        return Table.Of(Enumerable.Range(0, frames.Count), columns);
    }

    private static IEnumerable<Place> Places(IReadOnlyList<Density> frames)
    {
        var bins = frames[0].Binning;
        for (int frame = 0; frame < frames.Count; frame++)
        {
            for (int bin = 0; bin < bins.Total; bin++)
                yield return new(frame, bin, bins.Centre(bin));
        }
    }

    private static IEnumerable<Table.Column<Place>> PlaceColumns(IReadOnlyList<Density> frames)
    {
        if (frames[0].Time is not null)
            yield return new("t", place => frames[place.Frame].Time);
        foreach (int axis in Enumerable.Range(0, frames[0].Binning.Dimension))
            yield return new(SpaceTime.AxisNames[axis], place => place.Centre[axis].Rounded(CentreDigits));
    }

    private static IEnumerable<Table.Column<Place>> ComponentColumns(IReadOnlyList<Density> frames)
    {
        foreach (var (state, name) in (frames[0].Components?.Motif.States ?? []).Index())
            yield return BinColumn($"state_{name}", frames, density => density.Components!.States[state]);
        if (!frames[0].HasCurrent)
            yield break;

        foreach (var (axis, name) in SpaceTime.AxisNames.Take(frames[0].Binning.Dimension).Index())
            yield return BinColumn($"current_{name}", frames, density => density.Currents[axis]);
    }

    private static Table.Column<Place> BinColumn(
        string name,
        IReadOnlyList<Density> frames,
        Func<Density, double[]> valuesOf
    ) => new(name, place => valuesOf(frames[place.Frame])[place.Bin]);

    private static IEnumerable<Table.Column<int>> TimeColumns(IReadOnlyList<Density> frames, string prefix)
    {
        if (frames[0].ErrorEstimate is not null)
            yield return new($"{prefix}error_estimate", frame => frames[frame].ErrorEstimate);

        foreach (string state in frames[0].StateShares?.Keys ?? [])
        {
            Estimate ShareAt(int frame) => frames[frame].StateShares![state];

            yield return new($"{prefix}share_{state}", frame => ShareAt(frame).Value);
            if (frames[0].Errors is not null)
                yield return new($"{prefix}standard_error_{state}", frame => ShareAt(frame).StandardError);
        }
    }

    /// <summary>One bin at one of the times.</summary>
    private sealed record Place(int Frame, int Bin, double[] Centre);
}

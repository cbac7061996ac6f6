namespace MarkovianRobots;

/// <summary>Reads the rows of a table into tracks, once its layout is known.</summary>
internal sealed class TrackRows
{
    // Without a least likelihood, points below this earn a warning.
    private const double DoubtfulLikelihood = 0.5;

    private readonly TableReader table;
    private readonly TrackLayout layout;
    private readonly TrackFileOptions options;
    private readonly Spots spots;
    private readonly Ledger positions = new();
    private readonly Ledger.Tally lackingOnlyZ = new();
    private readonly double[] position;
    private string? unitInRows;
    private bool timesAreFrames;
    private long unlikelyPoints;

    private TrackRows(TableReader table, TrackFileOptions options)
    {
        this.table = table;
        this.options = options;
        layout = new ColumnChoice(table, options).Layout();
        spots = new(table.Path, options);
        position = new double[layout.Positions[0].Axes.Length];
        timesAreFrames = layout.SpareFrames is not null;
    }

    private bool CountsFrames =>
        layout.ClockRole == TrackRoles.Frame
        || options.FrameTime is not null
        || (layout.Clock?.Unit is { } unit && UnitNames.Standard(unit) == UnitNames.Frame);

    public static FileTracks Read(Stream stream, string path, TrackFileOptions options)
    {
        bool IsHeader(IReadOnlyList<TableColumn> columns) => ColumnChoice.IsHeader(columns, options);
        using var table = TableReader.Open(stream, path, IsHeader, options.Sheet, "Say which, with --sheet.");
        return new TrackRows(table, options).ReadAll();
    }

    // pandas writes whole numbers as 7.0 once a column has a hole.
    private static ReadOnlySpan<char> TrackName(ReadOnlySpan<char> cell)
    {
        var rest = cell.TrimEnd('0');
        return rest.Length < cell.Length && rest is [_, .., '.' or ','] ? rest[..^1] : cell;
    }

    private static bool IsUntracked(ReadOnlySpan<char> name) =>
        name is not [>= '0' and <= '9', ..]
        && (CellText.IsMissing(name) || (CellText.TryNumber(name, out double number) && number == -1));

    private FileTracks ReadAll()
    {
        FileTracks.RequireOrigin(position.Length, options, table.Path);
        while (table.Next())
        {
            if (ReadRow() is { } reason)
                table.LeaveOut(reason);
        }
        int dimension = FileTracks.Dimension(position.Length, spots, options);
        if (dimension < position.Length)
            RequireNoLossToIdleZ();
        FileTracks.RequireSpots(spots, table.Ledger, table.Path, table.HeaderLine);

        string? lengthUnit = LengthUnit(dimension);
        var repeats = layout.IsWide ? positions : table.Ledger;
        var linking = new Linking(spots, dimension, line => repeats.LeaveOut(line, LeftOutFor.Repeat));
        var reading = table.Describe(layout.Name, layout.Taken(dimension, CountsFrames, unitInRows));
        return new(reading, linking.Pieces, spots.Names.Count, linking.TracksCut)
        {
            LengthUnit = lengthUnit,
            TimeUnit = CountsFrames ? UnitNames.Frame : layout.Clock!.Unit,
            TimesAreFrames = timesAreFrames,
            PositionsLeftOut = positions.LeftOut,
            Warnings = [.. Warnings(linking)],
        };
    }

    /// <summary>Takes the current row's spots. If it has none, returns why.</summary>
    private string? ReadRow()
    {
        if (table.IsShort)
            return LeftOutFor.TooFewValues;
        if (IsSpoilt(layout.Track) || IsSpoilt(layout.Clock))
            return LeftOutFor.StrayQuote;

        var track = layout.Track is null ? default : TrackName(table.Text(layout.Track));
        if (layout.Track is not null && IsUntracked(track))
            return LeftOutFor.NoTrack;
        if ((layout.Clock is null ? table.RowIndex : table.NumberOrMissing(layout.Clock)) is not { } time)
            return LeftOutFor.NoTime;

        int before = spots.Count;
        string? reason = null;
        foreach (var columns in layout.Positions)
        {
            reason = ReadPosition(columns);
            if (reason is null)
                spots.Add(columns.Track is null ? track : columns.Track, time, position, table.Line);
            else if (layout.IsWide)
                positions.LeaveOut(table.Line, reason);
        }
        if (spots.Count == before)
            return reason;

        CheckClock(time);
        CheckTwins();
        CheckUnit();
        return null;
    }

    /// <summary>Fills <see cref="position"/>, or returns why it cannot.</summary>
    private string? ReadPosition(PositionColumns columns)
    {
        for (int axis = 0; axis < position.Length; axis++)
        {
            if (IsSpoilt(columns.Axes[axis]))
                return LeftOutFor.StrayQuote;
            if (table.NumberOrMissing(columns.Axes[axis]) is not { } coordinate)
            {
                if (axis == (int)Axis.Z)
                    lackingOnlyZ.Add(table.Line);
                return LeftOutFor.NoPosition;
            }

            position[axis] = coordinate;
        }
        if (columns.Likelihood is null)
            return null;
        if (IsSpoilt(columns.Likelihood))
            return LeftOutFor.StrayQuote;

        double likelihood = table.NumberOrMissing(columns.Likelihood) ?? 0;
        if (likelihood < options.MinLikelihood)
            return LeftOutFor.LowLikelihood;
        if (likelihood < DoubtfulLikelihood)
            unlikelyPoints++;
        return null;
    }

    /// <summary>Points must not be lost for want of a z that is no axis anyway.</summary>
    private void RequireNoLossToIdleZ()
    {
        if (lackingOnlyZ.FirstLine is not { } line)
            return;

        string points = TableReading.Counted(lackingOnlyZ.Count, "point");
        throw table.Error(
            line,
            $"The z is missing at {points}, and never changes elsewhere.",
            "If the tracks are in 2D, give --columns z=none."
        );
    }

    private bool IsSpoilt(TableColumn? column) => column is not null && table.IsSpoilt(column);

    private void CheckClock(double time)
    {
        timesAreFrames =
            timesAreFrames && CellText.TryNumber(table.Text(layout.SpareFrames!), out double frame) && frame == time;
        if (options.FrameTime is null || layout.ClockRole == TrackRoles.Frame || double.IsInteger(time))
            return;

        throw table.Error(
            table.Line,
            $"A time between frames is given, but column {layout.Clock!.Label} holds {time.Text()}, which is no frame.",
            "Leave out --frame-time: the table has times."
        );
    }

    private void CheckTwins()
    {
        foreach (var (role, used, twin) in layout.Twins)
        {
            if (!TrackName(table.Text(used)).SequenceEqual(TrackName(table.Text(twin))))
                throw ColumnChoice.Question(table, role, [used, twin]);
        }
    }

    private void CheckUnit()
    {
        if (layout.Unit is null || table.IsSpoilt(layout.Unit))
            return;

        var unit = table.Text(layout.Unit);
        if (unit.IsEmpty || unit.SequenceEqual(unitInRows))
            return;

        unitInRows ??= unit.ToString();
        if (UnitNames.Standard(unit.ToString()) == UnitNames.Standard(unitInRows))
            return;

        string cause =
            $"This row is in {Words.Quoted(unit.ToString())}, and those above in {Words.Quoted(unitInRows)}.";
        throw table.Error(table.Line, cause, "Convert the positions to one unit.");
    }

    /// <summary>The one unit of the axes that state any.</summary>
    private string? LengthUnit(int dimension)
    {
        var stated = layout
            .Positions.SelectMany(columns =>
                TrackRoles.Axes.Zip(columns.Axes, (axis, column) => (axis, column)).Take(dimension)
            )
            .Where(use => use.column.Unit is not null)
            .DistinctBy(use => UnitNames.Standard(use.column.Unit!))
            .ToList();
        if (stated is not [var (_, first), var (axis, second), ..])
            return stated.FirstOrDefault().column?.Unit ?? unitInRows;

        string alike = UnitNames.Standard(first.Unit!);
        var other = TrackRoles
            .Candidates(table.Columns, axis)
            .Find(column => UnitNames.Standard(column.Unit ?? "") == alike);
        string way =
            other is not null ? $", or take another column with --columns {axis}={other.Number}"
            : axis != TrackRoles.X ? $", or drop that axis with --columns {axis}=none"
            : "";
        throw table.Error(
            table.HeaderLine,
            $"Column {first.Label} is in {first.Unit}, and column {second.Label} in {second.Unit}.",
            $"Convert them to one unit{way}."
        );
    }

    private IEnumerable<string> Warnings(Linking linking)
    {
        foreach (var rows in table.Ledger.LeftOut)
        {
            if (rows.Reason is not (LeftOutFor.StrayQuote or LeftOutFor.TooFewValues))
                continue;

            string count = TableReading.Counted(rows.Count, "row");
            yield return $"Left out {count} for {rows.Reason}, first on line {rows.FirstLine}.";
        }
        if (table.CommentedRows.FirstLine is { } commented)
        {
            yield return $"Passed over {TableReading.Counted(table.CommentedRows.Count, "comment")} in the form of "
                + $"rows, first on line {commented}. If a track's name begins with # or %, rename it.";
        }
        if (linking.Doubtful.Count > 0)
        {
            yield return $"{linking.Doubtful.Count.Count()} points share their track and time with another, first on "
                + $"line {linking.Doubtful.FirstLine}. A table does not say how they are linked, so they give no steps."
                + (layout.Name == "TrackMate" ? " TrackMate's XML file has the links." : "");
        }
        if (unlikelyPoints > 0 && options.MinLikelihood is null)
        {
            yield return $"The likelihood is below {DoubtfulLikelihood.Text()} at "
                + $"{TableReading.Counted(unlikelyPoints, "point")}. Give --min-likelihood to leave such points out.";
        }
        bool statesTimes = layout.Clock?.Unit is { } unit && UnitNames.Standard(unit) != UnitNames.Frame;
        if (statesTimes && CountsFrames)
            yield return $"Column {layout.Clock!.Label} is said to be in {layout.Clock.Unit}, but is taken for frames.";
    }
}

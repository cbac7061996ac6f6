namespace MarkovianRobots;

/// <summary>
/// Reads the rows of a table into tracks, once its layout is known. There may be many millions, so nothing is allocated
/// for a row. What happens to an imperfect row is listed under "Imperfections" in docs/tables.md.
/// </summary>
internal sealed class TrackRows
{
    /// <summary>Without a least likelihood, points below this earn a warning.</summary>
    private const double DoubtfulLikelihood = 0.5;

    /// <summary>The track that some trackers give to a spot that is in none.</summary>
    private const double NoTrackNumber = -1;

    private readonly TableReader table;
    private readonly TrackLayout layout;
    private readonly TrackFileOptions options;
    private readonly Spots spots;
    private readonly LengthUnits lengthUnits;

    /// <summary>In a wide table, the single positions that are left out. Rows are in the table's own ledger.</summary>
    private readonly Ledger positionLedger = new();
    private readonly LineTally lackingOnlyZ = new();

    /// <summary>The coordinates that <see cref="ReadPosition"/> read last.</summary>
    private readonly double[] position;
    private bool timesAreFrames;
    private long unlikelyPoints;

    private TrackRows(TableReader table, TrackFileOptions options)
    {
        this.table = table;
        this.options = options;
        layout = new ColumnChoice(table, options).Layout();
        spots = new(table.Path, options);
        lengthUnits = new(table, layout);
        position = new double[layout.AxisCount];
        timesAreFrames = layout.SpareFrames is not null;
    }

    private bool CountsFrames =>
        layout.ClockRole == TrackRoles.Frame || options.FrameTime is not null || UnitNames.IsFrames(layout.Clock?.Unit);

    public static FileTracks Read(Stream stream, string path, TrackFileOptions options)
    {
        bool IsHeader(IReadOnlyList<TableColumn> columns) => ColumnChoice.IsHeader(columns, options);

        using var table = TableReader.Open(stream, path, IsHeader, options.Sheet, "Say which, with --sheet.");
        return new TrackRows(table, options).ReadAll();
    }

    /// <summary>The "7" of "7.0", as pandas writes whole numbers once a column has a hole.</summary>
    private static ReadOnlySpan<char> WithoutZeroDecimals(ReadOnlySpan<char> cell)
    {
        var rest = cell.TrimEnd('0');
        bool hasOnlyZeroDecimals = rest.Length < cell.Length && rest is [_, .., '.' or ','];
        return hasOnlyZeroDecimals ? rest[..^1] : cell;
    }

    private static bool IsUntracked(ReadOnlySpan<char> name)
    {
        // Most names begin with a digit, which spares them the slower tests.
        if (name is [>= '0' and <= '9', ..])
            return false;
        return CellText.IsMissing(name) || (CellText.TryNumber(name, out double number) && number == NoTrackNumber);
    }

    private FileTracks ReadAll()
    {
        RequireOriginFits();
        while (table.Next())
        {
            if (ReadRow() is { } reason)
                table.LeaveOut(reason);
        }

        int dimension = spots.Dimension(layout.AxisCount);
        if (dimension < layout.AxisCount)
            RequireNoLossToConstantZ();
        spots.RequireAny(table.Ledger, table.HeaderLine);
        string? lengthUnit = lengthUnits.OfAxes(dimension);

        var linking = Linking.Link(spots, dimension, ledgerOfRepeats: layout.IsWide ? positionLedger : table.Ledger);
        var reading = table.Describe(layout.Name, layout.Uses(dimension, CountsFrames, lengthUnits.InRows));
        return new(reading, linking.Pieces, spots.TrackNames.Count, linking.TracksCut)
        {
            LengthUnit = lengthUnit,
            TimeUnit = CountsFrames ? UnitNames.Frame : layout.Clock!.Unit,
            TimesAreFrames = timesAreFrames,
            PositionsLeftOut = positionLedger.LeftOut,
            Warnings = [.. WarningsAboutLines(), .. WarningsAboutPoints(linking)],
        };
    }

    /// <summary>Takes the current row's spots. If it has none, returns why.</summary>
    private string? ReadRow()
    {
        if (table.IsShort)
            return LeftOutFor.TooFewValues;
        if (IsSpoilt(layout.Track) || IsSpoilt(layout.Clock))
            return LeftOutFor.StrayQuote;

        ReadOnlySpan<char> trackOfRow = default;
        if (layout.Track is not null)
        {
            trackOfRow = WithoutZeroDecimals(table.Text(layout.Track));
            if (IsUntracked(trackOfRow))
                return LeftOutFor.NoTrack;
        }

        double? clock = layout.Clock is null ? table.RowIndex : table.NumberOrMissing(layout.Clock);
        if (clock is not { } time)
            return LeftOutFor.NoTime;

        int spotsBefore = spots.Count;
        string? lastReason = null;
        foreach (var columns in layout.Positions)
        {
            lastReason = ReadPosition(columns);
            if (lastReason is null)
                spots.Add(columns.Track is null ? trackOfRow : columns.Track, time, position, table.Line);
            else if (layout.IsWide)
                positionLedger.LeaveOut(table.Line, lastReason);
        }
        if (spots.Count == spotsBefore)
            return lastReason;

        NoteClock(time);
        RequireTwinsAgree();
        lengthUnits.NoteRow();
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

    private bool IsSpoilt(TableColumn? column) => column is not null && table.IsSpoilt(column);

    /// <summary>Notes whether the row's time equals its frame. Times that are taken for frames must be whole.</summary>
    private void NoteClock(double time)
    {
        if (timesAreFrames)
            timesAreFrames = CellText.TryNumber(table.Text(layout.SpareFrames!), out double frame) && frame == time;

        bool takesTimesForFrames = options.FrameTime is not null && layout.ClockRole != TrackRoles.Frame;
        if (!takesTimesForFrames || double.IsInteger(time))
            return;

        throw table.RowError(
            $"A time between frames is given, but column {layout.Clock!.Label} holds {time.Text()}, which is no frame.",
            "Leave out --frame-time: the table has times."
        );
    }

    private void RequireTwinsAgree()
    {
        foreach (var (role, used, twin) in layout.Twins)
        {
            var usedCell = WithoutZeroDecimals(table.Text(used));
            var twinCell = WithoutZeroDecimals(table.Text(twin));
            if (!usedCell.SequenceEqual(twinCell))
                throw ColumnsByRole.Question(table, role, [used, twin]);
        }
    }

    private void RequireOriginFits()
    {
        if (options.Origin is not { } origin || origin.Count <= layout.AxisCount)
            return;

        throw new StudyException(
            $"The origin has {origin.Count} coordinates, and the tracks have {layout.AxisCount}.",
            "Give one for each axis, with points for decimals.",
            file: table.Path
        );
    }

    /// <summary>Points must not be lost for want of a z that is no axis anyway.</summary>
    private void RequireNoLossToConstantZ()
    {
        if (lackingOnlyZ.FirstLine is not { } line)
            return;

        string points = Words.Counted(lackingOnlyZ.Count, "point");
        throw table.Error(
            line,
            $"The z is missing at {points}, and never changes elsewhere.",
            "If the tracks are in 2D, give --columns z=none."
        );
    }

    /// <summary>Lines that were lost to their form, and not for want of data.</summary>
    private IEnumerable<string> WarningsAboutLines()
    {
        foreach (var rows in table.Ledger.LeftOut)
        {
            if (rows.Reason is not (LeftOutFor.StrayQuote or LeftOutFor.TooFewValues))
                continue;

            string count = Words.Counted(rows.Count, "row");
            yield return $"Left out {count} for {rows.Reason}, first on line {rows.FirstLine}.";
        }
        if (table.CommentedRows.FirstLine is { } line)
        {
            string comments = Words.Counted(table.CommentedRows.Count, "comment");
            yield return $"Passed over {comments} in the form of rows, first on line {line}. "
                + "If a track's name begins with # or %, rename it.";
        }
    }

    private IEnumerable<string> WarningsAboutPoints(Linking linking)
    {
        var shared = linking.SharingTheirTime;
        if (shared.Count > 0)
        {
            string remedy = layout.Name == Trackers.TrackMate ? " TrackMate's XML file has the links." : "";
            yield return $"{shared.Count.Count()} points share their track and time with another, first on "
                + $"line {shared.FirstLine}. A table does not say how they are linked, so they give no steps.{remedy}";
        }
        if (unlikelyPoints > 0 && options.MinLikelihood is null)
        {
            string points = Words.Counted(unlikelyPoints, "point");
            yield return $"The likelihood is below {DoubtfulLikelihood.Text()} at {points}. "
                + "Give --min-likelihood to leave such points out.";
        }
        if (CountsFrames && layout.Clock is { Unit: not null } clock && !UnitNames.IsFrames(clock.Unit))
            yield return $"Column {clock.Label} is said to be in {clock.Unit}, but is taken for frames.";
    }
}

namespace MarkovianRobots;

/// <summary>Decides which column holds what, and asks where the names and the user's choices leave a doubt.</summary>
/// <remarks>
/// A table has one of three shapes: a row for each spot, a wide one with a row for each frame, or DeepLabCut's. A new
/// shape is recognised in <see cref="IsHeader"/>, and gives its <see cref="TrackLayout"/> in <see cref="Layout"/>.
/// </remarks>
internal sealed class ColumnChoice(TableReader table, TrackFileOptions options)
{
    /// <summary>The name of the track in a table whose rows are all one track.</summary>
    private const string OnlyTrack = "1";

    private readonly ColumnsByRole roles = new(table, options);

    /// <summary>Whether these names can be the header of a table of tracks.</summary>
    public static bool IsHeader(IReadOnlyList<TableColumn> columns, TrackFileOptions options)
    {
        bool IsNamed(string role)
        {
            if (options.Choice(role) is { } choice && TableColumn.IsName(choice))
                return TableColumn.Matching(columns, choice).Count > 0;
            return TrackRoles.Candidates(columns, role).Count > 0;
        }

        bool hasRowForEachSpot = IsNamed(TrackRoles.X) && (IsNamed(TrackRoles.Time) || IsNamed(TrackRoles.Frame));
        return hasRowForEachSpot || DeepLabCut.IsHeader(columns) || WideColumns.IsHeader(columns);
    }

    public TrackLayout Layout()
    {
        if (table.Columns.Count == 0)
            throw table.Error(line: 1, "The file is empty.", "Check that it is the right file.");
        if (DeepLabCut.IsHeader(table.Columns) && options.Choice(TrackRoles.X) is null)
            return DeepLabCut.Layout(table, options);

        DeepLabCut.RefuseItsOptions(table.Path, options);
        roles.RequireDistinctChoices();
        string clockRole = ClockRole();
        bool isWide = !roles.Has(TrackRoles.X) && !roles.Has(TrackRoles.Track) && WideColumns.IsHeader(table.Columns);
        return isWide ? WideLayout(clockRole) : LayoutOfSpots(clockRole);
    }

    /// <summary>
    /// A column that the user chose comes first; then frames if their time is given, otherwise times.
    /// </summary>
    private string ClockRole()
    {
        string[] preferred = options.FrameTime is null
            ? [TrackRoles.Time, TrackRoles.Frame]
            : [TrackRoles.Frame, TrackRoles.Time];
        return Array.Find(preferred, roles.IsChosen) ?? Array.Find(preferred, roles.Has) ?? TrackRoles.Frame;
    }

    private TrackLayout LayoutOfSpots(string clockRole)
    {
        new MissingColumns(table, roles).RequireNone(clockRole);

        string[] axes = [.. TrackRoles.Axes.TakeWhile(roles.Has)];
        var track = roles.Only(TrackRoles.Track);
        var coordinates = Array.ConvertAll(axes, axis => roles.Only(axis)!);
        var clock = roles.Only(clockRole);
        var position = new PositionColumns(track is null ? OnlyTrack : null, coordinates);
        string[] usedRoles = [.. axes, TrackRoles.Track, clockRole];
        return new(Trackers.NameOf(table.Columns), [position], clock, clockRole)
        {
            Track = track,
            SpareFrames = clockRole == TrackRoles.Time ? roles.Candidates(TrackRoles.Frame).FirstOrDefault() : null,
            Unit = Trackers.UnitColumn(table.Columns),
            Twins = [.. usedRoles.SelectMany(roles.Twins)],
        };
    }

    /// <summary>A wide table needs no column of tracks or times, but none that may be one is passed over.</summary>
    private TrackLayout WideLayout(string clockRole)
    {
        var notPositions = table.Columns.Where(column => !WideColumns.IsPosition(column));
        List<TableColumn> unused = [.. notPositions.Except(roles.Candidates(clockRole))];
        if (!roles.IsDropped(TrackRoles.Track))
            RequireNoHintOfTrack(unused);

        bool isClockSettled =
            roles.Has(clockRole) || roles.IsDropped(TrackRoles.Frame) || roles.IsDropped(TrackRoles.Time);
        if (!isClockSettled)
        {
            RequireNoHintOfClock(unused, TrackRoles.Frame);
            RequireNoHintOfClock(unused, TrackRoles.Time);
        }

        string[] allowedAxes = [.. TrackRoles.Axes.TakeWhile(axis => !roles.IsDropped(axis))];
        var positions = WideColumns.Positions(table, allowedAxes);
        return new("wide table", positions, roles.Only(clockRole), clockRole) { Twins = [.. roles.Twins(clockRole)] };
    }

    private void RequireNoHintOfTrack(List<TableColumn> unused)
    {
        if (unused.Find(column => TrackRoles.Hints(column, TrackRoles.Track)) is not { } track)
            return;

        throw table.HeaderError(
            $"The columns x1, x2, ... could each be a track, or column {track.Label} could name the tracks.",
            "If each is a track, give --columns track=none. "
                + $"Otherwise give --columns track={track.Number}, and the columns of x and y."
        );
    }

    private void RequireNoHintOfClock(List<TableColumn> unused, string role)
    {
        if (unused.Find(column => TrackRoles.Hints(column, role)) is not { } clock)
            return;

        throw table.HeaderError(
            $"Column {clock.Label} could be the {role}.",
            $"If it is, give --columns {role}={clock.Number}. If each row is the next frame, give --columns frame=none."
        );
    }
}

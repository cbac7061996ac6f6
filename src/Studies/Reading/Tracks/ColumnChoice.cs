using static MarkovianRobots.TrackRoles;

namespace MarkovianRobots;

/// <summary>Decides which column holds what, and asks where the names and the user's choices leave a doubt.</summary>
internal sealed class ColumnChoice(TableReader table, TrackFileOptions options)
{
    private const string None = "none";

    /// <summary>Whether these names can be the header of a table of tracks.</summary>
    public static bool IsHeader(IReadOnlyList<TableColumn> columns, TrackFileOptions options)
    {
        bool IsNamed(string role) =>
            options.Choice(role) is { } choice && !choice.Trim().All(char.IsAsciiDigit)
                ? TableReader.Matching(columns, choice).Count > 0
                : Candidates(columns, role).Count > 0;

        return (IsNamed(X) && (IsNamed(Time) || IsNamed(Frame)))
            || DeepLabCut.IsHeader(columns)
            || WideColumns.IsHeader(columns);
    }

    /// <summary>The question about several candidates for one role.</summary>
    public static StudyException Question(TableReader table, string role, IReadOnlyList<TableColumn> candidates)
    {
        // An answer for one axis carries those of the other axes that are in the same unit.
        IEnumerable<string> Companions(TableColumn chosen) =>
            from axis in Axes
            let columns = Candidates(table.Columns, axis)
            where Axes.Contains(role) && axis != role && columns.Count > 1 && chosen.Unit is not null
            from column in columns.Where(column => column.Unit == chosen.Unit).Take(1)
            select $",{axis}={column.Number}";

        var answers = candidates.Select(column =>
            $"--columns {role}={column.Number}{string.Concat(Companions(column))}"
        );
        return table.Error(
            table.HeaderLine,
            $"Column {Words.List(candidates.Select(column => column.Label), "or")} could be the {role}.",
            $"Say which, with {Words.List(answers, "or")}."
        );
    }

    public TrackLayout Layout()
    {
        if (table.Columns.Count == 0)
            throw table.Error(1, "The file is empty.", "Check that it is the right file.");
        if (DeepLabCut.IsHeader(table.Columns) && options.Choice(X) is null)
            return DeepLabCut.Layout(table, options);
        DeepLabCut.RefuseItsOptions(table.Path, options);
        RequireDistinctChoices();

        string clockRole = ClockRole();
        bool isWide =
            Options(X).Count == 0 && Options(TrackRoles.Track).Count == 0 && WideColumns.IsHeader(table.Columns);
        if (isWide)
        {
            RequireNoDoubtAboutWideTable(clockRole);
            var positions = WideColumns.Positions(table, [.. Axes.TakeWhile(axis => !IsDropped(axis))]);
            return new("wide table", positions, Only(clockRole), clockRole) { Twins = [.. Twins(clockRole)] };
        }

        RequireColumns(clockRole);
        string[] axes = [.. Axes.TakeWhile(axis => Options(axis).Count > 0)];
        var track = Only(TrackRoles.Track);
        PositionColumns position = new(track is null ? "1" : null, [.. axes.Select(axis => Only(axis)!)]);
        return new(TrackRoles.Layout(table.Columns), [position], Only(clockRole), clockRole)
        {
            Track = track,
            SpareFrames = clockRole == Time ? Options(Frame).FirstOrDefault() : null,
            Unit = IsImaris(table.Columns) ? table.Columns.FirstOrDefault(column => column.Key == "unit") : null,
            Twins = [.. axes.Append(TrackRoles.Track).Append(clockRole).SelectMany(Twins)],
        };
    }

    private bool IsDropped(string role) => options.Choice(role) is { } choice && Entry.Plain(choice) == None;

    private TableColumn? Chosen(string role) =>
        options.Choice(role) is { } choice && !IsDropped(role) ? WithUnit(table.Column(choice), role) : null;

    /// <summary>The chosen column, or else those that have a fitting name and were not chosen for anything.</summary>
    private List<TableColumn> Options(string role)
    {
        if (IsDropped(role))
            return [];
        if (Chosen(role) is { } chosen)
            return [chosen];

        return Candidates(table.Columns, role).FindAll(column => All.All(any => Chosen(any)?.Number != column.Number));
    }

    private TableColumn? Only(string role)
    {
        var found = Options(role);
        return found.DistinctBy(column => (column.Name, column.Unit)).Count() > 1
            ? throw Question(table, role, found)
            : found.FirstOrDefault();
    }

    private IEnumerable<(string, TableColumn, TableColumn)> Twins(string role) =>
        Options(role).Skip(1).Select(twin => (role, Options(role)[0], twin));

    // A column that the user chose comes first; then frames if their time is given, and otherwise times.
    private string ClockRole()
    {
        string[] roles = options.FrameTime is null ? [Time, Frame] : [Frame, Time];
        return Array.Find(roles, role => Chosen(role) is not null)
            ?? Array.Find(roles, role => Options(role).Count > 0)
            ?? Frame;
    }

    private void RequireDistinctChoices()
    {
        var shared = All.Where(role => Chosen(role) is not null).GroupBy(role => Chosen(role)!.Label);
        if (shared.FirstOrDefault(roles => roles.Count() > 1) is not { } twice)
            return;

        throw table.Error(
            table.HeaderLine,
            $"Column {twice.Key} is chosen for {Words.List(twice)}.",
            "Give each its own."
        );
    }

    /// <summary>A wide table needs no column of tracks or times, but none that may be one is passed over.</summary>
    private void RequireNoDoubtAboutWideTable(string clockRole)
    {
        var others = table.Columns.Where(column => !WideColumns.IsPosition(column)).Except(Options(clockRole)).ToList();
        if (!IsDropped(TrackRoles.Track) && others.Find(column => Hints(column, TrackRoles.Track)) is { } track)
        {
            throw table.Error(
                table.HeaderLine,
                $"The columns x1, x2, ... could each be a track, or column {track.Label} could name the tracks.",
                "If each is a track, give --columns track=none. "
                    + $"Otherwise give --columns track={track.Number}, and the columns of x and y."
            );
        }
        if (Options(clockRole).Count > 0 || IsDropped(Frame) || IsDropped(Time))
            return;

        foreach (string role in (string[])[Frame, Time])
        {
            if (others.Find(column => Hints(column, role)) is not { } clock)
                continue;
            throw table.Error(
                table.HeaderLine,
                $"Column {clock.Label} could be the {role}.",
                $"If it is, give --columns {role}={clock.Number}. "
                    + "If each row is the next frame, give --columns frame=none."
            );
        }
    }

    private void RequireColumns(string clockRole)
    {
        List<string> needed = IsDropped(TrackRoles.Track) ? [clockRole, X] : [TrackRoles.Track, clockRole, X];
        if (Options(Z).Count > 0 && !IsDropped(Y))
            needed.Add(Y);
        var missing = needed.FindAll(role => Options(role).Count == 0);
        if (missing.Count == 0)
            return;

        string remedy = Suggestion(missing) is { } suggestion
            ? $"Say which column holds what, by name or number, for instance with --columns {suggestion}."
            : "Add what is missing.";
        if (missing.Contains(Frame))
            remedy += " Use time= for times, and frame= for frame numbers.";
        if (missing is [TrackRoles.Track])
            remedy += " If all rows are one track, give --columns track=none.";

        var names = missing.Select(role =>
            role == Frame ? "the time"
            : role == TrackRoles.Track ? "the track"
            : role
        );
        string cause = $"No column is known to hold {Words.List(names, "or")}. {table.ColumnsFound}";
        throw table.Error(table.HeaderLine, cause, remedy);
    }

    /// <summary>A value of --columns that fills the missing roles: by hints in the names, then from the left.</summary>
    private string? Suggestion(List<string> missing)
    {
        var taken = All.SelectMany(Options).Select(column => column.Number).ToHashSet();
        var free = table.Columns.Where(column => !taken.Contains(column.Number)).ToList();
        if (free.Count < missing.Count)
            return null;

        List<string> roles = [.. missing];
        if (roles.Contains(Frame) && free.Exists(column => Hints(column, Time)))
            roles[roles.IndexOf(Frame)] = Time;
        if (roles.Contains(X) && Options(Y).Count == 0 && free.Count > roles.Count && !roles.Contains(Y))
            roles.Add(Y);

        Dictionary<string, int> numbers = [];
        foreach (bool byHint in (bool[])[true, false])
        {
            // The track comes last, since its hints are the vaguest.
            var open = roles.Except(numbers.Keys).OrderBy(role => byHint && role == TrackRoles.Track).ToList();
            foreach (string role in open)
            {
                if (free.Find(column => !byHint || Hints(column, role)) is not { } column)
                    continue;

                numbers[role] = column.Number;
                free.Remove(column);
            }
        }
        var kept = All.Except(roles)
            .Where(role => Chosen(role) is not null)
            .Select(role => $"{role}={Chosen(role)!.Number}");
        return string.Join(',', roles.Select(role => $"{role}={numbers[role]}").Concat(kept));
    }
}

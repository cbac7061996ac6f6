namespace MarkovianRobots;

/// <summary>
/// The study in which the twins of one recording run. With open edges it is the window alone, closed by mirrors: the
/// twins then fill it as evenly as robots that come and go, and no statistic looks near enough to tell the two apart.
/// </summary>
internal sealed class TwinArena
{
    private readonly Domain domain;

    /// <summary>Along each axis, where the twins' arena begins in the study's.</summary>
    private readonly double[] corner;

    /// <summary>The axes along which the twins are kept in the window.</summary>
    private readonly bool[] isWindowed;

    public TwinArena(Study study, FieldOfView view, IReadOnlyList<FitTrack> tracks)
    {
        domain = study.Domain;
        corner = new double[domain.Dimension];
        isWindowed = [.. domain.Axes.Select(axis => view.OpenEdges.Any(edge => edge.Axis == axis))];
        IsWindow = isWindowed.Contains(true);
        Study = IsWindow ? InWindow(study, view, tracks) : study;
    }

    public Study Study { get; }

    public bool IsWindow { get; }

    /// <summary>Where a twin begins that takes its place from a track's point, in the frame of the field.</summary>
    public double[] StartAt(FitTrack track, int point)
    {
        var arena = Study.Arena;
        var position = new double[domain.Dimension];
        for (int axis = 0; axis < track.Axes.Length; axis++)
        {
            double length = arena.Domain.Lengths[axis];
            double at = track.Axes[axis][point] - corner[axis] - arena.Velocity[axis] * track.Times[point];
            if (arena.Domain.IsPeriodic(axis))
                at -= Math.Floor(at / length) * length;
            position[axis] = Math.Clamp(at, 0, length);
        }
        return position;
    }

    /// <summary>What must be added to a twin's coordinate to have it in the study's arena.</summary>
    public double Offset(int axis) => corner[axis];

    private Study InWindow(Study study, FieldOfView view, IReadOnlyList<FitTrack> tracks)
    {
        double[] lengths = [.. domain.Lengths];
        var fields = study.Fields.Definitions.ToList();
        foreach (int axis in domain.Axes.Where(axis => isWindowed[axis]))
        {
            var window = Window(axis, view, tracks);
            corner[axis] = window.Low;
            lengths[axis] = window.Width;
            string name = SpaceTime.AxisNames[axis];
            fields = fields.ConvertAll(each => (each.Name, each.Field.Substitute(name, InStudy(axis))));
        }

        var rules = domain.Walls.Select(wall => isWindowed[wall.Axis] ? Wall.Reflecting : wall.Rule);
        var start = study.Start.State is { } state ? Start.Uniform.InState(state) : null;
        return new(study.Robot, new Arena(new(lengths, rules), fields, study.Arena.Velocity), start);
    }

    private Interval Window(int axis, FieldOfView view, IReadOnlyList<FitTrack> tracks)
    {
        var coordinates = tracks.SelectMany(track => track.Axes[axis]);
        Interval whole = domain.IsPeriodic(axis) ? new(coordinates.Min(), coordinates.Max()) : domain.Extent(0)[axis];
        double? OpenAt(End end) =>
            view.OpenEdges.FirstOrDefault(edge => edge.Axis == axis && edge.End == end)?.Position;
        return new(OpenAt(End.Low) ?? whole.Low, OpenAt(End.High) ?? whole.High);
    }

    /// <summary>A coordinate of the study's arena, in terms of the window's.</summary>
    private Formula InStudy(int axis)
    {
        Formula[] variables = [Symbols.x, Symbols.y, Symbols.z];
        var shifted = variables[axis] + corner[axis];
        double length = domain.Lengths[axis];
        return domain.IsPeriodic(axis) ? Symbols.Mod(shifted, length) : Symbols.Min(shifted, length);
    }
}

namespace MarkovianRobots;

/// <summary>One robot's or one cell's positions at increasing times. Simulated tracks are not wrapped round periodic axes.</summary>
public sealed class Track
{
    /// <summary>Builds a track from its times and one list of coordinates for each axis.</summary>
    public Track(string name, IReadOnlyList<double> times, params IReadOnlyList<double>[] coordinates)
        : this(name, [.. times], [.. coordinates.Select(along => along.ToArray())], trusted: false) { }

    internal Track(string name, double[] times, double[][] axes, bool trusted)
    {
        (Name, Moments, Axes) = (name, times, axes);
        if (trusted)
            return;
        if (
            axes.Length is < 1 or > 3
            || axes.Any(along => along.Length != times.Length)
            || !axes.Append(times).All(values => values.All(double.IsFinite))
        )
            throw new StudyException(
                $"Track {Words.Quoted(name)} does not have one finite position for each time.",
                "Give one to three lists of coordinates, each as long as the list of times."
            );
        if (times.Zip(times.Skip(1)).Any(pair => pair.Second <= pair.First))
            throw new StudyException(
                $"The times of track {Words.Quoted(name)} do not increase.",
                "Sort them, and give each once."
            );
    }

    /// <summary>The track's name or number.</summary>
    public string Name { get; }

    /// <summary>The number of axes.</summary>
    public int Dimension => Axes.Length;

    /// <summary>The times. A robot that leaves through an absorbing wall has none after its exit.</summary>
    public IReadOnlyList<double> Times => Moments.AsReadOnly();

    internal double[] Moments { get; }

    internal double[][] Axes { get; }

    /// <summary>The coordinate along an axis at each time.</summary>
    public IReadOnlyList<double> Coordinates(Axis axis = Axis.X) => Axes[Domain.IndexOf(axis, Dimension)].AsReadOnly();
}

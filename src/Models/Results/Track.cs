namespace MarkovianRobots;

/// <summary>
/// One robot's or one cell's positions at increasing times. Simulated tracks are not wrapped round periodic axes.
/// </summary>
public sealed class Track
{
    /// <summary>Builds a track from copies of your lists.</summary>
    /// <param name="name">Its name or number, for messages and tables.</param>
    /// <param name="times">The times, finite and increasing, in the study's unit.</param>
    /// <param name="coordinates">
    /// One to three lists, one for each axis, each with a finite coordinate for each time, in the study's unit.
    /// </param>
    /// <exception cref="StudyException">A position is missing or not finite, or the times do not increase.</exception>
    public Track(string name, IReadOnlyList<double> times, params IReadOnlyList<double>[] coordinates)
        : this(name, [.. times], [.. coordinates.Select(along => along.ToArray())], trusted: false) { }

    /// <summary>Builds a track that keeps the arrays, and checks them unless they are trusted.</summary>
    internal Track(string name, double[] times, double[][] axes, bool trusted)
    {
        Name = name;
        TimeArray = times;
        Axes = axes;
        if (!trusted)
            Check();
    }

    /// <summary>The track's name or number.</summary>
    public string Name { get; }

    /// <summary>The number of axes.</summary>
    public int Dimension => Axes.Length;

    /// <summary>The times. A robot that leaves through an absorbing wall has none after its exit.</summary>
    public IReadOnlyList<double> Times => TimeArray.AsReadOnly();

    internal double[] TimeArray { get; }

    /// <summary>The coordinates, by [axis][point].</summary>
    internal double[][] Axes { get; }

    /// <summary>Gives the positions along one axis.</summary>
    /// <param name="axis">One of the track's axes; by default x.</param>
    /// <returns>The coordinate at each of <see cref="Times"/>.</returns>
    /// <exception cref="StudyException">The track has no such axis.</exception>
    public IReadOnlyList<double> Coordinates(Axis axis = Axis.X) => Axes[Domain.IndexOf(axis, Dimension)].AsReadOnly();

    private void Check()
    {
        bool isWhole =
            Dimension is >= 1 and <= SpaceTime.MostAxes && Axes.All(along => along.Length == TimeArray.Length);
        bool isFinite = Axes.Append(TimeArray).All(values => values.All(double.IsFinite));
        if (!isWhole || !isFinite)
        {
            throw new StudyException(
                $"Track {Words.Quoted(Name)} does not have one finite position for each time.",
                "Give one to three lists of coordinates, each as long as the list of times."
            );
        }
        if (TimeArray.Zip(TimeArray.Skip(1)).Any(pair => pair.Second <= pair.First))
        {
            throw new StudyException(
                $"The times of track {Words.Quoted(Name)} do not increase.",
                "Sort them, and give each once."
            );
        }
    }
}

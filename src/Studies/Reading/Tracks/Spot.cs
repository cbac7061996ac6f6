namespace MarkovianRobots;

/// <summary>One detection, in the study's units, with the index of its track and its line in the file.</summary>
internal readonly record struct Spot(double Time, double X, double Y, double Z, int Track, int Line) : IComparable<Spot>
{
    public double Along(int axis) =>
        axis switch
        {
            0 => X,
            1 => Y,
            _ => Z,
        };

    public bool Repeats(Spot other) => Time == other.Time && X == other.X && Y == other.Y && Z == other.Z;

    /// <summary>By time, and then by place, so that the order of rows has no effect on any result.</summary>
    public int CompareTo(Spot other)
    {
        if (Time != other.Time)
            return Time.CompareTo(other.Time);
        return (X, Y, Z, Line).CompareTo((other.X, other.Y, other.Z, other.Line));
    }
}
